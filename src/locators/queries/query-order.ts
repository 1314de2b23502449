/**
 * Scattered queries on a large mesh spend most of their time waiting for memory. Taken in order
 * through space, each finds what it needs in the cache. None is given where that would not pay.
 */
import type { FloatArray } from '../../data/array-types.ts';
import type { PointSource } from '../../data/point-source.ts';
import { defineKernel, type Kernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import type { Located } from '../structure.ts';
import { frameOf, mortonCode, sortCodes } from '../structures/morton.ts';
import { Ray } from '../structures/ray.ts';

const FEWEST_QUERIES = 2 ** 12;
const FEWEST_CELLS = 2 ** 14;

interface CodeArgs {
  bounds: Float64Array;
  starts: FloatArray;
  ends: FloatArray;
  codes: Int32Array;
}

const x = new Float64Array(3);

const encodePoints = defineKernel('encodePoints', (args: CodeArgs, start, end) => {
  const { starts, codes } = args;
  const frame = frameOf(args.bounds);
  for (let id = start; id < end; id++) {
    for (let axis = 0; axis < 3; axis++) x[axis] = starts[3 * id + axis];
    codes[id] = mortonCode(frame, x);
  }
});

class IdleRay extends Ray {
  visit(): void {}
}

/** By where each enters the bounds. */
const encodeSegments = defineKernel('encodeSegments', (args: CodeArgs, start, end) => {
  const { bounds, starts, ends, codes } = args;
  const frame = frameOf(bounds);
  const ray = new IdleRay();
  ray.reach = 0;
  for (let id = start; id < end; id++) {
    ray.aim(starts, ends, 3 * id);
    const entry = ray.rank(bounds);

    for (let axis = 0; axis < 3; axis++) {
      x[axis] = ray.start[axis] + entry * ray.along[axis];
    }
    codes[id] = mortonCode(frame, x);
  }
});

function orderBy(
  workspace: Workspace,
  { geometry, structure }: Located,
  encode: Kernel<CodeArgs>,
  lists: Pick<CodeArgs, 'starts' | 'ends'>,
): Int32Array | undefined {
  const count = lists.starts.length / 3;
  if (count < FEWEST_QUERIES || geometry.cellCount < FEWEST_CELLS) return undefined;
  const [codes, order] = [0, 1].map(() => workspace.scratch(Int32Array, count));
  workspace.run(encode, { ...lists, bounds: Float64Array.from(structure.bounds), codes }, count);
  return sortCodes(workspace, codes, order);
}

/** A grid's points are in a good order already. */
export function orderPoints(
  workspace: Workspace,
  located: Located,
  { explicit }: PointSource,
): Int32Array | undefined {
  return (
    explicit && orderBy(workspace, located, encodePoints, { starts: explicit, ends: explicit })
  );
}

export function orderSegments(
  workspace: Workspace,
  located: Located,
  starts: FloatArray,
  ends: FloatArray,
): Int32Array | undefined {
  return orderBy(workspace, located, encodeSegments, { starts, ends });
}
