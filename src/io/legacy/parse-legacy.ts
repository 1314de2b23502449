import type { FloatArray, ValueType } from '../../data/array-types.ts';
import type { Vec3 } from '../../data/bounds.ts';
import type { DataObject } from '../../data/data-object.ts';
import type { Extent } from '../../data/lattice.ts';
import { quote } from '../../errors.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { parseNumber } from '../values/parse-number.ts';
import { keyNamed } from '../xml/names.ts';
import { LegacyInput } from './legacy-input.ts';
import { AXIS_NAMES, KIND_NAMES, POLY_LIST_NAMES } from './names.ts';
import {
  isAttributeKeyword,
  type LegacyArray,
  parseAttribute,
  parseField,
  type Section,
} from './parse-arrays.ts';
import { type CellList, parseCellList } from './parse-cells.ts';

export interface Coordinates {
  readonly count: number;
  readonly type: ValueType;
  /** None if they were skipped. */
  readonly values: FloatArray | undefined;
}

/** Everything in a legacy file, before it is checked as a whole. */
export interface LegacyContents {
  kind: DataObject['kind'];
  readonly version: number;
  /** Of a multi-block. An empty block has no contents. */
  blocks?: { name?: string; contents?: LegacyContents }[];
  extent?: Extent;
  origin?: Vec3;
  spacing?: Vec3;
  direction?: number[];
  cellTypes?: Uint8Array;
  /** By keyword: the points, and the axes of a rectilinear grid. */
  readonly coordinates: Map<string, Coordinates>;
  /** By keyword. */
  readonly cellLists: Map<string, CellList>;
  readonly arrays: LegacyArray[];
}

/** @param outlineOnly Whether to skip the bulk data. */
export async function parseLegacy(file: InputFile, outlineOnly: boolean): Promise<LegacyContents> {
  const input = new LegacyInput(file);
  input.outlineOnly = outlineOnly;
  return parseObject(input, 0);
}

/** Other kinds that VTK writes, and what they are read as. */
const OTHER_KINDS = new Map<string, DataObject['kind']>([
  ['MULTIBLOCK', 'multiblock'],
  ['MULTIPIECE', 'multiblock'],
  ['PARTITIONED', 'multiblock'],
  ['PARTITIONED_COLLECTION', 'multiblock'],
  ['TABLE', 'field'],
]);

/** Parses a whole file, or one that is nested in a multi-block `depth` levels down. */
async function parseObject(input: LegacyInput, depth: number): Promise<LegacyContents> {
  const { file } = input;
  const contents: LegacyContents = {
    kind: 'field',
    version: parseHeader(input),
    coordinates: new Map(),
    cellLists: new Map(),
    arrays: [],
  };
  let section: Section = { association: 'field', tuples: 0 };
  let keyword = input.keyword();
  if (keyword !== 'DATASET' && keyword !== 'FIELD') input.refuse('DATASET or FIELD');
  for (; keyword !== (depth > 0 ? 'ENDCHILD' : ''); keyword = input.keyword()) {
    if (keyword === '') input.refuse('ENDCHILD');
    if (keyword === 'DATASET' && contents.kind === 'field') {
      const kinds = `one of ${Object.values(KIND_NAMES).join(', ')}`;
      contents.kind = input.expect(
        kinds,
        (word) => keyNamed(KIND_NAMES, word) ?? OTHER_KINDS.get(word.toUpperCase()),
      );
    } else if (keyword === 'CHILDREN' && contents.kind === 'multiblock') {
      contents.blocks = await parseChildren(input, depth);
    } else if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      const association = keyword === 'POINT_DATA' ? 'point' : 'cell';
      section = { association, tuples: input.count(`${association}s after ${keyword}`) };
    } else if (keyword === 'ROW_DATA') {
      // The rows of a table end up as field data, like all arrays of an object without points.
      section = { association: 'point', tuples: input.count('rows') };
    } else if (keyword === 'FIELD') {
      for (const array of await parseField(input, section.association)) contents.arrays.push(array);
    } else if (isAttributeKeyword(keyword) && section.association !== 'field') {
      const array = await parseAttribute(input, keyword, section);
      if (array) contents.arrays.push(array);
    } else if (keyword[0] === '#') input.line();
    else if (!(await parseGeometry(input, keyword, contents))) skipSurplus(input, keyword, section);
    await file.advance(0);
  }
  return contents;
}

async function parseChildren(input: LegacyInput, depth: number): Promise<LegacyContents['blocks']> {
  if (depth >= LIMITS.nesting)
    input.file.fail(
      `blocks are nested past the limit of ${LIMITS.nesting} levels`,
      input.wordStart,
      'too-large',
    );
  const { binary } = input;
  const blocks: LegacyContents['blocks'] = [];
  for (let left = input.count('children', LIMITS.blocks); left > 0; left--) {
    if (input.keyword() !== 'CHILD') input.refuse('CHILD');
    const name = /^[^[]*\[(.*)]/.exec(input.line())?.[1];
    blocks.push({
      name,
      contents: input.acceptKeyword('ENDCHILD') ? undefined : await parseObject(input, depth + 1),
    });
  }
  input.binary = binary;
  return blocks;
}

/** The version, which it gives, a title that may be empty or missing, and then ASCII or BINARY. */
function parseHeader(input: LegacyInput): number {
  input.skipSpace();
  const version = Number(/\d+/.exec(input.line()) ?? 0);
  const titleStart = input.position;
  const title = input.line();
  if (/^\s*(ascii|binary)\s*$/i.test(title) && !/^(ascii|binary)$/i.test(input.peekWord())) {
    input.position = titleStart;
    input.file.warn('the title line is missing', titleStart);
  }
  const encoding = input.keyword();
  if (encoding !== 'ASCII' && encoding !== 'BINARY') input.refuse('ASCII or BINARY');
  input.binary = encoding === 'BINARY';
  return version;
}

/** Gives false for a keyword that is not part of the geometry. */
async function parseGeometry(
  input: LegacyInput,
  keyword: string,
  contents: LegacyContents,
): Promise<boolean> {
  const skip = input.outlineOnly;
  if (keyword === 'POINTS' || AXIS_NAMES.some((name) => name === keyword)) {
    const components = keyword === 'POINTS' ? 3 : 1;
    const count = input.count(keyword);
    const type = input.type(keyword);
    const values = await input.values({
      label: keyword,
      type,
      count: components * count,
      purpose: 'coordinates',
      skip: skip && keyword === 'POINTS',
    });
    input.metadata(components);
    contents.coordinates.set(keyword, { count, type, values: values as FloatArray | undefined });
  } else if (keyword === 'CELLS' || POLY_LIST_NAMES.some((name) => name === keyword)) {
    contents.cellLists.set(keyword, await parseCellList(input, keyword));
  } else if (keyword === 'CELL_TYPES') {
    const count = input.count(keyword);
    const types = await input.values({
      label: keyword,
      type: 'int32',
      count,
      purpose: 'cellTypes',
      skip,
    });
    contents.cellTypes = types as Uint8Array | undefined;
  } else if (keyword === 'DIMENSIONS') {
    const last = (): number => input.count('points along each of three axes', 2 ** 31) - 1;
    contents.extent = [0, last(), 0, last(), 0, last()];
  } else if (keyword === 'EXTENT') contents.extent = input.numbers(6, keyword) as unknown as Extent;
  else if (keyword === 'ORIGIN') contents.origin = input.numbers(3, keyword) as unknown as Vec3;
  else if (keyword === 'DIRECTION') contents.direction = input.numbers(9, keyword);
  else if (keyword === 'SPACING' || keyword === 'ASPECT_RATIO') {
    contents.spacing = input.numbers(3, keyword) as unknown as Vec3;
  } else return false;
  return true;
}

/** Numbers past the end of an array are dropped, as is an end-of-file mark. Any other word is an error. */
function skipSurplus(input: LegacyInput, keyword: string, section: Section): void {
  if (Array.from(keyword).every((letter) => letter < ' ')) return;
  if (section.association === 'field' || input.binary || parseNumber(keyword) === undefined) {
    input.refuse(
      section.association === 'field'
        ? 'a keyword such as POINTS, CELLS or POINT_DATA'
        : 'a keyword such as SCALARS, VECTORS or FIELD',
    );
  }
  input.file.warn(
    `numbers from ${quote(keyword)} on are past the end of an array, and are ignored`,
    input.wordStart,
  );
  while (parseNumber(input.keyword()) !== undefined);
  input.position = input.wordStart;
}
