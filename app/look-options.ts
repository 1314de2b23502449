import type { Component, Range } from '../src/data/data-array.ts';
import { MOST_CATEGORIES } from '../src/gpu/choose-array.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import { COLOR_MAP_NAMES, type ColorMap, isColorStop } from '../src/gpu/color-maps.ts';
import {
  checkOptions,
  isNumbers,
  type Kind,
  type OptionKinds,
  oneOf,
  wholeNumber,
} from '../src/options.ts';
import { COLOR, FRACTION, PROPERTY_KINDS, Property, type PropertyOptions } from './property.ts';
import { VIEWS, type View } from './view.ts';

/** How an actor looks. The options of a property change it alone, even if it shared one. */
export interface LookOptions extends PropertyOptions {
  /** The name of a point or cell array, or `null` for `color`. Default: the active scalars. */
  colorBy?: string | null;
  /** Where to look for `colorBy`. Default: on the points, and then on the cells. */
  association?: 'point' | 'cell';
  /** Default: the only component, or else the magnitude. */
  component?: Component;
  /** The values at the ends of the colour map. Default: the array's range before any filter. */
  range?: Range;
  /** A name, a list of colours, or of `[fraction, color]`. Default: `'viridis'`, or `'tableau'` for categories. */
  colorMap?: ColorMap;
  /** Whether the map runs backwards. Default: false. */
  reverseColors?: boolean;
  /** Whether each decade gets the same share of the map. Default: false. */
  logScale?: boolean;
  /** A number of flat colours, up to 256. Default: a continuous map. */
  bands?: number;
  /** A colour for each distinct value, or for each value that is given a label. Default: false. */
  categories?: boolean | Readonly<Record<number, string>>;
  /** Default: grey. */
  nanColor?: Color;
  /** Of values below the range. Default: the map's low end. */
  belowColor?: Color;
  /** Of values above the range. Default: the map's high end. */
  aboveColor?: Color;
  /** Whether the array holds colours: bytes, or other numbers from 0 to 1. Default: false. */
  rgb?: boolean;
  /** Whether the colours get a scalar bar. Default: true. */
  scalarBar?: boolean;

  /** A property to share with other actors. Default: one of its own. */
  property?: Property;
  /** The colour, opacity and lighting of faces seen from behind. Default: as from the front. */
  backface?: Property | PropertyOptions | null;
  /** A colour to mix into all of its own, as a highlight. Default: none. */
  tint?: Color | null;
  /** The share of `tint`. Default: 0.5. */
  tintStrength?: number;
  /** Whether it shows in front of what it coincides with. The camera does not frame it. Default: false. */
  overlay?: boolean;
  /** The view or views that show it. Default: `scene.view`. */
  view?: View | readonly View[];
}

const COLOR_MAP: Kind = {
  expected: `one of ${COLOR_MAP_NAMES.join(', ')}, or a list of colours or of rising [fraction, colour]`,
  accepts(map): boolean {
    if (!Array.isArray(map)) return oneOf(...COLOR_MAP_NAMES).accepts(map);
    if (!map.some(isColorStop)) return map.length > 0 && map.every((color) => toRgb(color));
    return map.every(
      (stop, i) =>
        isColorStop(stop) &&
        FRACTION.accepts(stop[0]) &&
        toRgb(stop[1]) &&
        (i === 0 || stop[0] >= map[i - 1][0]),
    );
  },
};

const CATEGORIES: Kind = {
  expected: `true, false, or labels for up to ${MOST_CATEGORIES} values, such as { 1: 'steel' }`,
  accepts(value): boolean {
    if (typeof value !== 'object' || !value) return typeof value === 'boolean';
    const entries = Object.entries(value);
    const isLabelled = entries.every(
      ([key, label]) => Number.isFinite(+key) && typeof label === 'string',
    );
    return isLabelled && entries.length > 0 && entries.length <= MOST_CATEGORIES;
  },
};

export const LOOK_KINDS: OptionKinds<LookOptions> = {
  colorBy: {
    kind: {
      expected: "an array's name or null",
      accepts: (value) => value === null || typeof value === 'string',
    },
  },
  association: { kind: oneOf('point', 'cell') },
  component: { kind: 'component' },
  range: {
    kind: {
      expected: 'two finite numbers, the lesser first',
      accepts: (value) => isNumbers(value) && value.length === 2 && value[0] <= value[1],
    },
  },
  colorMap: { kind: COLOR_MAP },
  reverseColors: { kind: 'boolean' },
  logScale: { kind: 'boolean' },
  bands: { kind: wholeNumber(1, MOST_CATEGORIES) },
  categories: { kind: CATEGORIES },
  nanColor: { kind: COLOR },
  belowColor: { kind: COLOR },
  aboveColor: { kind: COLOR },
  rgb: { kind: 'boolean' },
  scalarBar: { kind: 'boolean' },
  ...PROPERTY_KINDS,
  property: {
    kind: {
      expected: 'a property',
      accepts: (value) => value instanceof Property && !value.disposed,
    },
  },
  backface: {
    kind: {
      expected: 'a property, its options or null',
      accepts: (value) =>
        value instanceof Property
          ? !value.disposed
          : value === null || Boolean(checkOptions('backface', PROPERTY_KINDS, value as object)),
    },
  },
  tint: { kind: { ...COLOR, accepts: (value) => value === null || COLOR.accepts(value) } },
  tintStrength: { kind: FRACTION },
  overlay: { kind: 'boolean' },
  view: { kind: VIEWS },
};

/** Gives checked options the names and the forms of the columns of `ColorChoice`. */
export function toChoiceColumns(options: LookOptions): object {
  const { component, ...values } = options;
  for (const name of ['nanColor', 'belowColor', 'aboveColor'] as const) {
    if (values[name] !== undefined) values[name] = toRgb(values[name]);
  }
  if (values.color !== undefined || values.texture || values.property?.hasColor)
    values.colorBy ??= null;
  return 'component' in options ? { ...values, arrayComponent: component } : values;
}
