import { element } from './dom.ts';

/** Enough of TypeScript for the demos, which nest no templates and have no quotes in regular expressions. */
const TOKENS = {
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  string: /'(?:\\.|[^'\\\n])*'|`[^`]*`/,
  keyword:
    /(?<![.\w])(?:as|async|await|const|continue|else|export|for|from(?= ')|function|if|import|let|new|of|return|type(?= \w))\b/,
  constant: /\b(?:\d[\d_]*(?:\.\d+)?(?:e-?\d+)?|true|false|null|undefined)\b/,
  call: /\b[A-Za-z]\w*(?=\()/,
};

const KINDS = Object.keys(TOKENS);
const ANY_TOKEN = new RegExp(
  Object.values(TOKENS)
    .map(({ source }) => `(${source})`)
    .join('|'),
);

/** Splits source into plain text and spans, whose class is their kind of token. */
export function highlight(source: string): (Node | string)[] {
  // Between two pieces of plain text, `split` puts one entry for each group.
  return source.split(ANY_TOKEN).flatMap((text, i) => {
    const className = KINDS[(i % (KINDS.length + 1)) - 1];
    if (!text) return [];
    return className ? element('span', { className }, text) : text;
  });
}
