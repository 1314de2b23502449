import { CellwrightError } from '../errors.ts';

/** Point and cell ids are 32-bit integers. */
export const MOST_IDS: number = 2 ** 31 - 1;

export function checkIndex(noun: string, id: number, count: number): void {
  if (Number.isInteger(id) && id >= 0 && id < count) return;
  throw new CellwrightError('bad-option', `There is no ${noun} ${id}; the dataset has ${count}`);
}
