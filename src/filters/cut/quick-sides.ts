/** The quick look at many points or cells, in quick-sides.as, that leaves a few for a closer one. */
import { type FloatArray, isFloatArray } from '../../data/array-types.ts';
import type { PointSource } from '../../data/point-source.ts';
import { SHARD_SIZE } from '../../parallel/executor.ts';
import { alignWith, copyIn, copyOut, defineWasm, wordsAt } from '../../parallel/wasm.ts';
import type { Level, PlaneLevel } from './level.ts';
import { BINARY } from './quick-sides-wasm.ts';
import type { Slabs } from './slabs.ts';

type Sort = (from: number, count: number, ...level: number[]) => number;

interface Exports {
  aim(sides: number, doubts: number): void;
  singlesByValue: Sort;
  doublesByValue: Sort;
  singlesByPlane: Sort;
  doublesByPlane: Sort;
  bySlab: Sort;
  findNear(lows: number, highs: number, count: number, first: number, last: number): number;
}

const open = defineWasm<Exports>(BINARY);
const WINDOWS = { from: 24 * SHARD_SIZE, sides: SHARD_SIZE, doubts: 4 * SHARD_SIZE };

export function canLookQuickly(): boolean {
  return open(WINDOWS) !== undefined;
}

export interface SideArgs {
  readonly level: Level;
  readonly points: PointSource;
  readonly slabs: Slabs | undefined;
  readonly sides: Uint8Array;
}

/**
 * Writes the sides of those of a shard's points that are clear of the level. Gives the places of the
 * others in the shard, valid until the next call, or nothing if it could not look at them.
 */
export function sortClearPoints(
  args: SideArgs,
  start: number,
  end: number,
): Int32Array | undefined {
  const { level, points, slabs, sides } = args;
  const wasm = open(WINDOWS);
  const values = slabs?.ofPoints ?? level.scalars ?? points.explicit;
  if (!wasm || !values || !(slabs || isFloatArray(values))) return undefined;
  const { exports, at } = wasm;
  const width = values === points.explicit && !level.scalars ? 3 : 1;
  const from = copyIn(wasm, at.from, values, width * start, width * end);
  const to = alignWith(at.sides, sides, start);
  exports.aim(to, at.doubts);
  const count = slabs
    ? exports.bySlab(from, end - start, slabs.first, slabs.last)
    : sortFloats(exports, level, values as FloatArray, from, end - start);
  copyOut(wasm, to, sides, start, end);
  return wordsAt(wasm, at.doubts, count);
}

function sortFloats(
  exports: Exports,
  level: Level,
  values: FloatArray,
  from: number,
  count: number,
): number {
  if (values instanceof Float32Array) {
    return level.scalars
      ? exports.singlesByValue(from, count, level.value)
      : exports.singlesByPlane(from, count, ...planeOf(level, 2 ** -20, 2 ** -100));
  }
  return level.scalars
    ? exports.doublesByValue(from, count, level.value)
    : exports.doublesByPlane(from, count, ...planeOf(level, 2 ** -46, 2 ** -900));
}

/**
 * @param doubt Twice the most that the roundings of a height and the thickness of a plane add up to.
 * @param leastSize Keeps the margin above the numbers that underflow.
 */
function planeOf({ normal, origin }: PlaneLevel, doubt: number, leastSize: number): number[] {
  const [x, y, z] = normal.map((part, axis) => part * origin[axis]);
  return [...normal, x + y + z, Math.abs(x) + Math.abs(y) + Math.abs(z) + leastSize, doubt];
}

/** The places in a shard of the cells that reach the level's slabs, valid until the next call. */
export function findNearCells(slabs: Slabs, start: number, end: number): Int32Array | undefined {
  const wasm = open(WINDOWS);
  if (!wasm) return undefined;
  const { exports, at } = wasm;
  const lows = copyIn(wasm, at.from, slabs.lows, start, end);
  const highs = copyIn(wasm, at.sides, slabs.highs, start, end);
  exports.aim(0, at.doubts);
  return wordsAt(
    wasm,
    at.doubts,
    exports.findNear(lows, highs, end - start, slabs.first, slabs.last),
  );
}
