export const ARRAY_FILTERS = {} as const;
