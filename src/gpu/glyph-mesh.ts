import { type Bounds, centerOfBounds, EMPTY_BOUNDS, isEmptyBounds } from '../data/bounds.ts';
import type { DrawMesh } from './draw-mesh.ts';

/**
 * One mesh, to be drawn at many places. It is culled as a whole, and coloured by point arrays.
 * @param matrices Sixteen numbers for each glyph, column by column.
 * @param pointIds For each glyph, the point whose values colour it.
 */
export function buildGlyphMesh(
  glyph: DrawMesh,
  matrices: Float64Array,
  pointIds: Int32Array,
): DrawMesh {
  const count = isEmptyBounds(glyph.bounds) ? 0 : pointIds.length;
  const box: [...Bounds] = [...EMPTY_BOUNDS];
  const middles = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    for (let row = 0; row < 3; row++) {
      let middle = matrices[16 * i + 12 + row];
      let reach = 0;
      for (let column = 0; column < 3; column++) {
        const entry = matrices[16 * i + 4 * column + row];
        middle += entry * glyph.center[column];
        reach += Math.abs(entry) * (glyph.bounds[2 * column + 1] - glyph.center[column]);
      }
      middles[3 * i + row] = middle;
      box[2 * row] = Math.min(box[2 * row], middle - reach);
      box[2 * row + 1] = Math.max(box[2 * row + 1], middle + reach);
    }
  }
  const center = centerOfBounds(box);
  const centered = new Float32Array(matrices.subarray(0, 16 * count));
  for (let i = 0; i < count; i++) {
    for (let row = 0; row < 3; row++) {
      centered[16 * i + 12 + row] = middles[3 * i + row] - center[row];
    }
  }
  return {
    ...glyph,
    bounds: box,
    center,
    blockCount: 1,
    blockBounds: Float64Array.from(box),
    glyphs: { matrices: centered, pointIds: pointIds.subarray(0, count) },
  };
}
