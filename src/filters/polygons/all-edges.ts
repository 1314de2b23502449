import { edgesOfLoop } from '../../cells/loops.ts';
import { fixedShapeOf } from '../../cells/shape.ts';
import { cornerCountOf } from '../../cells/topology.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { accumulate } from '../../parallel/tally.ts';
import { isCurved } from '../curved/tessellate.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { presentCellsWithFaces } from '../output/present-faces.ts';
import { CURVE_OPTIONS, type CurveOptions, givenCurveOptions } from '../straighten.ts';
import { followLines } from './curved-lines.ts';
import { createLines, ownerRule, type Precedes } from './edge-lines.ts';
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

/**
 * Files each use of an edge under its lesser point, by a counting sort. Without `uses`, it counts
 * them in `ends`. With it, it writes the greater point and the cell at `ends`, which moves on.
 */
class EdgeSorter {
  readonly #ends: Int32Array;
  readonly #uses: Int32Array | undefined;
  #cell = 0;

  constructor(ends: Int32Array, uses: Int32Array | undefined) {
    this.#ends = ends;
    this.#uses = uses;
  }

  addAll(source: CellSource, cellCount: number): void {
    const cursor = new CellCursor(source);
    for (let cell = 0; cell < cellCount; cell++) this.#addCell(cursor.moveTo(cell));
  }

  #addCell({ type, ids, start, size, cell, source }: CellCursor): void {
    this.#cell = cell;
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
    const use = this.#ends[Math.min(a, b)]++;
    if (this.#uses === undefined) return;
    this.#uses[2 * use] = Math.max(a, b);
    this.#uses[2 * use + 1] = this.#cell;
  }
}

/**
 * Moves one use of each edge to the front of `uses`, and makes `ends` say where each point's now
 * end. `places` is room for the latest edge that leads to each point.
 */
function dropRepeats(
  ends: Int32Array,
  uses: Int32Array,
  places: Int32Array,
  precedes: Precedes | undefined,
): number {
  places.fill(-1);
  let count = 0;
  for (let point = 0, use = 0; point < ends.length; point++) {
    for (const first = count; use < ends[point]; use++) {
      const other = uses[2 * use];
      const cell = uses[2 * use + 1];
      const place = places[other];
      if (place < first) {
        uses[2 * count] = other;
        uses[2 * count + 1] = cell;
        places[other] = count++;
      } else if (precedes?.(cell, uses[2 * place + 1])) uses[2 * place + 1] = cell;
    }
    ends[point] = count;
  }
  return count;
}

/** Solids use each edge several times, and sorting those uses is faster than hashing them. */
function listEdges(workspace: Workspace, input: Dataset): CellColumns {
  const { scratch } = workspace;
  const { pointCount, cellCount } = input;
  const source = presentCellsWithFaces(workspace, input);
  const ends = scratch(Int32Array, pointCount).fill(0);
  new EdgeSorter(ends, undefined).addAll(source, cellCount);
  const uses = scratch(Int32Array, 2 * accumulate(ends)[0]);
  workspace.progress(0.2);
  new EdgeSorter(ends, uses).addAll(source, cellCount);
  workspace.progress(0.6);
  const places = scratch(Int32Array, pointCount);
  const lines = createLines(
    workspace,
    dropRepeats(ends, uses, places, ownerRule(workspace, input)),
  );
  const { cells, sourceCellIds } = lines;
  for (let point = 0, line = 0; point < pointCount; point++) {
    for (; line < ends[point]; line++) {
      cells.connectivity[2 * line] = point;
      cells.connectivity[2 * line + 1] = uses[2 * line];
      sourceCellIds[line] = uses[2 * line + 1];
    }
  }
  return lines;
}

function run(workspace: Workspace, input: Dataset, options: AllEdgesOptions): PolyData {
  const lines = listEdges(workspace, input);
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
