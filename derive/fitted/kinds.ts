export const FITTED_KINDS = [] as const;
