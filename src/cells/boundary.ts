/** Queries on the sides of a cell: the faces of a solid, the edges of a polygon, a line's ends. */
import { CellType } from '../data/cell-type.ts';
import { edgesOf } from './adjacency.ts';
import type { CellBuffer } from './cell-buffer.ts';
import { closestOnSimplex } from './closest.ts';
import { heightOverSide } from './domain.ts';
import { intersectLine } from './intersect-line.ts';
import { coordsOfLoop, edgesOfLoop } from './loops.ts';
import { createFrame, evaluateLocation, invertFrame } from './mapping.ts';
import { measureCell } from './measure.ts';
import { polygonNormal } from './polygon.ts';
import { CellPosition, solidContains } from './position.ts';
import { Simplices, splitFace } from './split-face.ts';
import type { Loop } from './topology.ts';
import { copyPoint, cross, dot, type Numbers, normalize, subtract } from './vectors.ts';

const start = new Float64Array(3);
const end = new Float64Array(3);
const hit = new CellPosition();
const pieces = new Simplices();

/** The corners of the side that is nearest to parametric coordinates. */
export function closestSide(cell: CellBuffer, p: Numbers, subId = 0): Loop {
  const { domain, form } = cell.element;
  if (cell.dimension === 0) return cell.size > 0 ? [subId] : [];
  if (form === 'free') return closestSideInSpace(cell, p);
  const isPyramid = cell.dimension === 3 && cell.faces.length < domain.sides.length;
  let nearest = 0;
  for (let side = 1; side < domain.sides.length - Number(isPyramid); side++) {
    if (heightOverSide(domain, side, p) > heightOverSide(domain, nearest, p)) nearest = side;
  }
  if (isPyramid) return cell.faces[PYRAMID_FACES[nearest]];
  return form === 'pieces' ? domain.sides[nearest].map((i) => i + subId) : domain.sides[nearest];
}

/** The face of a pyramid that each side of its cube maps to. The top has none. */
const PYRAMID_FACES = [4, 2, 1, 3, 0];

function closestSideInSpace(cell: CellBuffer, p: Numbers): Loop {
  evaluateLocation(cell, p, start);
  let nearest: Loop = [];
  let least = Infinity;
  for (const side of cell.dimension === 3 ? cell.faces : edgesOf(cell)) {
    pieces.clear(cell.dimension);
    if (cell.dimension === 3) splitFace(cell, side, pieces);
    else pieces.add(side[0], side[1], 0);
    const { corners, width, count } = pieces;
    for (let at = 0; at < width * count; at += width) {
      const distance = closestOnSimplex(cell.coords, corners, at, width, start, end);
      if (distance < least) [nearest, least] = [side, distance];
    }
  }
  return nearest;
}

/** Whether two cells overlap, or come within a distance. Edges count as straight. */
export function cellsIntersect(a: CellBuffer, b: CellBuffer, tolerance: number): boolean {
  return a.size > 0 && b.size > 0 && (reaches(a, b, tolerance) || reaches(b, a, tolerance));
}

function reaches(cell: CellBuffer, other: CellBuffer, tolerance: number): boolean {
  const { coords, dimension } = cell;
  if (other.dimension === 3 && solidContains(other, coords, hit.parametricCoords)) return true;
  for (const edge of dimension < 2 ? cell.shell.toLoops() : edgesOf(cell)) {
    copyPoint(coords, edge[0], start);
    copyPoint(coords, edge[edge.length - 1], end);
    if (other.dimension === 3 && solidContains(other, start, hit.parametricCoords)) return true;
    if (intersectLine(other, start, end, tolerance, hit)) return true;
  }
  return false;
}

/** Each side's corners, with its outward unit normal. */
function sideNormals(cell: CellBuffer): [Loop, Float64Array][] {
  const { coords, dimension, size } = cell;
  const unit = (write: (normal: Float64Array) => void): Float64Array => {
    const normal = new Float64Array(3);
    write(normal);
    normalize(normal);
    return normal;
  };
  const normalOf = (loop: Loop): Float64Array =>
    unit((normal) => polygonNormal(coordsOfLoop(loop, coords), loop.length, normal));
  if (size <= dimension || dimension === 0) return [];
  if (dimension === 3) return cell.faces.map((face) => [face, normalOf(face)]);
  if (dimension === 1) {
    const ends = [
      [0, 1],
      [size - 1, size - 2],
    ];
    return ends.map(([tip, inner]) => [
      [tip],
      unit((to) => subtract(coords, tip, coords, inner, to)),
    ]);
  }
  const all = Array.from({ length: size }, (_, i) => i);
  const rim = [...all.filter((i) => i % 2 === 1), ...all.filter((i) => i % 2 === 0).reverse()];
  const outline = cell.type === CellType.TriangleStrip ? rim : (cell.faces[0] ?? all);
  const up = normalOf(outline);
  return edgesOfLoop(outline).map((edge) => {
    subtract(coords, edge[1], coords, edge[0], start);
    return [edge, unit((normal) => cross(start, up, normal))];
  });
}

/** Holds a corner still along directions that its sides leave free. */
const DAMPING = 1e-4;
const REFINEMENTS = 5;

/** Moves each side outwards by a distance. Where many sides meet, a corner fits them best. */
export function inflateCell(cell: CellBuffer, distance: number): void {
  const sides = sideNormals(cell);
  const outwards = measureCell(cell) < 0 ? -distance : distance;
  const [system, inverse] = [createFrame(), createFrame()];
  for (let point = 0; point < cell.size; point++) {
    const normals = sides.filter(([side]) => side.includes(point)).map(([, normal]) => normal);
    for (const [i, row] of system.entries()) {
      for (let k = 0; k < 3; k++) {
        row[k] = normals.reduce(
          (sum, normal) => sum + normal[i] * normal[k],
          i === k ? DAMPING : 0,
        );
      }
    }
    if (invertFrame(system, 3, inverse) === 0) continue;
    const move = new Float64Array(3);
    for (let pass = 0; pass < REFINEMENTS; pass++) {
      const pull = [0, 1, 2].map((k) =>
        normals.reduce((sum, normal) => sum + normal[k] * (outwards - dot(normal, move)), 0),
      );
      for (let k = 0; k < 3; k++) move[k] += dot(inverse[k], pull);
    }
    for (let k = 0; k < 3; k++) cell.coords[3 * point + k] += move[k];
  }
  cell.forgetShape();
}
