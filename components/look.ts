import type { Vec3 } from '../src/data/bounds.ts';
import type { Component, Range } from '../src/data/data-array.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { ColorMap } from '../src/gpu/color-maps.ts';
import type { Picture, Coloring as ResolvedColoring } from '../src/gpu/frame.ts';
import { numbers, references } from './store.ts';

/** Which array colours an actor, and how. */
export const ColorChoice = {
  /** An array's name, `null` for the property's colour, or none for the active scalars. */
  colorBy: references<string | null>(),
  association: references<'point' | 'cell'>(),
  arrayComponent: references<Component>(),
  range: references<Range>(),
  colorMap: references<ColorMap>(),
  reverseColors: references<boolean>(),
  logScale: references<boolean>(),
  bands: references<number>(),
  /** `true` for the array's own distinct values. */
  categories: references<boolean | Readonly<Record<number, string>>>(),
  nanColor: references<Vec3>(),
  belowColor: references<Vec3>(),
  aboveColor: references<Vec3>(),
  rgb: references<boolean>(),
  scalarBar: numbers(Uint8Array, 1),
};

/** How the actors look whose `Mapper.property` is this entity: a shared one, or the actor itself. */
export const Property = {
  color: numbers(Float32Array, 0.72, 0.76, 0.82),
  opacity: numbers(Float32Array, 1),
  /** An index into `REPRESENTATIONS`. */
  representation: numbers(Uint8Array, 0),
  /** An index into `CULLED_FACES`. */
  cull: numbers(Uint8Array, 0),
  lighting: numbers(Uint8Array, 1),
  ambient: numbers(Float32Array, 0),
  diffuse: numbers(Float32Array, 1),
  specular: numbers(Float32Array, 0.1),
  specularPower: numbers(Float32Array, 30),
  smooth: numbers(Uint8Array, 1),
  edges: numbers(Uint8Array, 0),
  edgeColor: numbers(Float32Array, 0.05, 0.06, 0.09),
  lineWidth: numbers(Float32Array, 1),
  pointSize: numbers(Float32Array, 5),
  texture: references<Picture>(),
};

/** Keeps alive a property that has an entity of its own. */
export const Held = {
  /** How many actors and handles hold it. */
  holders: numbers(Uint32Array, 0),
  /** 1 if it was made to be shared, so that an actor's own options never change it. */
  shared: numbers(Uint8Array, 0),
};

/** The `ColorChoice` resolved against the data. Written by the colouring system. */
export const Coloring = {
  /** For the actor as a whole: what its scalar bar shows. */
  coloring: references<ResolvedColoring>(),
  /** For each part of its geometry. A part that lacks the array has none. */
  parts: references<(ResolvedColoring | undefined)[]>(),
  /** Equal for actors of one dataset that are coloured alike. */
  key: references<string>(),
  error: references<CellwrightError>(),
  /** The `shownTick` of the result that the range was taken from. */
  rangeTick: numbers(Float64Array, 0),
};

/** Where and how an actor appears, whatever its property. */
export const Shown = {
  /** The bits of the views that show it. */
  views: numbers(Uint32Array, 1),
  /** The property entity of its back faces, or 0. */
  backface: numbers(Int32Array, 0),
  /** Negative for none. */
  tint: numbers(Float32Array, -1, -1, -1),
  tintStrength: numbers(Float32Array, 0.5),
  overlay: numbers(Uint8Array, 0),
};

/** What the renderer reads of an actor's looks. Written by the models system. */
export const Appearance = {
  /** An index into the list of `Models`, or -1. */
  model: numbers(Int32Array, -1),
  /** Red, green, blue and opacity. */
  color: numbers(Float32Array, 1, 1, 1, 1),
};

export const LOOK_COMPONENTS = { ColorChoice, Property, Held, Coloring, Shown, Appearance };
