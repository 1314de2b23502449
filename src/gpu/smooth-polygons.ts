import { polygonNormal } from '../cells/polygon.ts';
import type { PointSource } from '../data/point-source.ts';
import { unite } from '../filters/extract/disjoint-sets.ts';
import { matchEdges, NO_TWIN } from './match-edges.ts';
import { largestPiece, type Pieces, readFinite } from './split-skin.ts';

/** Polygons that meet at more than 30° keep a crease between them. */
const FEATURE_COSINE = Math.cos(Math.PI / 6);
/** A mean normal 60° away from a polygon's own, as at the tip of a cone, says nothing about it. */
const LEAST_AGREEMENT = 0.5;
/** The length of a stored normal. */
export const UNIT = 32767;

export interface Smoothing {
  /** For each corner, a normal of length 32767 on the side that its own polygon faces. */
  readonly normals: Int16Array;
  /** For each corner, 1 if the edge that starts there is a seam within one clipped cell. */
  readonly seams: Uint8Array;
}

/** The unit normal of each polygon, and its area. */
interface Facets {
  readonly normals: Float64Array;
  readonly areas: Float64Array;
}

/**
 * Finds where polygons meet smoothly. The corners at a point that are joined by smooth edges make
 * a fan, and share the mean of their polygons' normals, weighted by area.
 */
export function smoothPolygons(
  polygons: Pieces,
  points: PointSource,
  wholeCellIds: Int32Array | undefined,
): Smoothing {
  const { pointIds, cellIds } = polygons;
  const facets = measureFacets(polygons, points);
  const { next, polygonOf, twins } = matchEdges(polygons);
  const seams = new Uint8Array(pointIds.length);
  const fans = new Int32Array(pointIds.length);
  for (let corner = 0; corner < fans.length; corner++) fans[corner] = corner;
  for (let edge = 0; edge < twins.length; edge++) {
    const twin = twins[edge];
    if (twin === NO_TWIN) continue;
    // Neighbours that wind alike pass along their shared edge in opposite directions.
    const windAlike = pointIds[edge] !== pointIds[twin];
    const cosine = dot(facets.normals, polygonOf[edge], facets.normals, polygonOf[twin]);
    if (!((windAlike ? cosine : -cosine) > FEATURE_COSINE)) continue;
    unite(fans, edge, windAlike ? next[twin] : twin);
    unite(fans, next[edge], windAlike ? twin : next[twin]);
    if (!wholeCellIds) continue;
    if (wholeCellIds[cellIds[polygonOf[edge]]] === wholeCellIds[cellIds[polygonOf[twin]]]) {
      seams[edge] = seams[twin] = 1;
    }
  }
  const means = meanNormals(fans, numberFans(fans), polygonOf, facets);
  return { normals: cornerNormals(fans, means, polygonOf, facets.normals), seams };
}

function measureFacets({ offsets, pointIds, cellIds }: Pieces, points: PointSource): Facets {
  const normals = new Float64Array(3 * cellIds.length);
  const areas = new Float64Array(cellIds.length);
  const coords = new Float64Array(3 * largestPiece(offsets));
  const normal = new Float64Array(3);
  for (let polygon = 0; polygon < areas.length; polygon++) {
    const size = offsets[polygon + 1] - offsets[polygon];
    readFinite(points, pointIds, offsets[polygon], size, coords);
    polygonNormal(coords, size, normal);
    areas[polygon] = normalize(normal, 0) / 2;
    for (let axis = 0; axis < 3; axis++) normals[3 * polygon + axis] = normal[axis];
  }
  return { normals, areas };
}

/** Replaces each corner's parent with the number of its fan, and counts the fans. */
function numberFans(fans: Int32Array): number {
  let count = 0;
  for (let corner = 0; corner < fans.length; corner++) {
    fans[corner] = fans[corner] === corner ? count++ : fans[fans[corner]];
  }
  return count;
}

function meanNormals(
  fans: Int32Array,
  fanCount: number,
  polygonOf: Int32Array,
  { normals, areas }: Facets,
): Float64Array {
  const means = new Float64Array(3 * fanCount);
  for (let corner = 0; corner < fans.length; corner++) {
    const fan = fans[corner];
    const polygon = polygonOf[corner];
    const weight = dot(means, fan, normals, polygon) < 0 ? -areas[polygon] : areas[polygon];
    means[3 * fan] += weight * normals[3 * polygon];
    means[3 * fan + 1] += weight * normals[3 * polygon + 1];
    means[3 * fan + 2] += weight * normals[3 * polygon + 2];
  }
  for (let fan = 0; fan < fanCount; fan++) normalize(means, fan);
  return means;
}

function cornerNormals(
  fans: Int32Array,
  means: Float64Array,
  polygonOf: Int32Array,
  facetNormals: Float64Array,
): Int16Array {
  const normals = new Int16Array(3 * fans.length);
  for (let corner = 0; corner < fans.length; corner++) {
    const agreement = dot(means, fans[corner], facetNormals, polygonOf[corner]);
    const shared = Math.abs(agreement) > LEAST_AGREEMENT;
    const source = shared ? means : facetNormals;
    const at = 3 * (shared ? fans[corner] : polygonOf[corner]);
    const scale = shared && agreement < 0 ? -UNIT : UNIT;
    normals[3 * corner] = scale * source[at];
    normals[3 * corner + 1] = scale * source[at + 1];
    normals[3 * corner + 2] = scale * source[at + 2];
  }
  return normals;
}

function dot(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** Scales vector `i` to unit length, unless it is zero, and returns the length that it had. */
function normalize(vectors: Float64Array, i: number): number {
  const length = Math.sqrt(dot(vectors, i, vectors, i));
  const scale = length > 0 ? 1 / length : 0;
  for (let axis = 0; axis < 3; axis++) vectors[3 * i + axis] *= scale;
  return length;
}
