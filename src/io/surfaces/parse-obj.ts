import { isSpace } from '../bytes/text.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { ListBuilder, NumberList } from './number-list.ts';
import { TextLines } from './text-lines.ts';

const [COMMENT, SLASH, BACKSLASH, MINUS, ZERO] = Array.from('#/\\-0', (text) => text.charCodeAt(0));

/** The points, lines or faces of a file. */
export class ObjElements extends ListBuilder {
  /** For each corner, the index of its texture coordinates and of its normal, or -1. */
  readonly textureIds: NumberList;
  readonly normalIds: NumberList;
  /** For each element. */
  readonly groups: NumberList;
  readonly materials: NumberList;

  constructor(file: InputFile) {
    super(file);
    this.textureIds = new NumberList(file);
    this.normalIds = new NumberList(file);
    this.groups = new NumberList(file);
    this.materials = new NumberList(file);
  }
}

export class ObjParser {
  readonly positions: NumberList;
  readonly colors: NumberList;
  readonly textureCoords: NumberList;
  readonly normals: NumberList;
  /** The points, the lines and the faces. */
  readonly elements: readonly ObjElements[];
  readonly materials = new Map<string, number>();
  readonly #text: TextLines;
  readonly #numbers = new Float64Array(7);
  #group = -1;
  #material = -1;

  constructor(file: InputFile) {
    this.#text = new TextLines(file);
    this.positions = new NumberList(file);
    this.colors = new NumberList(file);
    this.textureCoords = new NumberList(file);
    this.normals = new NumberList(file);
    this.elements = Array.from({ length: 3 }, () => new ObjElements(file));
  }

  async parse(): Promise<void> {
    const text = this.#text;
    while (text.nextWord()) {
      if (text.accept('v')) {
        // Three more numbers are a colour. One more is a weight, which only curves use.
        const count = this.#readNumbers(this.positions, 3, 3, 'a coordinate of a vertex');
        for (let i = 3; i < 6 && count >= 6; i++) this.colors.push(this.#numbers[i]);
      } else if (text.accept('f')) this.#readElement(2);
      else if (text.accept('vn')) this.#readNumbers(this.normals, 3, 3, 'a component of a normal');
      else if (text.accept('vt'))
        this.#readNumbers(this.textureCoords, 1, 2, 'a texture coordinate');
      else if (text.accept('l')) this.#readElement(1);
      else if (text.accept('p')) this.#readElement(0);
      else if (text.accept('g')) this.#group++;
      else if (text.accept('usemtl')) {
        const name = text.restOfLine();
        if (this.materials.size >= LIMITS.blocks)
          text.file.fail(
            `a model has at most ${LIMITS.blocks} materials`,
            text.position,
            'too-large',
          );
        this.#material = this.materials.get(name) ?? this.materials.size;
        this.materials.set(name, this.#material);
      } else if (text.accept('surf') || text.accept('curv'))
        text.file.warn('free-form curves and surfaces are not read');
      text.skipLine();
      if (text.hasProgress) await text.report();
    }
  }

  /** Moves to the statement's next word, which a backslash may have put on the next line. */
  #nextWord(): boolean {
    const text = this.#text;
    while (text.nextOnLine() && text.bytes[text.at] === BACKSLASH) {
      text.skipLine();
      text.nextWord();
    }
    return text.nextOnLine() && text.bytes[text.at] !== COMMENT;
  }

  /** Reads `least` numbers or more, keeps `kept` of them, and gives how many there were. */
  #readNumbers(list: NumberList, least: number, kept: number, what: string): number {
    let count = 0;
    while (count < this.#numbers.length && (this.#nextWord() || count < least))
      this.#numbers[count++] = this.#text.number(what);
    for (let i = 0; i < kept; i++) list.push(i < count ? this.#numbers[i] : 0);
    return count;
  }

  #readElement(dimension: 0 | 1 | 2): void {
    const text = this.#text;
    const elements = this.elements[dimension];
    for (let corners = 0; this.#nextWord() || corners <= dimension; corners++) {
      elements.ids.push(this.#readIndex(this.positions.length / 3));
      elements.textureIds.push(
        this.#hasIndex() ? this.#readIndex(this.textureCoords.length / 2) : -1,
      );
      elements.normalIds.push(this.#hasIndex() ? this.#readIndex(this.normals.length / 3) : -1);
      const byte = text.bytes[text.at];
      if (!isSpace(byte) && byte !== BACKSLASH && byte !== COMMENT)
        text.refuse('a corner such as 7 or 7/2/5');
    }
    elements.endList();
    this.#group = Math.max(this.#group, 0);
    elements.groups.push(this.#group);
    elements.materials.push(this.#material);
  }

  /** Moves past a slash, and gives whether an index follows it. */
  #hasIndex(): boolean {
    const text = this.#text;
    if (text.bytes[text.at] !== SLASH) return false;
    const byte = text.bytes[++text.at];
    return byte !== SLASH && !isSpace(byte);
  }

  /** Indices count from 1, or back from the last of the `defined` so far if they are negative. */
  #readIndex(defined: number): number {
    const text = this.#text;
    const { bytes, at: start } = text;
    const negative = bytes[start] === MINUS;
    let at = negative ? start + 1 : start;
    let value = 0;
    for (; (bytes[at] - ZERO) >>> 0 <= 9; at++) value = value * 10 + bytes[at] - ZERO;
    if (value === 0 || value > (negative ? defined : 2 ** 31))
      text.refuse(`an index from 1 up, or from -1 to -${defined}`);
    text.at = at;
    return negative ? defined - value : value - 1;
  }
}
