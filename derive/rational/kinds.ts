export const RATIONAL_KINDS = [] as const;
