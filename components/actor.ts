import { EMPTY_BOUNDS } from '../src/data/bounds.ts';
import type { Component, Range } from '../src/data/data-array.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { ColorMapName } from '../src/gpu/color-maps.ts';
import type { Coloring as ResolvedColoring } from '../src/gpu/frame.ts';
import { numbers, references } from './store.ts';

/** Where an actor stands. After writing a row from a system, call `markChanged`. */
export const Transform = {
  position: numbers(Float64Array, 0, 0, 0),
  /** The point, in the dataset's coordinates, that scaling and rotation leave in place. */
  origin: numbers(Float64Array, 0, 0, 0),
  scale: numbers(Float64Array, 1, 1, 1),
  /** Degrees about x, y and z, applied in the order y, x, z. */
  orientation: numbers(Float64Array, 0, 0, 0),
};

/** What an actor shows. */
export const Mapper = {
  node: numbers(Int32Array, 0),
  /** The node's dataset entity. */
  dataset: numbers(Int32Array, 0),
  property: numbers(Int32Array, 0),
};

export const Visibility = {
  visible: numbers(Uint8Array, 1),
};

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

/** Written by the transform system. */
export const WorldMatrix = {
  matrix: numbers(Float64Array, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
};

/** Written by the transform system. */
export const WorldBounds = {
  box: numbers(Float64Array, ...EMPTY_BOUNDS),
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

/** Written by the camera system, which frames an actor only when it first appears. */
export const Framed = {
  framed: numbers(Uint8Array, 0),
};

/** What became of an actor in the last culling. */
export const Sight = { Hidden: 0, Culled: 1, Partly: 2, Whole: 3 } as const;

/** Written by the frustum culling system. */
export const InView = {
  sight: numbers(Uint8Array, Sight.Hidden),
  /** For each cell block, 1 if it is in view. */
  blocks: references<Uint8Array>(),
};
