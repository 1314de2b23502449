import { CellwrightError, quote } from '../../src/errors.ts';
import { checkOptions, type Kind, type OptionKind, type OptionRule } from '../../src/options.ts';
import { parseNames, parseNumber, parseNumbers } from './number-text.ts';
import { DEFINITIONS, fileOptionsOf, findFilter, type Step } from './steps.ts';

interface Syntax {
  /** Stands for the value in help. */
  readonly placeholder: string;
  /** Gives nothing for text that it cannot read. */
  parse(text: string): unknown;
}

const BOOLEANS = new Map([
  ['true', true],
  ['false', false],
  ['1', true],
  ['0', false],
]);

const SYNTAX: Readonly<Record<OptionKind, Syntax>> = {
  boolean: { placeholder: 'true|false', parse: (text) => BOOLEANS.get(text.toLowerCase()) },
  number: { placeholder: 'N', parse: parseNumber },
  numbers: { placeholder: 'N,N,...', parse: parseNumbers },
  point: { placeholder: 'X,Y,Z', parse: parseNumbers },
  direction: { placeholder: 'AXIS|X,Y,Z', parse: parseNumbers },
  range: { placeholder: 'MIN,MAX', parse: parseNumbers },
  bounds: { placeholder: 'X0,X1,Y0,Y1,Z0,Z1', parse: parseNumbers },
  text: { placeholder: 'TEXT', parse: String },
  names: { placeholder: 'NAME,NAME,...', parse: parseNames },
  choice: { placeholder: 'WORD', parse: String },
  formula: { placeholder: 'EXPRESSION', parse: String },
  data: { placeholder: 'FILE', parse: String },
  dataList: { placeholder: 'FILE,FILE,...', parse: (text) => text.split(',') },
  pointArray: { placeholder: 'NAME', parse: String },
  anyArray: { placeholder: 'NAME', parse: String },
  component: { placeholder: 'N|magnitude', parse: parseNumber },
};

/** Text that is not of the kind stays text, for the option's own check to accept or refuse. */
export function parseValue(kind: OptionKind, text: string): unknown {
  return SYNTAX[kind].parse(text) ?? text;
}

/** `name`, `name=value`, or `name="a value"` in either kind of quotes. */
const SETTING = /\s+([^\s=]+)(?:=(?:"([^"]*)"|'([^']*)'|([^\s"']\S*)))?(?=\s|$)/gy;

const FILES: Kind = {
  expected: "a file's name",
  accepts: (value) => [value].flat().every(Boolean),
};

/** Reads a step such as `clip normal=1,0,0 invert`, and checks it against its filter. */
export function parseStep(text: string): Step {
  const step = text.trim();
  const [name] = step.split(/\s/);
  const filter = findFilter(name);
  const kinds: Readonly<Record<string, { kind: OptionKind }>> = filter.options;
  const refuse = (problem: string): never => {
    throw new CellwrightError('bad-option', `In the step ${quote(step)}, ${problem}`);
  };
  const options = new Map<string, unknown>();
  let rest = step.slice(name.length);
  for (const [setting, option, ...values] of rest.matchAll(SETTING)) {
    rest = rest.slice(setting.length);
    const value = values.find((found) => found !== undefined);
    const kind = Object.hasOwn(kinds, option) ? kinds[option].kind : undefined;
    if (options.has(option)) refuse(`${option} is given twice`);
    if (kind && kind !== 'boolean' && value === undefined) {
      refuse(`${option} needs a value, as in ${option}=${SYNTAX[kind].placeholder}`);
    }
    options.set(option, kind && value !== undefined ? parseValue(kind, value) : true);
  }
  if (rest) refuse(`${quote(rest.trim())} is not of the form name=value`);
  const rules: Record<string, OptionRule> = { ...kinds };
  for (const option of fileOptionsOf(name)) rules[option] = { kind: FILES };
  return { filter: name, options: checkOptions(name, rules, Object.fromEntries(options)) };
}

/** Every step with its options, as the rows of a table of help. */
export function describeSteps(): string[][] {
  return DEFINITIONS.flatMap(({ name, summary, options }) => [
    [name, summary],
    ...Object.entries<{ kind: OptionKind; summary: string }>(options).map(([option, about]) => [
      `  ${option}=${SYNTAX[about.kind].placeholder}`,
      `  ${about.summary}`,
    ]),
  ]);
}
