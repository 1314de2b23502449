import { type ErrorCode, quote } from '../errors.ts';
import { Algebra, SYMMETRIC_ENTRIES, type Value } from './algebra.ts';
import { COMPARISON, CONSTANTS, FUNCTIONS, OPERATORS } from './functions.ts';
import { type Program, ProgramBuilder } from './program.ts';
import { formulaError, type Token, tokenize } from './tokens.ts';

export interface Variable {
  readonly components: number;
  readonly componentNames?: readonly string[];
}

/** The variables that a formula may use. They hide constants of the same name. */
export interface Scope {
  find(name: string): Variable | undefined;
  /** Follows "there is no variable v;" in a message, and says what there is. */
  hint(name: string): string;
  /** The code of that error. Default: `'bad-option'`. */
  readonly missingCode?: ErrorCode;
}

const DEEPEST_NESTING = 100;
const MOST_REGISTERS = 20_000;

export function compileFormula(text: string, scope: Scope): Program {
  return new Compiler(text, scope).compile();
}

/** A recursive-descent parser that writes instructions as it reads. */
class Compiler {
  readonly #text: string;
  readonly #scope: Scope;
  readonly #tokens: Token[];
  readonly #builder = new ProgramBuilder();
  #next = 0;
  #depth = 0;

  constructor(text: string, scope: Scope) {
    this.#text = text;
    this.#scope = scope;
    this.#tokens = tokenize(text);
  }

  compile(): Program {
    const value = this.#conditional();
    if (this.#token.kind !== 'end') this.#unexpected('an operator');
    return this.#builder.finish(value);
  }

  get #token(): Token {
    return this.#tokens[this.#next];
  }

  #conditional(): Value {
    const test = this.#binary(0);
    const mark = this.#accept('?');
    if (!mark) return test;
    const yes = this.#nested(() => this.#conditional());
    this.#expect(':');
    const no = this.#nested(() => this.#conditional());
    return this.#at(mark).map('select', test, yes, no);
  }

  /** Operands joined by operators that bind more tightly than `precedence`. */
  #binary(precedence: number): Value {
    let value = this.#nested(() => this.#unary());
    for (let last = 0; ; ) {
      const token = this.#token;
      const operator = token.kind === 'symbol' ? OPERATORS.get(token.text) : undefined;
      if (!operator || operator.precedence <= precedence) return value;
      if (last === COMPARISON && operator.precedence === COMPARISON) {
        this.#fail(token, 'comparisons do not chain; join them with &&');
      }
      last = operator.precedence;
      this.#next++;
      value = operator.compile(this.#at(token), value, this.#binary(last));
    }
  }

  #unary(): Value {
    const sign = this.#accept('-') ?? this.#accept('+') ?? this.#accept('!');
    if (sign) {
      const value = this.#nested(() => this.#unary());
      if (sign.text === '+') return value;
      return sign.text === '-' ? this.#at(sign).scale(value, -1) : this.#at(sign).map('not', value);
    }
    const base = this.#indexed();
    const power = this.#accept('^') ?? this.#accept('**');
    if (!power) return base;
    const exponent = this.#nested(() => this.#unary());
    return this.#at(power).power(base, exponent);
  }

  #indexed(): Value {
    const start = this.#next;
    const value = this.#primary();
    const variable = this.#next === start + 1 ? this.#tokens[start].text : undefined;
    const bracket = this.#accept('[');
    if (!bracket && !this.#accept('.')) return value;
    const key = this.#token;
    if (key.kind === 'end' || key.kind === 'symbol') this.#unexpected('a component');
    this.#next++;
    if (bracket) this.#expect(']');
    const names = variable === undefined ? [] : this.#scope.find(variable)?.componentNames;
    const index = key.kind === 'number' ? Number(key.text) : indexOf(key.text, value.length, names);
    if (value[index] !== undefined) return [value[index]];
    const known = `[0] to [${value.length - 1}]`;
    return this.#fail(key, `there is no component ${quote(key.text)}; this value has ${known}`);
  }

  #primary(): Value {
    const token = this.#token;
    if (this.#accept('[')) return this.#list(']').flat();
    if (this.#accept('(')) {
      const value = this.#conditional();
      this.#expect(')');
      return value;
    }
    if (token.kind === 'symbol' || token.kind === 'end') this.#unexpected('a value');
    this.#next++;
    if (token.kind === 'number') return this.#at(token).number(Number(token.text));
    return token.kind === 'name' && this.#accept('(') ? this.#call(token) : this.#variable(token);
  }

  #variable(token: Token): Value {
    const { text: name, kind } = token;
    const variable = this.#scope.find(name);
    if (variable) {
      return Array.from({ length: variable.components }, (_, k) => this.#builder.input(name, k));
    }
    const constant = kind === 'name' ? CONSTANTS.get(name) : undefined;
    if (constant) return this.#at(token).number(...constant);
    const problem = `there is no variable ${quote(name)}; ${this.#scope.hint(name)}`;
    throw formulaError(this.#text, token.column, problem, this.#scope.missingCode);
  }

  #call(token: Token): Value {
    const { text: name } = token;
    const called = FUNCTIONS.get(name);
    if (!called) {
      const names = [...FUNCTIONS.keys()].join(', ');
      this.#fail(token, `there is no function ${quote(name)}; there are ${names}`);
    }
    const values = this.#list(')');
    const [least, most] = called.arity;
    if (values.length < least || values.length > most) {
      const wanted = least === 1 ? '1 argument' : `${least} arguments`;
      this.#fail(token, `${name} takes ${wanted}, not ${values.length}`);
    }
    return called.compile(this.#at(token), ...values);
  }

  #list(closer: string): Value[] {
    const values = [this.#conditional()];
    while (this.#accept(',')) values.push(this.#conditional());
    this.#expect(closer);
    return values;
  }

  #nested(parse: () => Value): Value {
    if (++this.#depth > DEEPEST_NESTING) {
      this.#fail(this.#token, `the formula is nested more than ${DEEPEST_NESTING} deep`);
    }
    const value = parse();
    this.#depth--;
    if (this.#builder.registerCount + value.length > MOST_REGISTERS) {
      this.#fail(this.#token, 'the formula is too large; split it into steps');
    }
    return value;
  }

  /** Arithmetic whose mistakes are reported at a token. */
  #at(token: Token): Algebra {
    return new Algebra(this.#builder, (problem) => this.#fail(token, problem));
  }

  #accept(symbol: string): Token | undefined {
    const { kind, text } = this.#token;
    return kind === 'symbol' && text === symbol ? this.#tokens[this.#next++] : undefined;
  }

  #expect(symbol: string): void {
    if (!this.#accept(symbol)) this.#unexpected(quote(symbol));
  }

  #unexpected(wanted: string): never {
    const { kind, text } = this.#token;
    const found = kind === 'end' ? 'the end' : quote(text);
    return this.#fail(this.#token, `expected ${wanted}, but found ${found}`);
  }

  #fail({ column }: Token, problem: string): never {
    throw formulaError(this.#text, column, problem);
  }
}

const VECTOR_NAMES = ['x', 'y', 'z', 'w'];
const MATRIX_NAMES = ['xx', 'xy', 'xz', 'yx', 'yy', 'yz', 'zx', 'zy', 'zz'];

/** The component of that name, in either case, or else -1. A variable's own names come first. */
function indexOf(name: string, width: number, ownNames: readonly string[] = []): number {
  const wanted = name.toLowerCase();
  const own = ownNames.findIndex((candidate) => candidate?.toLowerCase() === wanted);
  if (own >= 0) return own;
  if (width === 6) return SYMMETRIC_ENTRIES[MATRIX_NAMES.indexOf(wanted)] ?? -1;
  return (width === 9 ? MATRIX_NAMES : VECTOR_NAMES).indexOf(wanted);
}
