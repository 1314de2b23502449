import type { Component, Range } from '../src/data/data-array.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import { COLOR_MAP_NAMES, type ColorMapName } from '../src/gpu/color-maps.ts';
import {
  isNumbers,
  type Kind,
  numberThat,
  type OptionKinds,
  oneOf,
  POSITIVE,
} from '../src/options.ts';

/** How an actor looks. */
export interface LookOptions {
  /** The name of a point or cell array, or `null` for `color`. Default: the active scalars. */
  colorBy?: string | null;
  /** Where to look for `colorBy`. Default: on the points, and then on the cells. */
  association?: 'point' | 'cell';
  /** Default: the only component, or else the magnitude. */
  component?: Component;
  /** The values at the ends of the colour map. Default: the array's range before any filter. */
  range?: Range;
  /** Default: `'viridis'`. */
  colorMap?: ColorMapName;
  /** Whether the colours get a scalar bar. Default: true. */
  scalarBar?: boolean;

  /** A plain colour. Given without `colorBy`, it turns colouring by an array off. */
  color?: Color;
  /** Default: 0. */
  ambient?: number;
  /** Default: 1. */
  diffuse?: number;
  /** Default: 0.1. */
  specular?: number;
  /** Default: 30. */
  specularPower?: number;
  /** Whether shading is smooth across creases of less than 30°. Default: true. */
  smooth?: boolean;
  /** Whether the cells' edges are drawn. Default: false. */
  edges?: boolean;
  /** Default: nearly black. */
  edgeColor?: Color;
  /** Of lines and edges, in CSS pixels. Default: 1. */
  lineWidth?: number;
  /** Of vertices, in CSS pixels. Default: 5. */
  pointSize?: number;
}

/** `toRgb` refuses a bad colour with its own error. */
export const COLOR: Kind = {
  expected: 'a colour',
  accepts: (value) => Boolean(toRgb(value as Color)),
};

const WEIGHT = numberThat('of 0 or more', (value) => value >= 0);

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
  colorMap: { kind: oneOf(...COLOR_MAP_NAMES) },
  scalarBar: { kind: 'boolean' },
  color: { kind: COLOR },
  ambient: { kind: WEIGHT },
  diffuse: { kind: WEIGHT },
  specular: { kind: WEIGHT },
  specularPower: { kind: POSITIVE },
  smooth: { kind: 'boolean' },
  edges: { kind: 'boolean' },
  edgeColor: { kind: COLOR },
  lineWidth: { kind: POSITIVE },
  pointSize: { kind: POSITIVE },
};

/** Gives checked options the names and the forms of their components' columns. */
export function toLookColumns(options: LookOptions): object {
  const values = { ...options };
  if (values.edgeColor !== undefined) values.edgeColor = toRgb(values.edgeColor);
  if (values.color !== undefined) {
    values.color = toRgb(values.color);
    values.colorBy ??= null;
  }
  const { component, ...rest } = values;
  return 'component' in values ? { ...rest, arrayComponent: component } : rest;
}
