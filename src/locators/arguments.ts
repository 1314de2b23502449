/** Checks of what users pass to a locator's queries. */
import type { FloatArray } from '../data/array-types.ts';
import type { Vec3 } from '../data/bounds.ts';
import { CellwrightError, quote } from '../errors.ts';
import type { OptionRule } from '../options.ts';

export function checkPoint(name: string, point: ArrayLike<number>): Vec3 {
  const checked: Vec3 = [point?.[0], point?.[1], point?.[2]];
  if (point?.length === 3 && checked.every(Number.isFinite)) return checked;
  throw new CellwrightError(
    'bad-option',
    `The ${name} must be three finite numbers, not ${quote(String(point))}`,
  );
}

export function checkPairs(starts: FloatArray, ends: FloatArray): void {
  if (starts.length === ends.length) return;
  throw new CellwrightError(
    'bad-option',
    `Each start needs an end, but there are ${starts.length / 3} starts and ${ends.length / 3} ends`,
  );
}

export const RADIUS_RULE: OptionRule = {
  kind: {
    expected: 'a number of 0 or more',
    accepts: (value) => typeof value === 'number' && value >= 0,
  },
};
