import { edgesOfLoop } from '../../cells/loops.ts';
import { fixedShapeOf } from '../../cells/shape.ts';
import { cornerCountOf } from '../../cells/topology.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { defineKernel } from '../../parallel/executor.ts';
import { matchKeys } from '../../parallel/match-keys.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import { isCurved } from '../curved/tessellate.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { presentCellsWithFaces } from '../output/present-faces.ts';
import { CURVE_OPTIONS, type CurveOptions, givenCurveOptions } from '../straighten.ts';
import { followLines } from './curved-lines.ts';
import { edgeLines } from './edge-lines.ts';
import { meshOfUsedPoints } from './mesh-of-used-points.ts';

export type AllEdgesOptions = CurveOptions;

/** For each type of one shape, the pairs of corners that its edges join. */
const EDGES = Array.from({ length: 256 }, (_, type) => {
  const shape = fixedShapeOf(type);
  const sides = shape?.parts.flatMap(edgesOfLoop);
  // A solid runs along each edge both ways, and so does a line that is taken as a loop.
  const edges = sides?.filter(([from, to]) => shape?.dimension === 2 || from < to);
  return edges && Int32Array.from(edges.flat());
});

/** Counts the edges of cells, and writes them too if it has somewhere to. */
class EdgeWriter {
  readonly #ends: Int32Array | undefined;
  count: number;

  constructor(ends: Int32Array | undefined, count: number) {
    this.#ends = ends;
    this.count = count;
  }

  addCell({ type, ids, start, size, cell, source }: CellCursor): void {
    const pairs = EDGES[type];
    const faces = source.explicit?.faces;
    if (pairs) {
      for (let k = 0; k < pairs.length; k += 2)
        this.#add(ids[start + pairs[k]], ids[start + pairs[k + 1]]);
    } else if (type === CellType.PolyLine || type === CellType.TriangleStrip) {
      for (let k = start + 1; k < start + size; k++) {
        this.#add(ids[k - 1], ids[k]);
        if (type === CellType.TriangleStrip && k > start + 1) this.#add(ids[k - 2], ids[k]);
      }
    } else if (type === CellType.Polyhedron && faces) {
      for (let face = faces.cellOffsets[cell]; face < faces.cellOffsets[cell + 1]; face++) {
        this.#addLoop(faces.connectivity, faces.offsets[face], faces.offsets[face + 1]);
      }
    } else if (cellTypeInfo(type)?.dimension === 2) {
      this.#addLoop(ids, start, start + cornerCountOf(type, size));
    }
  }

  #addLoop(ids: Int32Array, start: number, end: number): void {
    for (let k = start; k < end; k++) this.#add(ids[k], ids[k + 1 < end ? k + 1 : start]);
  }

  #add(a: number, b: number): void {
    if (a === b) return;
    if (this.#ends) {
      this.#ends[2 * this.count] = Math.min(a, b);
      this.#ends[2 * this.count + 1] = Math.max(a, b);
    }
    this.count++;
  }
}

interface EdgeArgs {
  source: CellSource;
  tally: Int32Array;
}

const countEdges = defineKernel('countCellEdges', (args: EdgeArgs, start, end, shard) => {
  const cursor = new CellCursor(args.source);
  const writer = new EdgeWriter(undefined, 0);
  for (let cell = start; cell < end; cell++) writer.addCell(cursor.moveTo(cell));
  args.tally[shard] = writer.count;
});

const listEdges = defineKernel(
  'listCellEdges',
  (args: EdgeArgs & { ends: Int32Array; cellIds: Int32Array }, start, end, shard) => {
    const { cellIds } = args;
    const cursor = new CellCursor(args.source);
    const writer = new EdgeWriter(args.ends, args.tally[shard]);
    for (let cell = start, use = writer.count; cell < end; cell++) {
      writer.addCell(cursor.moveTo(cell));
      while (use < writer.count) cellIds[use++] = cell;
    }
  },
);

function run(workspace: Workspace, input: Dataset, options: AllEdgesOptions): PolyData {
  const source = presentCellsWithFaces(workspace, input);
  const tally = createTally(workspace, input.cellCount);
  workspace.run(countEdges, { source, tally }, input.cellCount);
  const [count] = accumulate(tally);
  const ends = workspace.scratch(Int32Array, 2 * count);
  const cellIds = workspace.scratch(Int32Array, count);
  workspace.run(listEdges, { source, tally, ends, cellIds }, input.cellCount);
  const firsts = matchKeys(workspace, ends, 2);
  const marks = workspace.scratch(Uint8Array, count);
  for (let use = 0; use < count; use++) marks[use] = Number(firsts[use] === use);
  const lines = edgeLines(workspace, input, { ends, cellIds, firsts }, marks);
  if (isCurved(input)) return followLines(workspace, input, lines, options);
  return new PolyData(meshOfUsedPoints(workspace, input, lines));
}

export const allEdgesFilter: FilterDefinition<AllEdgesOptions, PolyData> = {
  name: 'allEdges',
  summary: 'Every edge of every cell, once',
  options: CURVE_OPTIONS,
  ghostLevels: 1,
  resolve: (_, options) => givenCurveOptions(options),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** A line for each edge of the cells, inner ones too. A curved edge becomes a polyline. */
export const allEdges: FilterFunction<AllEdgesOptions, PolyData> = filterFunction(allEdgesFilter);
