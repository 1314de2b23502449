import type { DrawPlan } from '../src/gpu/draw-plan.ts';
import type { Legend, Model } from '../src/gpu/frame.ts';
import { numbers, references } from './store.ts';

/** How much of a camera's pose is still the scene's to choose. */
export const Framing = { Manual: 0, Distance: 1, DistanceAndDirection: 2 } as const;

/** Written by users and by input, and by the camera system until one of them takes over. */
export const Camera = {
  position: numbers(Float64Array, 0, 0, 1),
  focalPoint: numbers(Float64Array, 0, 0, 0),
  viewUp: numbers(Float64Array, 0, 1, 0),
  viewAngle: numbers(Float64Array, 30),
  parallel: numbers(Uint8Array, 0),
  parallelScale: numbers(Float64Array, 1),
  framing: numbers(Uint8Array, Framing.DistanceAndDirection),
  /** Whether framing fills the picture with the actors' box, and not with the sphere round it. */
  tight: numbers(Uint8Array, 0),
};

/** Of a view. Written by the camera system. */
export const CameraMatrices = {
  view: numbers(Float64Array, ...new Array<number>(16).fill(0)),
  projection: numbers(Float64Array, ...new Array<number>(16).fill(0)),
};

/** A part of the picture. Its entity has a `Camera` too, which it uses unless it is linked. */
export const View = {
  camera: numbers(Int32Array, 0),
  /** Its bit in `Shown.views`. */
  bit: numbers(Uint32Array, 1),
  /** Left, bottom, right and top, as fractions of the picture. */
  viewport: numbers(Float64Array, 0, 0, 1, 1),
  layer: numbers(Uint32Array, 0),
  /** Negative for the picture's own. */
  background: numbers(Float32Array, -1, -1, -1),
};

/** A view's scalar bars. Written by the legends system. */
export const Legends = {
  list: references<readonly Legend[]>(),
};

export const Light = {
  kind: references<'directional' | 'point' | 'ambient'>(),
  position: numbers(Float64Array, 0, 0, 1),
  followsCamera: numbers(Uint8Array, 0),
  color: numbers(Float32Array, 1, 1, 1),
  intensity: numbers(Float32Array, 1),
  /** The bits of the views that it lights. */
  views: numbers(Uint32Array, 2 ** 32 - 1),
};

/** The whole picture. A world has one. */
export const Screen = {
  /** Width and height in CSS pixels. */
  size: numbers(Float64Array, 800, 600),
  pixelRatio: numbers(Float64Array, 1),
  background: numbers(Float32Array, 1, 1, 1),
  antialias: numbers(Uint8Array, 1),
};

/** A model, with what tells it from others. */
export interface KeyedModel extends Model {
  readonly key: string;
}

/** Beside `Screen`: what the actors have in common. Written by the models and draw systems. */
export const Models = {
  list: references<readonly KeyedModel[]>(),
  /** How many actors there were when the list was made. */
  actorCount: numbers(Uint32Array, 0),
  plan: references<DrawPlan>(),
};

export const VIEW_COMPONENTS = { Camera, CameraMatrices, View, Legends, Light, Screen, Models };
