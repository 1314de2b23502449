export const EXTRACT_FILTERS = {} as const;
