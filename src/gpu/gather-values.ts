import type { NumberArray } from '../data/array-types.ts';
import type { Range } from '../data/data-array.ts';
import { type DrawMesh, PRIMITIVE_KINDS, type PrimitiveKind } from './draw-mesh.ts';
import type { Coloring } from './frame.ts';

/** Finite values are stored within this, high in Float32's span, to leave room for small ones. */
export const LARGEST_STORED = 2 ** 100;
/** GPUs need not honour NaN or infinity, so they travel as numbers that no finite value becomes. */
const INFINITE_CODE = 2 * LARGEST_STORED;
const NAN_CODE = 4 * LARGEST_STORED;

/** A value `v` is stored as `(v - offset) / scale * LARGEST_STORED`. */
export interface Encoding {
  readonly offset: number;
  readonly scale: number;
}

export type ArrayChoice = Pick<Coloring, 'array' | 'association' | 'component'>;

const SAMPLES = 63;
/** A range without width is taken to be this many times narrower than the values' own. */
const SHARPNESS = 1e5;

/** An array's value at every corner of a mesh, encoded so that Float32 keeps its detail. */
export function gatherValues(
  mesh: DrawMesh,
  { array, association, component }: ArrayChoice,
): { encoding: Encoding; values: Record<PrimitiveKind, Float32Array> } {
  const scalars = array.toScalars(component);
  const [min, max] = array.range(component);
  const offset = typicalValue(scalars) ?? (min || 0);
  const scale = Math.min(Math.max(max - offset, offset - min), Number.MAX_VALUE) || 1;
  const encoding = { offset, scale };
  const [triangles, lines, points] = PRIMITIVE_KINDS.map((kind) => {
    const { pointIds, cellIds, cornersEach } = mesh[kind];
    return association === 'point'
      ? encode(scalars, pointIds, 1, encoding)
      : encode(scalars, cellIds, cornersEach, encoding);
  });
  return { encoding, values: { triangles, lines, points } };
}

/**
 * The factor and the term that take a stored value to its place in a range, from 0 to 1. A range
 * without width puts its own value in the middle, and all others at the ends.
 */
export function rangeTransform({ offset, scale }: Encoding, [min, max]: Range): [number, number] {
  const width = max - min;
  if (Number.isNaN(width)) return [0, 0.5];
  if (width === 0) return [SHARPNESS / LARGEST_STORED, 0.5 + (SHARPNESS * (offset - min)) / scale];
  return [scale / LARGEST_STORED / width, (offset - min) / width];
}

/** The median of a sample. Unlike the middle of the range, a few fill values do not move it. */
function typicalValue(scalars: NumberArray): number | undefined {
  const sample = Float64Array.from(
    { length: SAMPLES },
    (_, i) => scalars[Math.floor(((i + 0.5) * scalars.length) / SAMPLES)],
  )
    .filter(Number.isFinite)
    .sort();
  return sample.at(sample.length >> 1);
}

function encode(
  scalars: NumberArray,
  ids: Int32Array,
  repeats: number,
  { offset, scale }: Encoding,
): Float32Array {
  const values = new Float32Array(repeats * ids.length);
  for (let i = 0; i < ids.length; i++) {
    let value = ((scalars[ids[i]] - offset) / scale) * LARGEST_STORED;
    if (!Number.isFinite(value)) {
      value = Number.isNaN(value) ? NAN_CODE : Math.sign(value) * INFINITE_CODE;
    }
    for (let k = 0; k < repeats; k++) values[repeats * i + k] = value;
  }
  return values;
}
