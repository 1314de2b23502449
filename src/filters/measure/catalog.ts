export const MEASURE_FILTERS = {} as const;
