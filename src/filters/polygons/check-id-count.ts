import { CellwrightError } from '../../errors.ts';

const MOST_IDS = 2 ** 31 - 1;

/** Refuses a result that repeats a shape more often than 32-bit ids can count. */
export function checkIdCount(count: number): void {
  if (count <= MOST_IDS) return;
  throw new CellwrightError(
    'too-large',
    `The result needs ${count} ids, past ${MOST_IDS}; ask for fewer or simpler shapes`,
  );
}
