import type { ValueType } from '../../data/array-types.ts';
import type { Association, Role } from '../../data/attributes.ts';
import type { ArrayValues } from '../../data/data-array.ts';
import { quote } from '../../errors.ts';
import { LIMITS } from '../limits.ts';
import type { LegacyInput } from './legacy-input.ts';
import { unescapeText } from './names.ts';

/** The POINT_DATA or CELL_DATA that arrays belong to, or the dataset as a whole. */
export interface Section {
  readonly association: Association;
  readonly tuples: number;
}

export interface LegacyArray extends Section {
  readonly name: string;
  readonly type: ValueType;
  readonly components: number;
  readonly role?: Role;
  /** Whether it is part of a FIELD, where it gives its own number of tuples. */
  readonly inField?: boolean;
  readonly position: number;
  componentNames?: string[];
  /** None if the array was skipped. */
  values?: ArrayValues;
}

/** The attributes whose line is `KEYWORD name type`. */
const FIXED = new Map<string, readonly [components: number, role?: Role]>([
  ['VECTORS', [3, 'vectors']],
  ['NORMALS', [3, 'normals']],
  ['TENSORS', [9, 'tensors']],
  ['TENSORS6', [6, 'tensors']],
  ['GLOBAL_IDS', [1]],
  ['PEDIGREE_IDS', [1]],
  ['EDGE_FLAGS', [1]],
]);

const OTHERS = ['SCALARS', 'COLOR_SCALARS', 'TEXTURE_COORDINATES', 'LOOKUP_TABLE'];

export function isAttributeKeyword(keyword: string): boolean {
  return FIXED.has(keyword) || OTHERS.includes(keyword);
}

function labelOf(name: string): string {
  return `the array ${quote(name)}`;
}

function readComponents(input: LegacyInput, label: string): number {
  const what = `components of ${label}`;
  return input.count(what, LIMITS.components) || input.refuse(`1 or more ${what}`);
}

async function fill(input: LegacyInput, array: LegacyArray): Promise<LegacyArray> {
  const { name, type, components, tuples, association } = array;
  const skip = input.outlineOnly || (association !== 'field' && !input.file.wants(name));
  const count = tuples * components;
  array.values = await input.values({ label: labelOf(name), type, count, purpose: 'data', skip });
  array.componentNames = input.metadata(components);
  return array;
}

/** Parses what follows an attribute's keyword. A lookup table gives no array. */
export async function parseAttribute(
  input: LegacyInput,
  keyword: string,
  section: Section,
): Promise<LegacyArray | undefined> {
  const position = input.wordStart;
  const name = input.expect(`a name after ${keyword}`, unescapeText);
  const label = labelOf(name);
  const known = { ...section, name, position };
  const colorType = input.binary ? 'uint8' : 'float32';
  const fixed = FIXED.get(keyword);
  if (fixed)
    return fill(input, { ...known, type: input.type(label), components: fixed[0], role: fixed[1] });
  if (keyword === 'LOOKUP_TABLE') {
    const count = 4 * input.count(`colours in the table ${quote(name)}`);
    await input.values({
      label: `the table ${quote(name)}`,
      type: colorType,
      count,
      purpose: 'data',
      skip: true,
    });
    return undefined;
  }
  if (keyword === 'SCALARS') {
    const type = input.type(label);
    return fill(input, {
      ...known,
      type,
      components: parseScalarsLine(input, label),
      role: 'scalars',
    });
  }
  const components = readComponents(input, label);
  if (keyword === 'TEXTURE_COORDINATES') {
    return fill(input, { ...known, components, type: input.type(label), role: 'textureCoords' });
  }
  const colors = await fill(input, { ...known, components, type: colorType, role: 'scalars' });
  if (!(colors.values instanceof Float32Array)) return { ...colors, type: 'uint8' };
  const bytes = input.file.allocate(Uint8Array, colors.values.length);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = Math.min(Math.max(255 * colors.values[i] + 0.5, 0), 255);
  }
  return { ...colors, type: 'uint8', values: bytes };
}

/** After the type come an optional number of components, and then the name of a lookup table. */
function parseScalarsLine(input: LegacyInput, label: string): number {
  const start = input.position;
  let counted = /^\d+$/.test(input.wordOnLine());
  if (!counted && !input.binary) {
    input.position = start;
    counted = /^\d+$/.test(input.word()) && input.acceptKeyword('LOOKUP_TABLE');
  }
  input.position = start;
  const components = counted ? readComponents(input, label) : 1;
  if (input.acceptKeyword('LOOKUP_TABLE')) input.wordOnLine();
  else input.file.warn(`${label} has no LOOKUP_TABLE line`, start);
  return components;
}

/** Parses what follows the keyword FIELD. */
export async function parseField(
  input: LegacyInput,
  association: Association,
): Promise<LegacyArray[]> {
  input.expect('a name after FIELD', String);
  const count = input.count('arrays in the field');
  const arrays: LegacyArray[] = [];
  for (let index = 0; index < count; index++) {
    const name = input.expect(
      `the name of array ${index + 1} of ${count} in the field`,
      unescapeText,
    );
    if (name === 'NULL_ARRAY') continue;
    const position = input.wordStart;
    const label = labelOf(name);
    const components = readComponents(input, label);
    const tuples = input.count(`tuples in ${label}`);
    arrays.push(
      await fill(input, {
        association,
        name,
        components,
        tuples,
        type: input.type(label),
        position,
        inField: true,
      }),
    );
  }
  return arrays;
}
