import {
  bytesOf,
  type NumericType,
  type TypedArray,
  type ValueType,
} from '../../data/array-types.ts';
import { DataArray } from '../../data/data-array.ts';
import { quote } from '../../errors.ts';
import { concatenate, memorySource } from '../bytes/byte-source.ts';
import { Cursor, END } from '../bytes/cursor.ts';
import { decodeText, encodeText } from '../bytes/text.ts';
import { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { type Purpose, typeFor } from '../values/purpose.ts';
import { allocateRun, type ByteStream, rawStream } from '../values/read-binary.ts';
import { sizeOfType, unpackBits } from '../values/store-values.ts';
import { Base64Stream } from './base64-stream.ts';
import { countOf, refuseAttribute, wordOf } from './elements.ts';
import { keyNamed, TYPE_NAMES } from './names.ts';
import type { XmlElement } from './parse-xml.ts';
import { openPayload } from './payload.ts';
import type { VtkFile } from './vtk-file.ts';

/** About what a string costs beyond its characters. */
const STRING_BYTES = 32;

export interface ArrayHeader {
  readonly name: string;
  readonly type: ValueType;
  readonly components: number;
}

export function headerOf(file: InputFile, element: XmlElement): ArrayHeader {
  const type = keyNamed(TYPE_NAMES, wordOf(element, 'type'));
  const components = countOf(file, element, 'NumberOfComponents') || 1;
  if (components > LIMITS.components) {
    refuseAttribute(file, element, 'NumberOfComponents', `at most ${LIMITS.components}`);
  }
  return {
    name: element.attributes.get('Name') ?? '',
    type: type ?? refuseAttribute(file, element, 'type', 'a type such as Float32 or Int64'),
    components,
  };
}

/** @param tuples Default: as many as there are. */
export async function readDataArray(
  vtk: VtkFile,
  element: XmlElement,
  tuples?: number,
): Promise<DataArray> {
  const header = headerOf(vtk.file, element);
  const count = tuples === undefined ? undefined : tuples * header.components;
  const values =
    header.type === 'string'
      ? await readStrings(vtk, element, count)
      : await readNumbers(vtk, element, 'data', count);
  const componentNames = componentNamesOf(vtk.file, element, header.components);
  return vtk.file.build(
    () => new DataArray({ ...header, values, componentNames }),
    element.position,
  );
}

function componentNamesOf(
  file: InputFile,
  { attributes }: XmlElement,
  components: number,
): string[] | undefined {
  if (![...attributes.keys()].some((key) => key.startsWith('ComponentName'))) return undefined;
  file.reading.spend(STRING_BYTES * components, file.name);
  const names = new Array<string>(components).fill('');
  for (const [key, name] of attributes) {
    const index = Number(/^ComponentName(\d+)$/.exec(key)?.[1]);
    if (index < components) names[index] = name;
  }
  return names;
}

function labelOf({ attributes }: XmlElement): string {
  const name = attributes.get('Name');
  return name ? `the array ${quote(name)}` : 'the unnamed array';
}

async function readStrings(vtk: VtkFile, element: XmlElement, count?: number): Promise<string[]> {
  if (count === 0) return [];
  const bytes = (await readValues(vtk, element, 'uint8', 'uint8')) as Uint8Array;
  const strings: string[] = [];
  for (let start = 0; start < bytes.length && strings.length !== count; ) {
    const zero = bytes.indexOf(0, start);
    const end = zero < 0 ? bytes.length : zero;
    vtk.file.reading.spend(STRING_BYTES, vtk.file.name);
    if (end - start > LIMITS.stringBytes || strings.length >= LIMITS.strings) {
      vtk.file.fail(
        `${labelOf(element)} holds more text than the limit`,
        element.position,
        'too-large',
      );
    }
    strings.push(decodeText(bytes.subarray(start, end)));
    start = end + 1;
  }
  checkCount(vtk.file, element, strings.length, count);
  return strings;
}

/** @param count Default: as many as there are. */
export function readNumbers(
  vtk: VtkFile,
  element: XmlElement,
  purpose: Purpose,
  count?: number,
): Promise<TypedArray> {
  const { type } = headerOf(vtk.file, element);
  if (type === 'string' || (type === 'bit' && purpose !== 'data')) {
    return refuseAttribute(vtk.file, element, 'type', 'a numeric type');
  }
  return readValues(vtk, element, type, typeFor(purpose, type), count, purpose === 'ends');
}

async function readValues(
  vtk: VtkFile,
  element: XmlElement,
  from: NumericType,
  to: NumericType,
  wanted?: number,
  afterZero = false,
): Promise<TypedArray> {
  const { file } = vtk;
  const label = labelOf(element);
  const format =
    wordOf(element, 'format')?.toLowerCase() ?? (wordOf(element, 'offset') ? 'appended' : 'ascii');
  const empty = wanted === 0 || (format !== 'appended' && element.text.length === 0);
  if (format === 'ascii' || empty) {
    const [cursor, end] = textOf(file, element);
    const start = cursor.position;
    const { readAscii, skipWords } = await import('../values/read-ascii.ts');
    const count = wanted ?? (await skipWords(cursor, Infinity, end));
    cursor.position = start;
    const values = await readAscii(cursor, { label, type: to, count, end });
    if (count > 0 && cursor.skipSpace() !== END && cursor.position < end)
      warnOfSurplus(file, element, count);
    if (!afterZero) return values;
    const moved = allocateRun(file, { to, count, afterZero });
    bytesOf(moved).set(bytesOf(values));
    return moved;
  }
  const layout = await vtk.layout();
  const payload = openPayload(streamOf(vtk, element, format), layout, label);
  const run = { label, from, to, bigEndian: layout.bigEndian, afterZero };
  if (from === 'bit') {
    const count = wanted ?? 8 * payload.byteLength;
    checkCount(file, element, Math.min(8 * payload.byteLength, count), count);
    const packed = await payload.read({ ...run, count: Math.ceil(count / 8) });
    return unpackBits(packed as Uint8Array, file.allocate(Uint8Array, count));
  }
  const stored = Math.floor(payload.byteLength / sizeOfType(from));
  checkCount(file, element, stored, wanted);
  return payload.read({ ...run, count: wanted ?? stored });
}

function checkCount(file: InputFile, element: XmlElement, found: number, wanted = found): void {
  if (found > wanted) warnOfSurplus(file, element, wanted);
  if (found >= wanted) return;
  file.fail(`${labelOf(element)} has ${found} values, but needs ${wanted}`, element.position);
}

function warnOfSurplus(file: InputFile, element: XmlElement, count: number): void {
  file.warn(
    `${labelOf(element)} has more than its ${count} values; the rest are ignored`,
    element.position,
  );
}

/** A cursor at the element's text, and where that ends. Text that comments split is joined. */
function textOf(file: InputFile, { text, position }: XmlElement): [Cursor, number] {
  if (text.length <= 1) {
    const [start, end] = text[0] ?? [position, position];
    return [new Cursor(file, start), end];
  }
  const parts = text.flatMap(([start, end]) => [
    file.source.read(start, end - start),
    encodeText(' '),
  ]);
  const name = `${file.name}, in the array at byte ${position}`;
  const joined = new InputFile(memorySource(concatenate(parts)), { ...file.origin, name }, [0, 0]);
  return [new Cursor(joined, 0), joined.size];
}

function streamOf({ file, appended }: VtkFile, element: XmlElement, format: string): ByteStream {
  if (format === 'binary') {
    const [cursor, end] = textOf(file, element);
    return new Base64Stream(cursor.file, cursor.position, end);
  }
  if (format !== 'appended') refuseAttribute(file, element, 'format', 'ascii, binary or appended');
  if (!appended)
    return file.fail(
      `${labelOf(element)} is appended, but the file has no AppendedData`,
      element.position,
    );
  const offset =
    countOf(file, element, 'offset') ?? refuseAttribute(file, element, 'offset', 'a number');
  const start = Math.min(appended.start + offset, file.size);
  const encoding = wordOf(appended.element, 'encoding')?.toLowerCase() ?? 'base64';
  if (encoding === 'raw') return rawStream(new Cursor(file, start));
  if (encoding === 'base64') return new Base64Stream(file, start, file.size);
  return refuseAttribute(file, appended.element, 'encoding', 'raw or base64');
}
