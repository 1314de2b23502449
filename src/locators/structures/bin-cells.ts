/** The fast way to find the bins of listed cells: bin-cells.as. */
import type { Cells } from '../../data/cells.ts';
import {
  alignWith,
  type Call,
  copyIn,
  copyOnce,
  copyOut,
  defineWasm,
} from '../../parallel/wasm.ts';
import { BINARY } from './bin-cells-wasm.ts';

const open = defineWasm<{ binCells: Call<number> }>(BINARY);

export interface Binning {
  /** Each point's steps along x, y and z. */
  readonly steps: Int32Array;
  readonly tiers: Int32Array;
  /** Receive each cell's bin, and its packed box there. */
  readonly keys: Int32Array;
  readonly values: Int32Array;
}

/** Returns whether it has done every cell. Those that it has left have the key -1. */
export function binPlainCells(
  args: Binning,
  cells: Cells | undefined,
  start: number,
  end: number,
): boolean {
  const { steps, tiers, keys, values } = args;
  const list = 4 * (end - start + 1);
  const [firstId, endId] = cells ? [cells.offsets[start], cells.offsets[end]] : [0, 0];
  const sizes = {
    types: list,
    offsets: list,
    keys: list,
    values: list,
    ids: 4 * (endId - firstId),
  };
  const wasm = cells && open({ steps: steps.byteLength, tiers: tiers.byteLength, ...sizes });
  if (!cells || !wasm) {
    keys.fill(-1, start, end);
    return false;
  }
  const { exports, at } = wasm;
  copyOnce(wasm, args, steps);
  const [keysAt, valuesAt] = [alignWith(at.keys, keys, start), alignWith(at.values, values, start)];
  const left = exports.binCells(
    end - start,
    copyIn(wasm, at.types, cells.types, start, end),
    copyIn(wasm, at.offsets, cells.offsets, start, end + 1),
    copyIn(wasm, at.ids, cells.connectivity, firstId, endId) - 4 * firstId,
    copyIn(wasm, at.tiers, tiers, 0, tiers.length),
    keysAt,
    valuesAt,
  );
  copyOut(wasm, keysAt, keys, start, end);
  copyOut(wasm, valuesAt, values, start, end);
  return left === 0;
}
