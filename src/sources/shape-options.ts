import {
  isNumbers,
  type Kind,
  numberThat,
  type OptionDefinition,
  wholeNumber,
} from '../options.ts';

/** Keeps a surface that is divided both ways to 17 million points. */
export const MOST_DIVISIONS = 4096;

const NOT_NEGATIVE = numberThat('of 0 or more', (value) => value >= 0);

export const CENTER_OPTION: OptionDefinition = {
  kind: 'point',
  summary: 'The centre. Default: 0,0,0',
};

export const SEED_OPTION: OptionDefinition = {
  kind: 'number',
  only: wholeNumber(0),
  summary: 'The same seed gives the same result. Default: 0',
};

export function lengthOption(summary: string): OptionDefinition {
  return { kind: 'number', only: NOT_NEGATIVE, summary };
}

export function divisionsOption(least: number, summary: string): OptionDefinition {
  return { kind: 'number', only: wholeNumber(least, MOST_DIVISIONS), summary };
}

/** The options of a shape that is spun about an axis. */
export function spunOptions(
  axis: string,
): Record<
  'center' | 'direction' | 'height' | 'radius' | 'resolution' | 'capping',
  OptionDefinition
> {
  return {
    center: CENTER_OPTION,
    direction: { kind: 'direction', summary: axis },
    height: lengthOption('The length along the axis. Default: 1'),
    radius: lengthOption('The radius of the base. Default: 0.5'),
    resolution: divisionsOption(3, 'The number of sides. Default: 32'),
    capping: { kind: 'boolean', summary: 'Close the ends. Default: true' },
  };
}

/** One number for all axes, or one for each. */
export function perAxisOption(
  axes: number,
  summary: string,
  each: Kind = NOT_NEGATIVE,
): OptionDefinition {
  const accepts = (value: unknown): boolean => {
    // The command line reads one number as a list of one.
    const items = [value].flat();
    return (items.length === 1 || items.length === axes) && items.every(each.accepts);
  };
  const only = { expected: `${each.expected}, or ${axes} of them`, accepts };
  return { kind: 'numbers', only, summary };
}

export function perAxis(value: number | readonly number[]): readonly number[] {
  const items = [value].flat();
  return items.length === 1 ? [items[0], items[0], items[0]] : items;
}

export const FINITE_BOUNDS: Kind = {
  expected: 'six finite numbers: the least and the greatest x, then y, then z',
  accepts: isNumbers,
};

export const FINITE_RANGE: Kind = {
  expected: 'two finite numbers, the lesser first',
  accepts: isNumbers,
};
