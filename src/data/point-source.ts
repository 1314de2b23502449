import type { FloatArray } from './array-types.ts';

/** Points that are the product of three axes, optionally turned and then moved. */
export interface ImplicitPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  /** Three rows of a rotation and a translation, `[r0, r1, r2, t]`, or none for the identity. */
  readonly placement: Float64Array | undefined;
}

/** A dataset's points as plain data, which a kernel can read without listing implicit ones. */
export type PointSource =
  | { readonly explicit: FloatArray; readonly implicit: undefined }
  | { readonly explicit: undefined; readonly implicit: ImplicitPoints };

/** Writes the position of point `id` to `out`, starting at index `at`. */
export function readPoint(source: PointSource, id: number, out: FloatArray, at: number): void {
  if (source.explicit === undefined) {
    readImplicitPoint(source.implicit, id, out, at);
    return;
  }
  out[at] = source.explicit[3 * id];
  out[at + 1] = source.explicit[3 * id + 1];
  out[at + 2] = source.explicit[3 * id + 2];
}

export function readImplicitPoint(
  points: ImplicitPoints,
  id: number,
  out: FloatArray,
  at: number,
): void {
  const row = (id / points.x.length) | 0;
  const layer = (row / points.y.length) | 0;
  const x = points.x[id - row * points.x.length];
  const y = points.y[row - layer * points.y.length];
  const z = points.z[layer];
  const m = points.placement;
  out[at] = m ? m[0] * x + m[1] * y + m[2] * z + m[3] : x;
  out[at + 1] = m ? m[4] * x + m[5] * y + m[6] * z + m[7] : y;
  out[at + 2] = m ? m[8] * x + m[9] * y + m[10] * z + m[11] : z;
}
