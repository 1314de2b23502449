/** Every source, by the name of its function and its scene method. */
export const SOURCES = {} as const;
