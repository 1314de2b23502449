import { CellwrightError, quote } from '../../errors.ts';

export type XmlAttributes = Readonly<
  Record<string, string | number | readonly number[] | undefined>
>;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';

function escapeValue(text: string): string {
  // XML 1.0 cannot hold these characters in any spelling.
  if (/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u.test(text)) {
    throw new CellwrightError(
      'bad-data',
      `The name ${quote(text)} has a control character, which XML cannot hold; rename it`,
    );
  }
  return text.replace(/[<>&"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A start tag on its own line, or with the ending `'/>'` a whole element. */
export function tag(
  depth: number,
  name: string,
  attributes: XmlAttributes = {},
  ending: '>' | '/>' = '>',
): string {
  const pairs = Object.entries(attributes).map(([key, value]) => {
    if (value === undefined) return '';
    return ` ${key}="${typeof value === 'object' ? value.join(' ') : escapeValue(String(value))}"`;
  });
  return `${'  '.repeat(depth)}<${name}${pairs.join('')}${ending}\n`;
}

export function endTag(depth: number, name: string): string {
  return `${'  '.repeat(depth)}</${name}>\n`;
}
