export const DATA_KINDS = [] as const;
