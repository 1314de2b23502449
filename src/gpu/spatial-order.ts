import type { Bounds } from '../data/bounds.ts';
import { type PointSource, readPoint } from '../data/point-source.ts';
import type { Pieces } from './split-skin.ts';

const BITS_PER_AXIS = 5;
const BINS_PER_AXIS = 2 ** BITS_PER_AXIS;

/** Each bin index with two zeros after each of its bits. */
const SPREAD = Uint16Array.from({ length: BINS_PER_AXIS }, (_, bin) => {
  let spread = 0;
  for (let bit = 0; bit < BITS_PER_AXIS; bit++) spread |= ((bin >> bit) & 1) << (3 * bit);
  return spread;
});

/**
 * The indices of the pieces along a coarse Morton curve through their first corners, so that any
 * long run of them is compact. A counting sort: pieces in one bin keep their order.
 */
export function spatialOrder(pieces: Pieces, points: PointSource, bounds: Bounds): Int32Array {
  const count = pieces.cellIds.length;
  if (count === 0) return new Int32Array(0);
  const [x, , y, , z] = bounds;
  const longestSide = Math.max(bounds[1] - x, bounds[3] - y, bounds[5] - z);
  const binsPerUnit = longestSide > 0 ? (BINS_PER_AXIS * (1 - 1e-9)) / longestSide : 0;
  const keys = new Uint16Array(count);
  const starts = new Int32Array(BINS_PER_AXIS ** 3 + 1);
  const point = new Float64Array(3);
  for (let piece = 0; piece < count; piece++) {
    readPoint(points, pieces.pointIds[pieces.offsets[piece]], point, 0);
    keys[piece] =
      SPREAD[((point[0] - x) * binsPerUnit) | 0] |
      (SPREAD[((point[1] - y) * binsPerUnit) | 0] << 1) |
      (SPREAD[((point[2] - z) * binsPerUnit) | 0] << 2);
    starts[keys[piece] + 1]++;
  }
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const order = new Int32Array(count);
  for (let piece = 0; piece < count; piece++) order[starts[keys[piece]]++] = piece;
  return order;
}
