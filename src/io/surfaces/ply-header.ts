import type { NumericType } from '../../data/array-types.ts';
import { quote } from '../../errors.ts';
import { Cursor, END } from '../bytes/cursor.ts';
import type { InputFile } from '../input-file.ts';

export type PlyType = Exclude<NumericType, 'bit' | 'int64' | 'uint64'>;

export const PLY_TYPE_NAMES: Readonly<Record<PlyType, string>> = {
  int8: 'char',
  uint8: 'uchar',
  int16: 'short',
  uint16: 'ushort',
  int32: 'int',
  uint32: 'uint',
  float32: 'float',
  float64: 'double',
};

export interface PlyProperty {
  readonly name: string;
  readonly type: PlyType;
  /** Of a list: the type of its length. */
  readonly lengthType?: PlyType;
}

export interface PlyElement {
  /** In lower case. */
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
const MOST_PROPERTIES = 2 ** 12;

export interface PlyHeader {
  readonly encoding: (typeof ENCODINGS)[number];
  readonly elements: readonly PlyElement[];
  readonly dataStart: number;
}

export function parsePlyHeader(file: InputFile): PlyHeader {
  const cursor = new Cursor(file);
  const elements: PlyElement[] = [];
  let encoding: PlyHeader['encoding'] | undefined;
  cursor.word();
  const lineEnd = cursor.accept('\r') && !cursor.accept('\n') ? '\r' : '\n';
  for (let properties = 0; cursor.skipSpace() !== END; ) {
    const position = cursor.position;
    const keyword = cursor.word().toLowerCase();
    if (keyword === 'end_header') {
      // Binary data may start with any byte, so the line ends only the way that the first one did.
      if (cursor.skipTo(lineEnd.charCodeAt(0))) cursor.next();
      return {
        encoding: encoding ?? file.fail('expected a format line in the header', position),
        elements,
        dataStart: cursor.position,
      };
    }
    const line = cursor.line().trim();
    const words = line.split(/\s+/);
    const refuse = (expected: string): never =>
      file.fail(`expected ${expected}, but found ${quote(`${keyword} ${line}`)}`, position);
    const typeOf = (word = ''): PlyType =>
      (Object.keys(PLY_TYPE_NAMES) as PlyType[]).find((type) =>
        [type, PLY_TYPE_NAMES[type]].includes(word.toLowerCase()),
      ) ?? refuse('a type such as float or uchar');
    if (keyword === 'format') {
      encoding =
        ENCODINGS.find((name) => name === words[0].toLowerCase()) ??
        refuse(`the format ${ENCODINGS.join(' or ')}`);
    } else if (keyword === 'element') {
      if (!/^\d{1,15}$/.test(words[1] ?? '')) refuse('the name and count of an element');
      elements.push({ name: words[0].toLowerCase(), count: Number(words[1]), properties: [] });
    } else if (keyword === 'property') {
      if (++properties > MOST_PROPERTIES) refuse(`at most ${MOST_PROPERTIES} properties`);
      const lengthType =
        words[0].toLowerCase() === 'list' ? typeOf(words.splice(0, 2)[1]) : undefined;
      const name = words.slice(1).join(' ') || refuse('the type and name of a property');
      (elements.at(-1) ?? refuse('an element before its properties')).properties.push({
        name,
        type: typeOf(words[0]),
        lengthType,
      });
    } else if (!/^[a-z]/.test(keyword)) refuse('"end_header"');
  }
  return file.fail('expected "end_header", but the file ends; it may be cut short', file.size);
}
