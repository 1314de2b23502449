import type { Component, Range } from '../src/data/data-array.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { ColorMapName } from '../src/gpu/color-maps.ts';
import type { Coloring as ResolvedColoring } from '../src/gpu/frame.ts';
import { numbers, references } from './store.ts';

/** Which array colours an actor, and how. */
export const ColorChoice = {
  /** An array's name, `null` for the property's colour, or none for the active scalars. */
  colorBy: references<string | null>(),
  association: references<'point' | 'cell'>(),
  arrayComponent: references<Component>(),
  range: references<Range>(),
  colorMap: references<ColorMapName>(),
  scalarBar: numbers(Uint8Array, 1),
};

/** A property entity: how the actors that refer to it look. */
export const Property = {
  color: numbers(Float32Array, 0.72, 0.76, 0.82),
  ambient: numbers(Float32Array, 0),
  diffuse: numbers(Float32Array, 1),
  specular: numbers(Float32Array, 0.1),
  specularPower: numbers(Float32Array, 30),
  smooth: numbers(Uint8Array, 1),
  edges: numbers(Uint8Array, 0),
  edgeColor: numbers(Float32Array, 0.05, 0.06, 0.09),
  lineWidth: numbers(Float32Array, 1),
  pointSize: numbers(Float32Array, 5),
};

/** The `ColorChoice` resolved against the data. Written by the colouring system. */
export const Coloring = {
  /** For the actor as a whole: what its scalar bar shows. */
  coloring: references<ResolvedColoring>(),
  /** For each part of its geometry. A part that lacks the array has none. */
  parts: references<(ResolvedColoring | undefined)[]>(),
  error: references<CellwrightError>(),
  /** The `shownTick` of the result that the range was taken from. */
  rangeTick: numbers(Float64Array, 0),
};

/** Where an actor appears. */
export const Shown = {
  /** The bits of the views that show it. */
  views: numbers(Uint32Array, 1),
};

export const LOOK_COMPONENTS = { ColorChoice, Property, Coloring, Shown };
