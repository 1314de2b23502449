import type { NumericType } from '../../data/array-types.ts';

/** What values are read for, which decides the type that they are kept in. */
export type Purpose = 'data' | 'ids' | 'cellTypes' | 'coordinates';

export function typeFor(purpose: Purpose, stored: NumericType): NumericType {
  if (purpose === 'data') return stored;
  if (purpose === 'coordinates') return stored === 'float32' ? stored : 'float64';
  return purpose === 'ids' ? 'int32' : 'uint8';
}
