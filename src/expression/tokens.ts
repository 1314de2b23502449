import { CellwrightError, type ErrorCode, quote } from '../errors.ts';

export interface Token {
  /** A `quoted` name is always a variable, whatever it spells. */
  readonly kind: 'number' | 'name' | 'quoted' | 'symbol' | 'end';
  readonly text: string;
  /** Counted from 1. */
  readonly column: number;
}

const PATTERNS = [
  ['number', /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['name', /[\p{L}_][\p{L}\p{N}_]*/uy],
  ['quoted', /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy],
  ['symbol', /\*\*|[<>=!]=|&&|\|\||[-+*/%^<>!?:,.()[\]]/y],
] as const;

const LONGEST_FORMULA = 20_000;

export function formulaError(
  text: string,
  column: number,
  problem: string,
  code: ErrorCode = 'bad-option',
): CellwrightError {
  return new CellwrightError(code, `In ${quote(text)}, column ${column}: ${problem}`);
}

/** The words, numbers and symbols of a formula, and then its end. */
export function tokenize(text: string): Token[] {
  if (text.length > LONGEST_FORMULA) {
    throw formulaError(text, LONGEST_FORMULA, 'the formula is too long; split it into steps');
  }
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; ) {
    if (/\s/.test(text[at])) at++;
    else {
      const [kind, match] = matchAt(text, at);
      const plain = kind === 'quoted' ? match.slice(1, -1).replace(/\\(["'\\])/g, '$1') : match;
      tokens.push({ kind, text: plain, column: at + 1 });
      at += match.length;
    }
  }
  return [...tokens, { kind: 'end', text: '', column: text.length + 1 }];
}

function matchAt(text: string, at: number): [Token['kind'], string] {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) return [kind, match[0]];
  }
  if (`"'`.includes(text[at])) throw formulaError(text, at + 1, 'this quote is never closed');
  const hint = '=&|'.includes(text[at]) ? `; write ${text[at].repeat(2)}` : '';
  throw formulaError(text, at + 1, `${quote(text[at])} has no meaning${hint}`);
}
