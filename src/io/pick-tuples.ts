import { type Allocate, bytesOf, isTypedArray, storageOf } from '../data/array-types.ts';
import { Attributes } from '../data/attributes.ts';
import type { ArrayValues } from '../data/data-array.ts';

/** The tuples at these indices, in that order, bit for bit. */
export function pickTuples<T extends ArrayValues>(
  values: T,
  components: number,
  picks: Int32Array,
  allocate: Allocate,
): T {
  if (!isTypedArray(values)) {
    return Array.from(picks).flatMap((pick) =>
      values.slice(pick * components, (pick + 1) * components),
    ) as readonly string[] as T;
  }
  const picked = allocate(storageOf(values), picks.length * components);
  const size = components * values.BYTES_PER_ELEMENT;
  const [from, to] = [bytesOf(values), bytesOf(picked)];
  for (let i = 0, at = 0; i < picks.length; i++) {
    for (let byte = picks[i] * size, end = byte + size; byte < end; byte++) to[at++] = from[byte];
  }
  return picked;
}

export function pickAttributes(
  attributes: Attributes,
  picks: Int32Array,
  allocate: Allocate,
): Attributes {
  const arrays = Array.from(attributes, (array) =>
    array.withValues(pickTuples(array.values, array.components, picks, allocate)),
  );
  const picked = new Attributes(attributes.association, picks.length, arrays);
  picked.copyRoles(attributes);
  return picked;
}
