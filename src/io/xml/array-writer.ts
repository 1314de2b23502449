import { loadDeflate } from '#io-platform';
import { bytesOf, isTypedArray, type TypedArray } from '../../data/array-types.ts';
import type { DataArray } from '../../data/data-array.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { concatenate } from '../bytes/byte-source.ts';
import { encodeText } from '../bytes/text.ts';
import type { Chunks } from '../output/chunks.ts';
import { formatNumbers, packBits } from '../output/format-numbers.ts';
import type { WriteOptions } from '../write-options.ts';
import { BASE64_DIGITS } from './base64-stream.ts';
import { endTag, tag, XML_DECLARATION, type XmlAttributes } from './markup.ts';
import { TYPE_NAMES } from './names.ts';

const BLOCK_BYTES = 2 ** 17;
/** On simulation data, higher levels take several times as long to save a few per cent. */
const ZLIB_LEVEL = 2;

type Compress = (bytes: Uint8Array) => Uint8Array;

/** What describes an array, in a dataset's file and in a parallel index alike. */
export function arrayAttributes({
  type,
  name,
  components,
  componentNames = [],
}: DataArray): XmlAttributes {
  return {
    type: TYPE_NAMES[type],
    Name: name,
    NumberOfComponents: components > 1 ? components : undefined,
    ...Object.fromEntries(
      componentNames.map((text, i) => [`ComponentName${i}`, text || undefined]),
    ),
  };
}

/** Writes the arrays of one file, and holds back those that go after its markup. */
export class ArrayWriter {
  readonly #encoding: WriteOptions['encoding'];
  readonly #compress: Compress | undefined;
  readonly #appended: Uint8Array[][] = [];
  #offset = 0;

  static async create({
    encoding = 'binary',
    compression = 'zlib',
  }: WriteOptions): Promise<ArrayWriter> {
    if (encoding === 'ascii' || compression === 'none') return new ArrayWriter(encoding);
    const deflate = await loadDeflate();
    return new ArrayWriter(encoding, (bytes) => deflate(bytes, ZLIB_LEVEL));
  }

  constructor(encoding: WriteOptions['encoding'], compress?: Compress) {
    this.#encoding = encoding;
    this.#compress = compress;
  }

  /** A whole file around `body`, which calls `array` as it goes. */
  *file(type: string, body: Chunks): Chunks {
    yield XML_DECLARATION;
    yield tag(0, 'VTKFile', {
      type,
      // Earlier versions make VTK renumber higher-order hexahedra and ghost levels.
      version: '2.2',
      byte_order: 'LittleEndian',
      header_type: 'UInt64',
      compressor: this.#compress && 'vtkZLibDataCompressor',
    });
    yield* body;
    if (this.#appended.length > 0) {
      yield `${tag(1, 'AppendedData', { encoding: 'raw' })}_`;
      for (const parts of this.#appended) yield* parts;
      yield `\n${endTag(1, 'AppendedData')}`;
    }
    yield endTag(0, 'VTKFile');
  }

  *array(depth: number, array: DataArray, extra?: XmlAttributes): Chunks {
    const name = array.type === 'string' ? 'Array' : 'DataArray';
    const attributes = { ...arrayAttributes(array), ...extra };
    const values = storedValues(array);
    if (this.#encoding === 'ascii') {
      yield tag(depth, name, { ...attributes, format: 'ascii' });
      yield* formatNumbers(values);
      yield endTag(depth, name);
      return;
    }
    const [header, ...blocks] = this.#payload(
      array.type === 'bit' ? packBits(bytesOf(values)) : bytesOf(values),
    );
    if (this.#encoding === 'binary') {
      yield tag(depth, name, { ...attributes, format: 'appended', offset: this.#offset }, '/>');
      this.#appended.push([header, ...blocks]);
      this.#offset += blocks.reduce((sum, block) => sum + block.length, header.length);
      return;
    }
    yield tag(depth, name, { ...attributes, format: 'binary' });
    // VTK encodes a header of block sizes apart from the blocks, and a plain one with its data.
    if (this.#compress) yield toBase64(header);
    yield toBase64(concatenate(this.#compress ? blocks : [header, ...blocks]));
    yield `\n${endTag(depth, name)}`;
  }

  /** The header, and then the data. */
  #payload(bytes: Uint8Array): Uint8Array[] {
    const header = (sizes: number[]): Uint8Array => bytesOf(BigUint64Array.from(sizes, BigInt));
    const compress = this.#compress;
    if (!compress) return [header([bytes.length]), bytes];
    const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK_BYTES) }, (_, block) =>
      compress(bytes.subarray(block * BLOCK_BYTES, (block + 1) * BLOCK_BYTES)),
    );
    const sizes = blocks.map((block) => block.length);
    return [header([blocks.length, BLOCK_BYTES, bytes.length % BLOCK_BYTES, ...sizes]), ...blocks];
  }
}

/** Strings are stored as their bytes, each with a zero after it. */
function storedValues({ name, values }: DataArray): TypedArray {
  if (isTypedArray(values)) return values;
  if (values.some((text) => text.includes('\0'))) {
    throw new CellwrightError(
      'bad-data',
      `A string in the array ${quote(name)} has a zero character, which VTK XML cannot hold`,
    );
  }
  return new Int8Array(concatenate(values.map((text) => encodeText(`${text}\0`))).buffer);
}

function toBase64(bytes: Uint8Array): Uint8Array {
  const digits = encodeText(BASE64_DIGITS);
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, at = 0; i < bytes.length; i += 3) {
    const bits = (bytes[i] << 16) | ((bytes[i + 1] ?? 0) << 8) | (bytes[i + 2] ?? 0);
    for (let shift = 18; shift >= 0; shift -= 6) text[at++] = digits[(bits >> shift) & 63];
  }
  return text.fill('='.charCodeAt(0), Math.ceil((4 * bytes.length) / 3));
}
