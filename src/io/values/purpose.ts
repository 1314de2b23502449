import type { NumericType } from '../../data/array-types.ts';

/** What values are read for, which decides the type that they are kept in. Ends follow a zero in their buffer. */
export type Purpose = 'data' | 'ids' | 'ends' | 'cellTypes' | 'coordinates';

export function typeFor(purpose: Purpose, stored: NumericType): NumericType {
  if (purpose === 'data') return stored;
  if (purpose === 'coordinates') return stored === 'float32' ? stored : 'float64';
  return purpose === 'cellTypes' ? 'uint8' : 'int32';
}
