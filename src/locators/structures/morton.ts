/** Codes along a Z-shaped curve through a cube, on which near points mostly have near codes. */
import type { Numbers } from '../../cells/vectors.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { sortByDigit } from './sort-by-digit.ts';

const STEPS = 2 ** 10;
const DIGIT_BITS = 15;

/** Each number below 2¹⁰, with two zeros after each of its bits. */
const SPREAD = Int32Array.from({ length: STEPS }, (_, n) => Number.parseInt(n.toString(2), 8));

/** The lowest corner of a box, and the steps in a unit of length of the cube round it. */
export function frameOf(box: Numbers): Float64Array {
  const side = Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]);
  return Float64Array.of(box[0], box[2], box[4], side > 0 ? (STEPS - 0.5) / side : 0);
}

/** Thirty bits. Beyond the frame, the codes repeat. */
export function mortonCode(frame: Float64Array, x: Float64Array): number {
  let code = 0;
  for (let axis = 0; axis < 3; axis++) {
    code |= SPREAD[((x[axis] - frame[axis]) * frame[3]) & (STEPS - 1)] << axis;
  }
  return code;
}

/** Sorts codes of thirty bits, and writes to `order` where each one was. */
export function sortCodes(workspace: Workspace, codes: Int32Array, order: Int32Array): Int32Array {
  const [ids, keys] = [0, 1].map(() => workspace.scratch(Int32Array, codes.length));
  const starts = workspace.scratch(Int32Array, 2 ** DIGIT_BITS);
  const passes = [
    { keys: codes, shift: 0, ids: undefined, sortedIds: ids, values: codes, sortedValues: keys },
    { keys, shift: DIGIT_BITS, ids, sortedIds: order, values: keys, sortedValues: codes },
  ];
  for (const pass of passes) sortByDigit(workspace, { ...pass, mask: starts.length - 1, starts });
  return order;
}
