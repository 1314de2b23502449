import { quote } from '../../errors.ts';
import { Cursor, END } from '../bytes/cursor.ts';
import { decodeText, isSpace } from '../bytes/text.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';

/** An element whose text stays in the file. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** Where its tag starts. */
  readonly position: number;
  /** The start and the end of each stretch of text that is not blank. */
  readonly text: [start: number, end: number][];
}

export interface XmlDocument {
  readonly root: XmlElement;
  /** The element that holds appended data, and the byte that its offsets count from. */
  readonly appended?: { element: XmlElement; start: number };
}

const [OPEN, CLOSE, SLASH, EQUALS, DOUBLE_QUOTE, SINGLE_QUOTE] = Array.from('<>/="\'', (text) =>
  text.charCodeAt(0),
);

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));

/** Parses the markup up to any appended data, which is not XML. Declared entities are never expanded. */
export async function parseXml(file: InputFile): Promise<XmlDocument> {
  const cursor = new Cursor(file);
  file.encoding = declaredEncoding(file);
  const open: XmlElement[] = [];
  let nodes = 0;
  for (let tags = 1; ; tags++) {
    const parent = open.at(-1);
    await skipText(cursor, parent);
    const position = cursor.position;
    if (cursor.next() === END) {
      const expected = parent ? `the end tag of ${quote(parent.name)}` : 'an XML element';
      file.fail(`expected ${expected}, but the file ends; it may be cut short`, position);
    }
    if (tags % 1024 === 0) await file.advance(0);
    if (open.length > LIMITS.nesting || nodes > LIMITS.xmlNodes) refuseSize(cursor);
    if (skipNonElement(cursor, parent)) {
      nodes++;
      continue;
    }
    if (cursor.accept('/')) {
      const name = readName(cursor);
      if (!parent || name !== parent.name || cursor.skipSpace() !== CLOSE) {
        const expected = parent ? `the end tag of ${quote(parent.name)}` : 'a start tag';
        return file.fail(`expected ${expected}, but found ${quote(`</${name}`)}`, position);
      }
      cursor.next();
      open.pop();
      if (open.length === 0) return { root: parent };
      continue;
    }
    const name = readName(cursor);
    if (!parent && name.toLowerCase() !== 'vtkfile') {
      const hint =
        name.toLowerCase() === 'html' ? '; this is a web page, so check the address' : '';
      file.fail(`expected a VTKFile element, but found ${quote(name)}${hint}`, position);
    }
    const attributes = readAttributes(cursor, name, LIMITS.xmlNodes - nodes);
    nodes += 1 + attributes.size;
    const element: XmlElement = { name, attributes, children: [], position, text: [] };
    parent?.children.push(element);
    if (cursor.accept('/>')) {
      if (!parent) return { root: element };
    } else if (!cursor.accept('>')) {
      file.fail(`expected ">" to end the tag ${quote(name)}`, cursor.position);
    } else if (name === 'AppendedData' && parent) {
      cursor.skipSpace();
      if (!cursor.accept('_') && cursor.peek() !== OPEN) {
        file.warn('the appended data does not start with "_"', position);
      }
      return { root: open[0], appended: { element, start: cursor.position } };
    } else open.push(element);
  }
}

function refuseSize({ file, position }: Cursor): never {
  const limits = `${LIMITS.nesting} levels, or ${LIMITS.xmlNodes} elements and attributes`;
  return file.fail(`the XML is past the limit of ${limits}`, position, 'too-large');
}

/** The encoding for text that is not UTF-8. */
function declaredEncoding(file: InputFile): string | undefined {
  const head = decodeText(file.source.read(file.textStart, 200));
  const label = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)([\w-]+)/i.exec(head)?.[1];
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    file.warn(`the encoding ${quote(label ?? '')} is unknown, so names are read as Latin-1`);
    return undefined;
  }
}

async function skipText(cursor: Cursor, parent: XmlElement | undefined): Promise<void> {
  const first = cursor.skipSpace();
  if (first === OPEN || first === END) return;
  const start = cursor.position;
  cursor.skipTo(OPEN);
  parent?.text.push([start, cursor.position]);
  await cursor.file.advance(0);
}

/** Moves past a comment, an instruction, a document type or a CDATA section, if one comes next. */
function skipNonElement(cursor: Cursor, parent: XmlElement | undefined): boolean {
  if (cursor.accept('!--')) skipPast(cursor, '-->');
  else if (cursor.accept('?')) skipPast(cursor, '?>');
  else if (cursor.accept('![CDATA[')) {
    const start = cursor.position;
    skipPast(cursor, ']]>');
    parent?.text.push([start, cursor.position - ']]>'.length]);
  } else if (cursor.accept('!')) {
    // The declarations inside a document type start with "<!" too, so each is skipped in its turn.
    cursor.until((byte) => byte === CLOSE || byte === OPEN);
    cursor.accept('>');
  } else return false;
  return true;
}

function skipPast(cursor: Cursor, ending: string): void {
  const start = cursor.position;
  while (cursor.skipTo(ending.charCodeAt(0))) {
    if (cursor.accept(ending)) return;
    cursor.next();
  }
  cursor.file.fail(`expected ${quote(ending)}, but the file ends`, start);
}

function endsName(byte: number): boolean {
  return isSpace(byte) || byte === CLOSE || byte === SLASH || byte === EQUALS || byte === OPEN;
}

function readName(cursor: Cursor): string {
  return decodeText(cursor.until(endsName));
}

function readAttributes(cursor: Cursor, tag: string, most: number): Map<string, string> {
  const attributes = new Map<string, string>();
  while (cursor.skipSpace() !== END && !endsName(cursor.peek())) {
    const start = cursor.position;
    if (attributes.size >= most) refuseSize(cursor);
    const name = readName(cursor);
    cursor.skipSpace();
    const assigned = cursor.accept('=');
    const mark = cursor.skipSpace();
    if (!assigned || (mark !== DOUBLE_QUOTE && mark !== SINGLE_QUOTE)) {
      cursor.file.fail(
        `expected a quoted value for ${quote(name)} in the tag ${quote(tag)}`,
        start,
      );
    }
    cursor.next();
    const value = cursor.file.decode(cursor.until((byte) => byte === mark));
    cursor.next();
    attributes.set(name, value.includes('&') ? expandEntities(value) : value);
  }
  return attributes;
}

function expandEntities(text: string): string {
  return text.replace(/&(#x[\da-f]{1,6}|#\d{1,7}|[a-z]{2,4});/gi, (whole, name: string) => {
    if (name[0] !== '#') return ENTITIES.get(name) ?? whole;
    const code = Number(`0${name.slice(1)}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
