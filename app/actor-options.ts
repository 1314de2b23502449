import type { Vec3 } from '../src/data/bounds.ts';
import type { Component, Range } from '../src/data/data-array.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import { COLOR_MAP_NAMES, type ColorMapName } from '../src/gpu/color-maps.ts';
import {
  checkOptions,
  isNumbers,
  type Kind,
  numberThat,
  OPTION_KINDS,
  type OptionKinds,
  oneOf,
  POSITIVE,
} from '../src/options.ts';

/** Where an actor stands and how it looks. `undefined` restores an option's default. */
export interface ActorOptions {
  /** Default: `[0, 0, 0]`. */
  position?: Vec3;
  /** The point that scaling and rotation leave in place. Default: `[0, 0, 0]`. */
  origin?: Vec3;
  /** Default: 1. */
  scale?: Vec3 | number;
  /** Degrees about x, y and z, applied in the order y, x, z. Default: `[0, 0, 0]`. */
  orientation?: Vec3;
  /** A hidden actor's pipeline does not run. Default: true. */
  visible?: boolean;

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

const KINDS: OptionKinds<ActorOptions> = {
  position: { kind: 'point' },
  origin: { kind: 'point' },
  scale: {
    kind: {
      expected: 'one or three finite numbers',
      accepts: (value) => Number.isFinite(value) || OPTION_KINDS.point.accepts(value),
    },
  },
  orientation: { kind: 'point' },
  visible: { kind: 'boolean' },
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

/** Checks an actor's options, and gives each the name and the form of its component's column. */
export function toColumnValues(options: ActorOptions): object {
  const values = checkOptions('an actor', KINDS, options);
  if (typeof values.scale === 'number') values.scale = [values.scale, values.scale, values.scale];
  if (values.edgeColor !== undefined) values.edgeColor = toRgb(values.edgeColor);
  if (values.color !== undefined) {
    values.color = toRgb(values.color);
    values.colorBy ??= null;
  }
  const { component, ...rest } = values;
  return 'component' in values ? { ...rest, arrayComponent: component } : rest;
}
