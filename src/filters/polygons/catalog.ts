export const POLYGON_FILTERS = {} as const;
