import type { NumberArray } from '../data/array-types.ts';
import type { Component, DataArray, Range } from '../data/data-array.ts';
import type { ColorScale } from './color-maps.ts';
import type { DrawMesh, Primitives } from './draw-mesh.ts';
import { PRIMITIVE_KINDS, type PrimitiveKind } from './primitives.ts';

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

const UNCHANGED: Encoding = { offset: 0, scale: LARGEST_STORED };

/** All that decides which numbers go to the GPU. */
export interface ArrayChoice extends Pick<ColorScale, 'logScale' | 'categories'> {
  array: DataArray;
  association: 'point' | 'cell';
  component: Component | undefined;
  /** Whether the array holds colours: bytes, or other numbers from 0 to 1. */
  rgb?: boolean;
}

/** An array's value at each corner of a mesh, or at each glyph. It can move between threads. */
export interface GatheredValues {
  readonly encoding: Encoding;
  readonly values: Partial<Record<PrimitiveKind | 'glyphs', Float32Array>>;
}

/** What gathering reads of a mesh. */
export type MeshIds = Record<
  PrimitiveKind,
  Pick<Primitives, 'pointIds' | 'cellIds' | 'cornersEach'>
> & {
  readonly glyphs?: { readonly pointIds: Int32Array };
};

export function idsOf(mesh: DrawMesh): MeshIds {
  const [triangles, lines, points] = PRIMITIVE_KINDS.map((kind) => {
    const { pointIds, cellIds, cornersEach } = mesh[kind];
    return { pointIds, cellIds, cornersEach };
  });
  return { triangles, lines, points, glyphs: mesh.glyphs && { pointIds: mesh.glyphs.pointIds } };
}

const SAMPLES = 63;
/** A range without width is taken to be this many times narrower than the values' own. */
const SHARPNESS = 1e5;

export function isSameChoice(a: ArrayChoice | undefined, b: ArrayChoice | undefined): boolean {
  if (!a || !b) return a === b;
  const valuesOf = ({ categories }: ArrayChoice): string => `${categories?.map((c) => c.value)}`;
  return (
    a.array === b.array &&
    a.association === b.association &&
    a.component === b.component &&
    !a.rgb === !b.rgb &&
    !a.logScale === !b.logScale &&
    (a.categories === b.categories || valuesOf(a) === valuesOf(b))
  );
}

/**
 * Encodes values so that Float32 keeps their detail. A colour is stored as 24 bits, a category as
 * its index, and a value on a log scale as its logarithm, which is what VTK interpolates too.
 */
export function gatherValues(mesh: MeshIds, choice: ArrayChoice): GatheredValues {
  const scalars = scalarsOf(choice);
  const encoding = choice.rgb || choice.categories ? UNCHANGED : encodingOf(scalars, choice);
  if (mesh.glyphs) {
    return { encoding, values: { glyphs: encode(scalars, mesh.glyphs.pointIds, 1, encoding) } };
  }
  const [triangles, lines, points] = PRIMITIVE_KINDS.map((kind) => {
    const { pointIds, cellIds, cornersEach } = mesh[kind];
    if (choice.association === 'cell') return encode(scalars, cellIds, cornersEach, encoding);
    const values = encode(scalars, pointIds, 1, encoding);
    if (choice.categories) keepCommonest(values, cornersEach);
    return values;
  });
  return { encoding, values: { triangles, lines, points } };
}

/**
 * The factor and the term that take a stored value to its place in a range, from 0 to 1. A range
 * without width puts its own value in the middle, and all others at the ends.
 */
export function rangeTransform(
  { offset, scale }: Encoding,
  { range, logScale, categories }: ArrayChoice & { range: Range },
): [number, number] {
  if (categories) return [1 / categories.length, 0.5 / categories.length];
  const min = logScale ? Math.log10(range[0]) : range[0];
  const width = (logScale ? Math.log10(range[1]) : range[1]) - min;
  if (Number.isNaN(width)) return [0, 0.5];
  if (width === 0) return [SHARPNESS / LARGEST_STORED, 0.5 + (SHARPNESS * (offset - min)) / scale];
  return [scale / LARGEST_STORED / width, (offset - min) / width];
}

function scalarsOf({ array, component, rgb, categories, logScale }: ArrayChoice): NumberArray {
  if (rgb) return packColors(array);
  const scalars = array.toScalars(component);
  if (categories) {
    const rounded = (value: number): number =>
      scalars instanceof Float32Array ? Math.fround(value) : value;
    const indices = new Map(categories.map(({ value }, index) => [rounded(value), index]));
    return new Float64Array(scalars).map((value) => indices.get(value) ?? NaN);
  }
  if (!logScale) return scalars;
  return new Float64Array(scalars).map((value) => Math.log10(Math.max(value, 0)));
}

/** One or two components are a grey. */
function packColors(array: DataArray): Float64Array {
  const { components } = array;
  const channels = array.toNumbers();
  const scale = array.type === 'uint8' ? 1 : 255;
  const bytes = new Uint8ClampedArray(3);
  return new Float64Array(array.tupleCount).map((_, i) => {
    for (let k = 0; k < 3; k++)
      bytes[k] = scale * channels[components * i + (components > 2 ? k : 0)];
    return bytes[0] | (bytes[1] << 8) | (bytes[2] << 16);
  });
}

function encodingOf(scalars: NumberArray, { array, component, logScale }: ArrayChoice): Encoding {
  const typical = typicalValue(scalars);
  // No two logarithms of doubles are this far apart.
  if (logScale) return { offset: typical ?? 0, scale: 1024 };
  const [min, max] = array.range(component);
  const offset = typical ?? (min || 0);
  return { offset, scale: Math.min(Math.max(max - offset, offset - min), Number.MAX_VALUE) || 1 };
}

/** The median of a sample. Unlike the middle of the range, a few fill values do not move it. */
function typicalValue(scalars: NumberArray): number | undefined {
  const count = Math.min(SAMPLES, scalars.length);
  const sample = Float64Array.from(
    { length: count },
    (_, i) => scalars[Math.floor(((i + 0.5) * scalars.length) / count)],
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

/** Categories have no values between them, so a primitive takes the one that most corners have. */
function keepCommonest(values: Float32Array, cornersEach: number): void {
  for (let at = 0; at < values.length; at += cornersEach) {
    const outvoted = cornersEach === 3 && values[at + 1] === values[at + 2];
    values.fill(values[outvoted ? at + 1 : at], at, at + cornersEach);
  }
}
