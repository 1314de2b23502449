import { cornerCountOf } from '../../cells/topology.ts';
import { type FloatArray, storageOf } from '../../data/array-types.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { CellType, cellTypeInfo, simplestCellType } from '../../data/cell-type.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { accumulate, createTally } from '../../parallel/tally.ts';
import { allocateCells, type CellColumns } from '../output/cell-columns.ts';
import { checkIdCount } from './check-id-count.ts';
import { readCorners } from './polygons-of.ts';
import { sweepRing } from './sweep-ring.ts';

export interface TubeArgs {
  source: CellSource;
  points: FloatArray;
  /** For each point. */
  radii: Float64Array;
  sides: number;
  capping: boolean;
}

export interface TubeGeometry extends CellColumns {
  readonly points: FloatArray;
  readonly normals: Float32Array;
  readonly sourcePointIds: Int32Array;
}

/** A tally's columns: rings, bands of quads between two rings, and caps. */
const PARTS = 3;

export function writeTubes(workspace: Workspace, args: TubeArgs, cellCount: number): TubeGeometry {
  const { allocate } = workspace;
  const { sides } = args;
  const tally = createTally(workspace, cellCount, PARTS);
  workspace.run(countTubes, { ...args, tally }, cellCount);
  const [rings, bands, caps] = accumulate(tally, PARTS);
  const idCount = sides * (4 * bands + caps);
  checkIdCount(idCount);
  const pointCount = sides * (rings + caps);
  const out = {
    ...allocateCells(workspace, [sides * bands + caps, idCount, 0, 0]),
    points: allocate(storageOf(args.points), 3 * pointCount),
    normals: allocate(Float32Array, 3 * pointCount),
    sourcePointIds: workspace.scratch(Int32Array, pointCount),
  };
  workspace.run(fillTubes, { ...args, tally, out }, cellCount);
  return out;
}

interface Path {
  readonly ids: number[];
  readonly isLoop: boolean;
}

/** The finite points of a line without repeats, if that leaves a line. */
function pathOf({ type, ids, start, size }: CellCursor, points: FloatArray): Path | undefined {
  if (cellTypeInfo(type)?.dimension !== 1) return undefined;
  const coincide = (a: number, b: number): boolean =>
    points[3 * a] === points[3 * b] &&
    points[3 * a + 1] === points[3 * b + 1] &&
    points[3 * a + 2] === points[3 * b + 2];
  const path: number[] = [];
  for (let k = start; k < start + cornerCountOf(type, size); k++) {
    const id = ids[k];
    if (!Number.isFinite(points[3 * id] + points[3 * id + 1] + points[3 * id + 2])) continue;
    if (path.length === 0 || !coincide(id, path[path.length - 1])) path.push(id);
  }
  const isLoop = path.length > 3 && coincide(path[0], path[path.length - 1]);
  if (isLoop) path.pop();
  return path.length > 1 ? { ids: path, isLoop } : undefined;
}

const countTubes = defineKernel(
  'countTubes',
  ({ source, points, capping, tally }: TubeArgs & { tally: Int32Array }, start, end, shard) => {
    const cursor = new CellCursor(source);
    for (let cell = start; cell < end; cell++) {
      const path = pathOf(cursor.moveTo(cell), points);
      if (!path) continue;
      tally[PARTS * shard] += path.ids.length;
      tally[PARTS * shard + 1] += path.ids.length - Number(!path.isLoop);
      if (capping && !path.isLoop) tally[PARTS * shard + 2] += 2;
    }
  },
);

class TubeWriter {
  readonly #args: TubeArgs;
  readonly #out: TubeGeometry;
  #offsets = new Float64Array(0);
  #point: number;
  #cell: number;
  #id: number;

  constructor(args: TubeArgs, out: TubeGeometry, [rings, bands, caps]: Int32Array) {
    this.#args = args;
    this.#out = out;
    this.#point = args.sides * (rings + caps);
    this.#cell = args.sides * bands + caps;
    this.#id = args.sides * (4 * bands + caps);
  }

  addTube({ ids, isLoop }: Path, source: number): void {
    const { sides, capping } = this.#args;
    const { connectivity } = this.#out.cells;
    const first = this.#point;
    this.#addRings(ids, isLoop);
    for (let band = 0; band < ids.length - Number(!isLoop); band++) {
      const near = first + sides * band;
      const far = first + sides * ((band + 1) % ids.length);
      for (let k = 0; k < sides; k++) {
        connectivity[this.#id++] = near + k;
        connectivity[this.#id++] = near + ((k + 1) % sides);
        connectivity[this.#id++] = far + ((k + 1) % sides);
        connectivity[this.#id++] = far + k;
        this.#endCell(CellType.Quad, source);
      }
    }
    if (!capping || isLoop) return;
    const last = ids.length - 1;
    this.#addCap(first, -1, ids[1], source);
    this.#addCap(first + sides * last, 1, ids[last - 1], source);
  }

  #addRings(ids: number[], isLoop: boolean): void {
    const { sides, radii } = this.#args;
    const { points, sourcePointIds } = this.#out;
    const length = 3 * sides * ids.length;
    if (this.#offsets.length < length) this.#offsets = new Float64Array(2 * length);
    const offsets = this.#offsets;
    const path = readCorners(this.#args.points, ids, 0, ids.length);
    const normals = this.#out.normals.subarray(3 * this.#point);
    sweepRing(path, ids.length, isLoop, sides, { offsets, normals });
    for (let ring = 0, at = 0; ring < ids.length; ring++) {
      for (let k = 0; k < sides; k++) {
        for (let axis = 0; axis < 3; axis++) {
          points[3 * this.#point + axis] = path[3 * ring + axis] + radii[ids[ring]] * offsets[at++];
        }
        sourcePointIds[this.#point++] = ids[ring];
      }
    }
  }

  /** A cap has its own points, to be shaded flat. It faces away from the line's point `inner`. */
  #addCap(ring: number, winding: 1 | -1, inner: number, source: number): void {
    const { sides, points: line } = this.#args;
    const { points, normals, sourcePointIds, cells } = this.#out;
    const tip = sourcePointIds[ring];
    const along = [0, 1, 2].map((axis) => line[3 * tip + axis] - line[3 * inner + axis]);
    const length = Math.hypot(...along);
    for (let k = 0; k < sides; k++) {
      const from = ring + ((sides + winding * k) % sides);
      for (let axis = 0; axis < 3; axis++) {
        points[3 * this.#point + axis] = points[3 * from + axis];
        normals[3 * this.#point + axis] = along[axis] / length;
      }
      sourcePointIds[this.#point] = tip;
      cells.connectivity[this.#id++] = this.#point++;
    }
    this.#endCell(simplestCellType(2, sides), source);
  }

  #endCell(type: number, source: number): void {
    const { cells, sourceCellIds } = this.#out;
    cells.types[this.#cell] = type;
    sourceCellIds[this.#cell] = source;
    cells.offsets[++this.#cell] = this.#id;
  }
}

const fillTubes = defineKernel(
  'fillTubes',
  (args: TubeArgs & { tally: Int32Array; out: TubeGeometry }, start, end, shard) => {
    const cursor = new CellCursor(args.source);
    const writer = new TubeWriter(args, args.out, args.tally.subarray(PARTS * shard));
    for (let cell = start; cell < end; cell++) {
      const path = pathOf(cursor.moveTo(cell), args.points);
      if (path) writer.addTube(path, cell);
    }
  },
);
