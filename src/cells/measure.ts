/** Integrals over a cell. */
import { CellType } from '../data/cell-type.ts';
import type { CellBuffer } from './cell-buffer.ts';
import { DOMAINS } from './domain.ts';
import { centerSubId, evaluateLocation, jacobianAt, parametricCenter } from './mapping.ts';
import { quadratureOf } from './quadrature.ts';
import { isMirroredType } from './topology.ts';
import {
  areaNormal,
  copyPoint,
  floatScratch,
  normalize,
  signedVolume,
  squaredDistance,
  subtract,
} from './vectors.ts';

const weightScratch = floatScratch();
const shareScratch = floatScratch();
const work = new Float64Array(3);

/**
 * A cell's volume, area, length or number of points. The volume of a solid that is inside out is
 * negative. A warped face is the bilinear surface, so the volumes of neighbours add up.
 *
 * @param shares Receives each point's part of it: the integral of its weight.
 */
export function measureCell(
  cell: CellBuffer,
  shares: Float64Array = shareScratch(cell.size),
): number {
  const { size, type, dimension, element } = cell;
  if (type === CellType.Tetra) {
    const volume = signedVolume(cell.coords, 0, 1, 2, 3);
    shares[0] = shares[1] = shares[2] = shares[3] = volume / 4;
    return volume;
  }
  for (let i = 0; i < size; i++) shares[i] = 0;
  const { form, domain } = element;
  const hasRule = domain.corners.length <= DOMAINS.cube.corners.length;
  if (dimension === 3 && (form === 'free' || !hasRule)) shareByFaces(cell, shares);
  else if (dimension === 3 || form === 'curved' || form === 'ruled' || type === CellType.Pixel) {
    shareByQuadrature(cell, shares);
  } else shareBySimplices(cell, shares);
  let total = 0;
  for (let i = 0; i < size; i++) total += shares[i];
  return total;
}

function shareBySimplices({ shell, coords }: CellBuffer, shares: Float64Array): void {
  const { corners, width, count } = shell;
  for (let at = 0; at < width * count; at += width) {
    let measure = 1;
    if (width === 2)
      measure = Math.sqrt(squaredDistance(coords, corners[at], coords, corners[at + 1]));
    if (width === 3) {
      areaNormal(coords, corners[at], corners[at + 1], corners[at + 2], work);
      measure = normalize(work) / 2;
    }
    for (let k = 0; k < width; k++) shares[corners[at + k]] += measure / width;
  }
}

/** Exact for a weight times a solid's Jacobian. What is no polynomial gets more points. */
function ruleSizeOf(cell: CellBuffer): number {
  const { scheme, domain } = cell.element;
  if (!scheme) return domain === DOMAINS.wedge ? 3 : 2;
  const { degrees } = scheme(cell);
  const degree = Math.max(degrees[0], degrees[1], degrees[2]);
  if (cell.dimension < 3 || cell.rationalWeights) return 2 * degree + 4;
  return domain === DOMAINS.wedge ? 2 * degree + 1 : 2 * degree;
}

function shareByQuadrature(cell: CellBuffer, shares: Float64Array): void {
  const { element, size } = cell;
  const rule = quadratureOf(element.domain, ruleSizeOf(cell));
  const weights = weightScratch(size);
  const sign = isMirroredType(cell.type) ? -1 : 1;
  for (let at = 0; at < rule.length; at += 4) {
    for (let k = 0; k < 3; k++) work[k] = rule[at + k];
    const measure = sign * rule[at + 3] * jacobianAt(cell, work);
    element.shapeFunctions(cell, work, weights, 0);
    for (let i = 0; i < size; i++) shares[i] += measure * weights[i];
  }
}

/** The middle of the cell, the middle of a face, and the ends of an edge, from the first point. */
const cone = new Float64Array(12);

function shareByFaces({ faces, coords, size }: CellBuffer, shares: Float64Array): void {
  const place = (point: number, slot: number, share: number): void => {
    for (let k = 0; k < 3; k++) cone[3 * slot + k] += share * (coords[3 * point + k] - coords[k]);
  };
  cone.fill(0);
  for (let i = 0; i < size; i++) place(i, 0, 1 / size);
  let total = 0;
  for (const face of faces) {
    cone.fill(0, 3);
    for (const corner of face) place(corner, 1, 1 / face.length);
    let underFace = 0;
    for (let i = face.length - 1, j = 0; j < face.length; i = j++) {
      cone.fill(0, 6);
      place(face[i], 2, 1);
      place(face[j], 3, 1);
      const quarter = signedVolume(cone, 0, 1, 2, 3) / 4;
      shares[face[i]] += quarter;
      shares[face[j]] += quarter;
      underFace += quarter;
    }
    for (const corner of face) shares[corner] += underFace / face.length;
    total += underFace;
  }
  for (let i = 0; i < size; i++) shares[i] += total / size;
}

/** Writes the position of the parametric centre. */
export function cellCenter(cell: CellBuffer, out: Float64Array): void {
  evaluateLocation(cell, parametricCenter(cell), out, centerSubId(cell));
}

/** Writes the centre of mass, or the parametric centre's position for a cell without size. */
export function cellCentroid(cell: CellBuffer, out: Float64Array): void {
  const { coords, size } = cell;
  const shares = shareScratch(size);
  const total = measureCell(cell, shares);
  if (!(Math.abs(total) > 0)) {
    cellCenter(cell, out);
    return;
  }
  copyPoint(coords, 0, out);
  for (let i = 1; i < size; i++) {
    subtract(coords, i, coords, 0, work);
    for (let k = 0; k < 3; k++) out[k] += (shares[i] / total) * work[k];
  }
}
