/**
 * A cell's box within its node, in one word. Each axis has ten bits: the step of its minimum, and
 * above it the step of its maximum. One subtraction then compares all three axes.
 */

export const LAST_STEP = 31;

const FIELDS = packSteps(LAST_STEP, LAST_STEP, LAST_STEP);
/** The bit above each field, which a subtraction clears if it has to borrow. */
const GUARDS = packSteps(LAST_STEP + 1, LAST_STEP + 1, LAST_STEP + 1);

export function packSteps(x: number, y: number, z: number): number {
  return x | (y << 10) | (z << 20);
}

/** Each corner comes from `packSteps`. */
export function packBox(low: number, high: number): number {
  return low | (high << 5);
}

/** How many steps from the start a side lies, for the sides in the order of `Bounds`. */
export function sideOfBox(packed: number, side: number): number {
  return ((packed >> (5 * side)) & LAST_STEP) + (side & 1);
}

export function packedBoxMeets(packed: number, low: number, high: number): boolean {
  const below = (high | GUARDS) - (packed & FIELDS);
  const above = (((packed >> 5) & FIELDS) | GUARDS) - low;
  return (below & above & GUARDS) === GUARDS;
}
