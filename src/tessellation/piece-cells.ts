import { CellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import { defineKernel, type Executor } from '../parallel/executor.ts';
import { accumulate, createTally } from '../parallel/tally.ts';
import { POINTS, ROW, SEED, STATE, WIDTH } from './pieces.ts';

const TYPES = Uint8Array.of(0, CellType.Vertex, CellType.Line, CellType.Triangle, CellType.Tetra);

export interface PieceCells {
  readonly cells: Cells;
  readonly sourceCellIds: Int32Array;
}

/** @param seedCells The cell that each seed is part of. */
export function cellsOfPieces(
  executor: Executor,
  pieces: Int32Array,
  seedCells: Int32Array,
): PieceCells {
  const { allocate } = executor;
  const count = pieces.length / ROW;
  const tally = createTally(executor, count);
  executor.run(countCorners, { pieces, tally }, count);
  const cells = {
    types: allocate(Uint8Array, count),
    offsets: allocate(Int32Array, count + 1),
    connectivity: allocate(Int32Array, accumulate(tally)[0]),
  };
  const out = { cells, sourceCellIds: allocate(Int32Array, count) };
  executor.run(writeCells, { pieces, tally, seedCells, out }, count);
  return out;
}

interface CountArgs {
  pieces: Int32Array;
  tally: Int32Array;
}

const countCorners = defineKernel('countPieceCorners', (args: CountArgs, start, end, shard) => {
  const { pieces } = args;
  let count = 0;
  for (let piece = start; piece < end; piece++) count += pieces[ROW * piece + STATE] & WIDTH;
  args.tally[shard] = count;
});

const writeCells = defineKernel(
  'writePieceCells',
  (args: CountArgs & { seedCells: Int32Array; out: PieceCells }, start, end, shard) => {
    const { pieces, seedCells } = args;
    const { types, offsets, connectivity } = args.out.cells;
    const { sourceCellIds } = args.out;
    let to = args.tally[shard];
    for (let piece = start, at = ROW * start; piece < end; piece++, at += ROW) {
      const width = pieces[at + STATE] & WIDTH;
      for (let i = 0; i < width; i++) connectivity[to++] = pieces[at + POINTS + i];
      types[piece] = TYPES[width];
      offsets[piece + 1] = to;
      sourceCellIds[piece] = seedCells[pieces[at + SEED]];
    }
  },
);
