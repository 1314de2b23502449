import { cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { defineKernel, type Executor } from '../parallel/executor.ts';

const CELLS_PER_SHARD = 2 ** 16;

/** The number of points of each type, or -1 where it varies or the type is unknown. */
const SIZES = Int32Array.from({ length: 256 }, (_, type) => cellTypeInfo(type)?.pointCount ?? -1);

interface VerifyArgs extends Cells {
  lastPoint: number;
  doubt: Uint8Array;
}

/** Gives a negative number if any of the ids is outside 0 to `last`. */
function signOfStrays(ids: Int32Array, start: number, end: number, last: number): number {
  let signs = 0;
  let i = start;
  for (; i + 4 <= end; i += 4) {
    const a = ids[i];
    const b = ids[i + 1];
    const c = ids[i + 2];
    const d = ids[i + 3];
    signs |= a | b | c | d | (last - a) | (last - b) | (last - c) | (last - d);
  }
  for (; i < end; i++) signs |= ids[i] | (last - ids[i]);
  return signs;
}

function haveTheirSizes({ types, offsets }: Cells, start: number, end: number): boolean {
  let differs = 0;
  for (let cell = start; cell < end; cell++)
    differs |= (offsets[cell + 1] - offsets[cell]) ^ SIZES[types[cell]];
  return differs === 0;
}

const verify = defineKernel<VerifyArgs>('verifyCells', (args, start, end) => {
  const { offsets, connectivity, lastPoint } = args;
  if (
    !haveTheirSizes(args, start, end) ||
    signOfStrays(connectivity, offsets[start], offsets[end], lastPoint) < 0
  )
    args.doubt[0] = 1;
});

/**
 * A quick, sharded look at cells whose offsets are known to be sound. True if all are of types with
 * a fixed size and use points that exist. False leaves the verdict to the data model's full check.
 */
export function arePlainlyValid(executor: Executor, cells: Cells, pointCount: number): boolean {
  if (cells.faces || cells.types.length === 0) return false;
  const doubt = executor.allocate(Uint8Array, 1);
  executor.run(
    verify,
    { ...cells, lastPoint: pointCount - 1, doubt },
    cells.types.length,
    CELLS_PER_SHARD,
  );
  return doubt[0] === 0;
}
