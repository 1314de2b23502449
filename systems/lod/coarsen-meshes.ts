/**
 * The job that makes automatic levels. Their meshes index the dataset's own points and cells, so
 * they keep all of its arrays and copy none.
 */
import { triangulatePolygon } from '../../src/cells/triangulate-polygon.ts';
import {
  boundsOfPoints,
  diagonalOfBounds,
  EMPTY_BOUNDS,
  unionOfBounds,
} from '../../src/data/bounds.ts';
import { CellType } from '../../src/data/cell-type.ts';
import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import { type Dataset, pointSourceOf } from '../../src/data/dataset.ts';
import { PolyData } from '../../src/data/meshes.ts';
import { readPoint } from '../../src/data/point-source.ts';
import { simplifyTriangles } from '../../src/filters/polygons/simplify/simplify-triangles.ts';
import { buildDrawMesh, type DrawMesh } from '../../src/gpu/draw-mesh.ts';
import type { Skin } from '../../src/gpu/split-skin.ts';
import type { JobContext } from '../../src/parallel/job.ts';

interface Ids {
  readonly pointIds: Int32Array;
  readonly cellIds: Int32Array;
}

/** The triangles, the segments and the points of one dataset. */
export type PartIds = readonly Ids[];

export interface CoarsenRequest {
  readonly parts: readonly PartIds[];
  /** If not, only the point cloud and the outline are made, which is quick. */
  readonly simplify: boolean;
}

export interface CoarseLevel {
  /** One for each dataset. */
  readonly meshes: DrawMesh[];
  /** In the dataset's units. */
  readonly error: number;
}

const TYPES = [CellType.Triangle, CellType.Line, CellType.Vertex];
const NONE: Ids = { pointIds: new Int32Array(0), cellIds: new Int32Array(0) };

/**
 * The part of the level before that a level aims at. Small steps let a budget be spent, and a larger
 * first one halves their time and memory. A level is dropped if it keeps more than `LEAST_STEP`.
 */
const FIRST_STEP = 1 / 4;
const STEP = 1 / 2;
const LEAST_STEP = 0.7;
const LEAST_MESH = 64;
const MOST_IN_CLOUD = 8192;
const OUTLINE_COST = 12;

export function coarsenMeshes(
  [input]: DataObject[],
  { parts: whole, simplify }: CoarsenRequest,
  { executor }: JobContext,
): CoarseLevel[] {
  const datasets = datasetsOf(input);
  const build = (parts: readonly PartIds[]): DrawMesh[] =>
    parts.map((part, i) => buildDrawMesh(datasets[i], skinOf(part), triangulatePolygon));
  const outlines = whole.map((part, i) => outlineOf(datasets[i], part));
  const size = diagonalOfBounds(
    outlines.map(({ bounds }) => bounds).reduce(unionOfBounds, EMPTY_BOUNDS),
  );
  const checkpoint = (): void => executor.progress(0);

  const levels: CoarseLevel[] = [];
  let [parts, error] = [whole, 0];
  for (let step = FIRST_STEP; simplify && step * countOf(parts) >= LEAST_MESH; step = STEP) {
    const results = parts.map((part, i) => reduce(datasets[i], part, step, size, checkpoint));
    const reduced = results.map(({ part }) => part);
    if (countOf(reduced) > LEAST_STEP * countOf(parts)) break;
    parts = reduced;
    error += results.reduce((most, result) => Math.max(most, result.error), 0);
    levels.push({ meshes: build(parts), error });
  }

  const share = Math.min(FIRST_STEP * countOf(parts), MOST_IN_CLOUD) / countOf(whole);
  const clouds = whole.map((part) => [NONE, NONE, sample(part, share)]);
  if (countOf(clouds) > OUTLINE_COST * outlines.length) {
    parts = clouds;
    error = Math.max(2 * error, size / Math.sqrt(countOf(clouds)));
    levels.push({ meshes: build(clouds), error });
  }
  if (countOf(parts) > OUTLINE_COST * outlines.length) {
    levels.push({ meshes: outlines, error: Math.max(2 * error, size / 2) });
  }
  return levels;
}

function countOf(parts: readonly PartIds[]): number {
  return parts.flat().reduce((sum, { cellIds }) => sum + cellIds.length, 0);
}

/** Simplifies the triangles and thins the points. Segments stay, since gaps in a line would show. */
function reduce(
  dataset: Dataset,
  [triangles, lines, vertices]: PartIds,
  step: number,
  size: number,
  progress: () => void,
): { part: PartIds; error: number } {
  const { used, coords, local } = gatherPoints(dataset, triangles.pointIds);
  const targetCount = Math.ceil(step * triangles.cellIds.length);
  const simplified = simplifyTriangles(coords, local, {
    targetCount,
    keepBoundary: false,
    progress,
  });
  const fewer = {
    pointIds: simplified.triangles.map((id) => used[id]),
    cellIds: simplified.sources.map((source) => triangles.cellIds[source]),
  };
  const thinned = sample([NONE, NONE, vertices], step);
  const gap = thinned.cellIds.length > 0 ? size / Math.sqrt(thinned.cellIds.length) : 0;
  return { part: [fewer, lines, thinned], error: Math.max(simplified.error, gap) };
}

/** The points that some corners use, their coordinates, and the corners as indices into those. */
function gatherPoints(
  dataset: Dataset,
  corners: Int32Array,
): { used: number[]; coords: Float64Array; local: Int32Array } {
  const numbers = new Int32Array(dataset.pointCount);
  const used: number[] = [];
  const local = corners.map((id) => {
    numbers[id] ||= used.push(id);
    return numbers[id] - 1;
  });
  const source = pointSourceOf(dataset);
  const coords = new Float64Array(3 * used.length);
  for (let i = 0; i < used.length; i++) readPoint(source, used[i], coords, 3 * i);
  return { used, coords, local };
}

/** A corner of a share of the primitives. They come in order through space, so it spreads evenly. */
function sample(part: PartIds, share: number): Ids {
  const [pointIds, cellIds]: number[][] = [[], []];
  for (const [kind, ids] of part.entries()) {
    const count = Math.ceil(share * ids.cellIds.length);
    for (let i = 0; i < count; i++) {
      const primitive = Math.floor(((i + 0.5) * ids.cellIds.length) / count);
      pointIds.push(ids.pointIds[(3 - kind) * primitive]);
      cellIds.push(ids.cellIds[primitive]);
    }
  }
  return { pointIds: Int32Array.from(pointIds), cellIds: Int32Array.from(cellIds) };
}

function skinOf(part: PartIds): Skin {
  const count = countOf([part]);
  const types = new Uint8Array(count);
  const offsets = new Int32Array(count + 1);
  const sourceCellIds = new Int32Array(count);
  const connectivity = new Int32Array(part.reduce((sum, ids) => sum + ids.pointIds.length, 0));
  let cell = 0;
  for (const [kind, { pointIds, cellIds }] of part.entries()) {
    connectivity.set(pointIds, offsets[cell]);
    sourceCellIds.set(cellIds, cell);
    for (const end = cell + cellIds.length; cell < end; cell++) {
      types[cell] = TYPES[kind];
      offsets[cell + 1] = offsets[cell] + 3 - kind;
    }
  }
  return { cells: { types, offsets, connectivity }, sourceCellIds };
}

/** The twelve edges of the bounds. Each corner takes the values of the nearest point that is drawn. */
function outlineOf(dataset: Dataset, part: PartIds): DrawMesh {
  const { cells, sourceCellIds } = skinOf(part);
  if (sourceCellIds.length === 0)
    return buildDrawMesh(dataset, { cells, sourceCellIds }, triangulatePolygon);
  const { used, coords } = gatherPoints(dataset, cells.connectivity);
  const bounds = boundsOfPoints(coords);
  const corners = Array.from({ length: 8 }, (_, corner) =>
    [0, 1, 2].map((axis) => bounds[2 * axis + ((corner >> axis) & 1)]),
  );
  const nearest = corners.map(([x, y, z]) => {
    let [best, least] = [0, Infinity];
    for (let at = 0; at < coords.length; at += 3) {
      const squares = (coords[at] - x) ** 2 + (coords[at + 1] - y) ** 2 + (coords[at + 2] - z) ** 2;
      if (squares < least) [best, least] = [at / 3, squares];
    }
    const place = cells.connectivity.indexOf(used[best]);
    return {
      point: used[best],
      cell: sourceCellIds[cells.offsets.findIndex((end) => end > place) - 1],
    };
  });
  const edges = corners.flatMap((_, from) =>
    [1, 2, 4].flatMap((bit) => (from & bit ? [] : [from, from | bit])),
  );
  const starts = Int32Array.from({ length: OUTLINE_COST }, (_, edge) => edges[2 * edge]);
  const box = skinOf([NONE, { pointIds: Int32Array.from(edges), cellIds: starts }, NONE]);
  const mesh = buildDrawMesh(
    new PolyData({ points: Float64Array.from(corners.flat()), cells: box.cells }),
    box,
    triangulatePolygon,
  );
  const pointIds = mesh.lines.pointIds.map((corner) => nearest[corner].point);
  const cellIds = mesh.lines.cellIds.map((corner) => nearest[corner].cell);
  return { ...mesh, lines: { ...mesh.lines, pointIds, cellIds } };
}
