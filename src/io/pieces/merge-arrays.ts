import {
  type Allocate,
  bytesOf,
  isTypedArray,
  STORAGE,
  type TypedArray,
} from '../../data/array-types.ts';
import type { Attributes } from '../../data/attributes.ts';
import { DataArray } from '../../data/data-array.ts';
import { quote } from '../../errors.ts';

/** Where merging gets its memory, and where it reports what it has to leave out. */
export interface MergeContext {
  readonly allocate: Allocate;
  warn(message: string): void;
}

/** Calls `copy` for each run of tuples that goes from a piece to the whole. */
export type Placement = (
  copy: (piece: number, from: number, to: number, count: number) => void,
) => void;

/** Each piece's tuples follow those of the one before. */
export function endToEnd(counts: readonly number[]): Placement {
  return (copy) => {
    let to = 0;
    for (const [piece, count] of counts.entries()) {
      copy(piece, 0, to, count);
      to += count;
    }
  };
}

/** One array of `tuples` from its namesakes. Numbers of different types become doubles. */
export function mergeArray(
  parts: readonly DataArray[],
  tuples: number,
  place: Placement,
  allocate: Allocate,
): DataArray {
  const [{ name, components, componentNames, type: firstType }] = parts;
  const alike = parts.every(({ type }) => type === firstType);
  const type = alike ? firstType : 'float64';
  if (type === 'string') {
    const strings = new Array<string>(tuples * components).fill('');
    place((piece, from, to, count) => {
      const texts = parts[piece].values as readonly string[];
      for (let i = 0; i < count * components; i++)
        strings[to * components + i] = texts[from * components + i];
    });
    return parts[0].withValues(strings);
  }
  const values = allocate(STORAGE[type], tuples * components);
  const size = components * values.BYTES_PER_ELEMENT;
  const target = bytesOf(values);
  const sources = parts.map((part) =>
    bytesOf(alike ? (part.values as TypedArray) : new Float64Array(part.toNumbers())),
  );
  place((piece, from, to, count) =>
    target.set(sources[piece].subarray(from * size, (from + count) * size), to * size),
  );
  return new DataArray({ name, values, components, componentNames, type });
}

/** Fills `whole` with the arrays that every piece has. */
export function mergeAttributes(
  pieces: readonly Attributes[],
  whole: Attributes,
  tuples: number,
  place: Placement,
  context: MergeContext,
): void {
  for (const name of new Set(pieces.flatMap(({ names }) => names))) {
    const parts = pieces.flatMap((piece) => piece.get(name) ?? []);
    const fits = ({ components, values }: DataArray): boolean =>
      components === parts[0].components && isTypedArray(values) === isTypedArray(parts[0].values);
    if (parts.length === pieces.length && parts.every(fits))
      whole.add(mergeArray(parts, tuples, place, context.allocate));
    else
      context.warn(
        `the ${whole.association} array ${quote(name)} is left out, because not every piece has it in the same shape`,
      );
  }
  if (pieces.length > 0) whole.copyRoles(pieces[0]);
}
