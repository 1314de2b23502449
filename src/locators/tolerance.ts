import type { Kind } from '../options.ts';

const FINITE_DISTANCE: Kind = {
  expected: 'a number from 0 to 1e150',
  accepts: (value) => typeof value === 'number' && value >= 0 && value <= 1e150,
};

export const TOLERANCE_RULE = { kind: 'number', only: FINITE_DISTANCE } as const;
