import type { InputFile } from '../input-file.ts';
import { sizeOfType } from '../values/store-values.ts';
import type { PlyHeader, PlyType } from './ply-header.ts';
import { TextLines } from './text-lines.ts';

/** The numbers after a PLY header, one by one. */
export interface PlyValues {
  readonly position: number;
  /** Whether enough has been read to be worth a `report`. */
  readonly hasProgress: boolean;
  /** The fewest bytes that a value can take. */
  leastBytes(type: PlyType): number;
  /** @param what What an error calls the value. */
  next(type: PlyType, what: string): number;
  report(): Promise<void>;
}

const WINDOW_BYTES = 2 ** 20;

class TextValues extends TextLines implements PlyValues {
  leastBytes(): number {
    return 2;
  }

  next(_: PlyType, what: string): number {
    this.nextWord();
    return this.number(what);
  }
}

class BinaryValues implements PlyValues {
  readonly #file: InputFile;
  readonly #little: boolean;
  #view: DataView = new DataView(new ArrayBuffer(0));
  #windowStart: number;
  #at = 0;
  #unreported = 0;

  constructor(file: InputFile, position: number, littleEndian: boolean) {
    this.#file = file;
    this.#windowStart = position;
    this.#little = littleEndian;
  }

  get position(): number {
    return this.#windowStart + this.#at;
  }

  get hasProgress(): boolean {
    return this.#unreported > 0;
  }

  leastBytes(type: PlyType): number {
    return sizeOfType(type);
  }

  next(type: PlyType, what: string): number {
    const size = sizeOfType(type);
    if (this.#at + size > this.#view.byteLength) this.#slide(size, what);
    const view = this.#view;
    const at = this.#at;
    this.#at += size;
    switch (type) {
      case 'float32':
        return view.getFloat32(at, this.#little);
      case 'float64':
        return view.getFloat64(at, this.#little);
      case 'int32':
        return view.getInt32(at, this.#little);
      case 'uint32':
        return view.getUint32(at, this.#little);
      case 'int16':
        return view.getInt16(at, this.#little);
      case 'uint16':
        return view.getUint16(at, this.#little);
      case 'int8':
        return view.getInt8(at);
      case 'uint8':
        return view.getUint8(at);
    }
  }

  report(): Promise<void> {
    const bytes = this.#unreported;
    this.#unreported = 0;
    return this.#file.advance(bytes);
  }

  #slide(needed: number, what: string): void {
    this.#unreported += this.#at;
    this.#windowStart = this.position;
    this.#at = 0;
    const { buffer, byteOffset, length } = this.#file.source.read(this.#windowStart, WINDOW_BYTES);
    this.#view = new DataView(buffer, byteOffset, length);
    if (length < needed)
      this.#file.fail(`expected ${what}, but the file ends; it may be cut short`, this.position);
  }
}

export function plyValues(file: InputFile, { encoding, dataStart }: PlyHeader): PlyValues {
  if (encoding === 'ascii') return new TextValues(file, dataStart);
  return new BinaryValues(file, dataStart, encoding === 'binary_little_endian');
}
