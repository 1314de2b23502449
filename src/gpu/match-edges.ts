import type { Pieces } from './split-skin.ts';

export const NO_TWIN = -1;

/** How polygons join. An edge has the index of the corner that it starts from. */
export interface EdgeLinks {
  /** For each corner, the next one around its polygon. */
  readonly next: Int32Array;
  /** For each corner, its polygon. */
  readonly polygonOf: Int32Array;
  /** For each edge, the first one between the same two points; `NO_TWIN` for that first one. */
  readonly twins: Int32Array;
}

export function matchEdges({ offsets, pointIds }: Pieces): EdgeLinks {
  const next = new Int32Array(pointIds.length);
  const polygonOf = new Int32Array(pointIds.length);
  for (let polygon = 0; polygon < offsets.length - 1; polygon++) {
    const end = offsets[polygon + 1];
    for (let corner = offsets[polygon]; corner < end; corner++) {
      next[corner] = corner + 1;
      polygonOf[corner] = polygon;
    }
    next[end - 1] = offsets[polygon];
  }
  return { next, polygonOf, twins: findTwins(pointIds, next) };
}

/**
 * An open-addressed table of edges, holding each index plus one. The first probe follows the lower
 * point id, so neighbouring polygons stay in the same cache lines. Later probes take a hashed
 * stride, so a point with thousands of edges costs no more than any other.
 */
function findTwins(pointIds: Int32Array, next: Int32Array): Int32Array {
  const twins = new Int32Array(pointIds.length).fill(NO_TWIN);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * pointIds.length + 1)));
  const mask = table.length - 1;
  for (let edge = 0; edge < pointIds.length; edge++) {
    const from = pointIds[edge];
    const to = pointIds[next[edge]];
    if (from === to) continue;
    const low = Math.min(from, to);
    const hash = Math.imul(Math.max(from, to) - low, 0x9e3779b1);
    let slot = ((low << 3) + (hash >>> 29)) & mask;
    for (; table[slot] !== 0; slot = (slot + (((hash >>> 7) + (low << 1)) | 1)) & mask) {
      const other = table[slot] - 1;
      const start = pointIds[other];
      if ((start === to || start === from) && pointIds[next[other]] === (start ^ from ^ to)) {
        twins[edge] = other;
        break;
      }
    }
    if (table[slot] === 0) table[slot] = edge + 1;
  }
  return twins;
}
