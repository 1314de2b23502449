/** The cells within some planes. So many may be that one pass over them all beats any structure. */
import { CellType } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { withScratch } from '../../parallel/scratch.ts';
import { CellReader, drawnGeometryOf, type Geometry } from '../cell-reader.ts';
import { CellList } from '../structures/search.ts';

export interface FrustumRequest {
  /** Four numbers for each of six planes, with `ax + by + cz + d >= 0` inside. */
  readonly planes: Float64Array;
  /** Whether all of a cell must be inside, or else any of it. */
  readonly whole: boolean;
}

const PLANES = 6;
const x = new Float64Array(3);

function heightOver(planes: Float64Array, plane: number, p: ArrayLike<number>): number {
  const at = 4 * plane;
  return planes[at] * p[0] + planes[at + 1] * p[1] + planes[at + 2] * p[2] + planes[at + 3];
}

/** Gives each point a bit for each plane that it is outside. */
const codePoints = defineKernel(
  'codePoints',
  (args: { points: PointSource; planes: Float64Array; codes: Uint8Array }, start, end) => {
    const { points, planes, codes } = args;
    for (let id = start; id < end; id++) {
      readPoint(points, id, x, 0);
      let code = 0;
      for (let plane = 0; plane < PLANES; plane++) {
        if (!(heightOver(planes, plane, x) >= 0)) code |= 1 << plane;
      }
      codes[id] = code;
    }
  },
);

/** Sutherland and Hodgman's clipping. It also serves for a segment, as a polygon of two points. */
function clipPolygon(
  polygon: ArrayLike<number>[],
  planes: Float64Array,
  plane: number,
): ArrayLike<number>[] {
  return polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    const [a, b] = [heightOver(planes, plane, from), heightOver(planes, plane, to)];
    const kept = a >= 0 ? [from] : [];
    if (a >= 0 === b >= 0) return kept;
    return [...kept, [0, 1, 2].map((k) => from[k] + (a / (a - b)) * (to[k] - from[k]))];
  });
}

function shellReachesIn({ buffer: { shell, coords } }: CellReader, planes: Float64Array): boolean {
  const { corners, width, count } = shell;
  for (let at = 0; at < width * count; at += width) {
    let polygon = Array.from(
      { length: width },
      (_, k): ArrayLike<number> => coords.subarray(3 * corners[at + k]),
    );
    for (let plane = 0; plane < PLANES; plane++) polygon = clipPolygon(polygon, planes, plane);
    if (polygon.length > 0) return true;
  }
  return false;
}

interface MarkArgs extends FrustumRequest {
  geometry: Geometry;
  codes: Uint8Array;
  marks: Uint8Array;
}

const markInFrustum = defineKernel('markInFrustum', (args: MarkArgs, start, end) => {
  const { planes, whole, codes, marks } = args;
  const reader = new CellReader(args.geometry);
  const { cursor } = reader;
  for (let cell = start; cell < end; cell++) {
    const size = reader.moveTo(cell) === CellType.Empty ? 0 : cursor.size;
    let common = -1;
    let inside = 0;
    for (let i = cursor.start; i < cursor.start + size; i++) {
      const code = codes[cursor.ids[i]];
      common &= code;
      if (code === 0) inside++;
    }
    const isIn = whole
      ? inside === size
      : inside > 0 || (common === 0 && reader.load(cell) && shellReachesIn(reader, planes));
    marks[cell] = Number(size > 0 && isIn);
  }
});

/** In rising order, without ghost cells. A curved cell counts by its points and its corners' shell. */
export function cellsInFrustum(
  executor: Executor,
  dataset: Dataset,
  request: FrustumRequest,
): Int32Array {
  return withScratch(executor, (workspace) => {
    const geometry = drawnGeometryOf(dataset);
    const codes = workspace.scratch(Uint8Array, dataset.pointCount);
    const marks = workspace.scratch(Uint8Array, dataset.cellCount);
    workspace.run(
      codePoints,
      { points: geometry.points, planes: request.planes, codes },
      codes.length,
    );
    workspace.run(markInFrustum, { ...request, geometry, codes, marks }, marks.length);
    const found = new CellList();
    for (let cell = 0; cell < marks.length; cell++) if (marks[cell]) found.add(cell);
    return found.ids.slice(0, found.length);
  });
}
