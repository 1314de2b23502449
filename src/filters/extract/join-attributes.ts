import { isTypedArray, storageOf, type TypedArray } from '../../data/array-types.ts';
import { Attributes } from '../../data/attributes.ts';
import { DEGREES_ARRAY, WEIGHTS_ARRAY } from '../../data/cell-source.ts';
import { DataArray } from '../../data/data-array.ts';
import { GHOST_ARRAY, ghostsOf } from '../../data/ghosts.ts';
import { namesakeIn } from '../../data/summarize-blocks.ts';
import type { Executor } from '../../parallel/executor.ts';

/** One array after another, by default in the type of the first. */
export function concatenate<T extends TypedArray>(
  { allocate }: Executor,
  parts: readonly T[],
  type = storageOf(parts[0]),
): T {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const joined = allocate(type, length);
  let at = 0;
  for (const part of parts) {
    joined.set(part as never, at);
    at += part.length;
  }
  return joined;
}

function joinArrays(executor: Executor, parts: DataArray[]): DataArray {
  const [first] = parts;
  const lists = parts.map(({ values }) => values);
  if (!lists.every(isTypedArray)) return first.withValues(lists.flat() as string[]);
  if (parts.every(({ type }) => type === first.type)) {
    return first.withValues(concatenate(executor, lists));
  }
  const numbers = parts.map((part) => part.toNumbers());
  const { name, components, componentNames } = first;
  const values = concatenate(executor, numbers, Float64Array);
  return new DataArray({ name, components, componentNames, values });
}

/** Arrays that are part of the cells' shape, and the value that is as good as not having them. */
const NEUTRAL_VALUES = [
  [DEGREES_ARRAY, 0],
  [WEIGHTS_ARRAY, 1],
] as const;

/**
 * The arrays that all parts have, end to end; as doubles where their types differ. A part without
 * tuples has no say, unless all are so, and no part loses its ghosts, degrees or weights.
 */
export function joinAttributes(
  executor: Executor,
  parts: Attributes[],
  counts: number[],
): Attributes | undefined {
  const filled = parts.filter((_, i) => counts[i] > 0);
  const voters = filled.length > 0 ? filled : parts;
  if (voters.length === 0) return undefined;
  const joined = new Attributes(voters[0].association);
  for (const array of voters[0]) {
    const namesakes = voters.flatMap((other) => namesakeIn(other, array) ?? []);
    if (namesakes.length === voters.length) joined.add(joinArrays(executor, namesakes));
  }
  for (const [name, neutral] of NEUTRAL_VALUES) {
    const array = voters.find((part) => part.has(name))?.get(name);
    if (!array || array.type === 'string' || joined.has(name)) continue;
    const { components } = array;
    const lists = parts.map(
      (part, i) =>
        namesakeIn(part, array)?.toNumbers() ??
        new Uint8Array(components * counts[i]).fill(neutral),
    );
    joined.add({ name, components, values: concatenate(executor, lists, Float64Array) });
  }
  const ghosts = parts.map(ghostsOf);
  if (ghosts.some(Boolean)) {
    const bits = ghosts.map((part, i) => part ?? new Uint8Array(counts[i]));
    joined.set(GHOST_ARRAY, concatenate(executor, bits));
  }
  for (const part of voters.toReversed()) joined.copyRoles(part);
  return joined;
}
