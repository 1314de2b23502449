import type { DataArray } from '../../data/data-array.ts';
import { type Dataset, findArray, pointSourceOf } from '../../data/dataset.ts';
import { DUPLICATE_POINT, ghostsOf, HIDDEN_POINT } from '../../data/ghosts.ts';
import type { PolyData } from '../../data/meshes.ts';
import { readPoint } from '../../data/point-source.ts';
import { arrow } from '../../sources/arrow.ts';
import { cone } from '../../sources/cone.ts';
import { cube } from '../../sources/cube.ts';
import { line } from '../../sources/line.ts';
import { sphere } from '../../sources/sphere.ts';
import { append } from '../extract/append.ts';
import { scramble } from '../skin/boundary-points.ts';
import { surface } from '../surface.ts';
import { type GlyphShape, type GlyphsOptions, resolveGlyphs } from './glyph-options.ts';

/** Glyphs as instances of one shape. */
export interface GlyphPlacement {
  readonly geometry: PolyData;
  /**
   * Sixteen numbers for each glyph, column by column as in gl-matrix: a rotation, one positive
   * scale for all axes, and a translation in world units.
   */
  readonly matrices: Float64Array;
  /** The input point of each glyph, in rising order. */
  readonly pointIds: Int32Array;
}

export const MATRIX_SIZE = 16;

/** Coarse, since there will be thousands. Arrows and lines start at their point. */
const SHAPES: Readonly<Record<GlyphShape, () => PolyData>> = {
  arrow: () => arrow({ tipResolution: 8, shaftResolution: 6 }),
  sphere: () => sphere({ thetaResolution: 10, phiResolution: 7 }),
  cone: () => cone({ radius: 0.25, resolution: 10 }),
  cube: () => cube(),
  line: () => line({ start: [0, 0, 0], end: [1, 0, 0] }),
};

/** Where glyphs go. Ghost points get none, nor do those with a size of 0 or a value not finite. */
export function placeGlyphs(input: Dataset, given: GlyphsOptions = {}): GlyphPlacement {
  const options = resolveGlyphs(input, given);
  const find = (wanted: boolean, name: string | undefined): DataArray | undefined =>
    wanted && name !== undefined ? findArray(input, name, 'point').array : undefined;
  const vectors = find(options.orient, options.array);
  const directions = vectors?.toNumbers();
  const lengths = vectors?.toScalars('magnitude');
  const sizing = find(options.scale, options.scaleArray);
  const sizes = sizing === vectors ? lengths : sizing?.toScalars('magnitude');
  const ghosts = ghostsOf(input.pointData);
  const points = pointSourceOf(input);
  const point = new Float64Array(3);

  const fit = new Int32Array(input.pointCount);
  let count = 0;
  for (let id = 0; id < fit.length; id++) {
    if (ghosts && ghosts[id] & (DUPLICATE_POINT | HIDDEN_POINT)) continue;
    readPoint(points, id, point, 0);
    const size = sizes?.[id] ?? 1;
    const sum = point[0] + point[1] + point[2] + size + (lengths?.[id] ?? 0);
    if (size > 0 && Number.isFinite(sum)) fit[count++] = id;
  }
  const pointIds = sampleEvenly(fit.subarray(0, count), options.maxCount);

  const matrices = new Float64Array(MATRIX_SIZE * pointIds.length);
  const width = vectors?.components ?? 0;
  const direction = new Float64Array(3);
  for (let glyph = 0, at = 0; glyph < pointIds.length; glyph++, at += MATRIX_SIZE) {
    const id = pointIds[glyph];
    direction.fill(0)[0] = 1;
    if (directions && lengths?.[id]) {
      for (let k = 0; k < width; k++) direction[k] = directions[width * id + k] / lengths[id];
    }
    writeTurn(matrices, at, direction, options.factor * (sizes?.[id] ?? 1));
    readPoint(points, id, matrices, at + 12);
    matrices[at + 15] = 1;
  }
  const geometry = options.geometry ? surface(append(options.geometry)) : SHAPES[options.shape]();
  return { geometry, matrices, pointIds };
}

/** One from each of `most` equal runs. A fixed step would line up with the rows of a grid. */
function sampleEvenly(ids: Int32Array, most: number): Int32Array {
  if (ids.length <= most) return ids.slice();
  const startOf = (run: number): number => Math.floor((run * ids.length) / most);
  return new Int32Array(most).map(
    (_, run) => ids[startOf(run) + ((scramble(run) >>> 0) % (startOf(run + 1) - startOf(run)))],
  );
}

/** As in VTK, a half turn about the line midway between x and the direction; none if they agree. */
function writeTurn(out: Float64Array, at: number, [x, y, z]: Float64Array, scale: number): void {
  if (y === 0 && z === 0) {
    out[at] = out[at + 10] = x < 0 ? -scale : scale;
    out[at + 5] = scale;
    return;
  }
  // Near -x, 1 + x would lose all its digits.
  const midway = [x < 0 ? (y * y + z * z) / (1 - x) : 1 + x, y, z];
  const length = Math.hypot(...midway);
  for (let column = 0; column < 3; column++) {
    for (let row = 0; row < 3; row++) {
      const twice = 2 * (midway[row] / length) * (midway[column] / length);
      out[at + 4 * column + row] = scale * (twice - Number(row === column));
    }
  }
}
