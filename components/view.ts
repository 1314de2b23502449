import { numbers } from './store.ts';

/** How much of a camera's pose is still the scene's to choose. */
export const Framing = { Manual: 0, Distance: 1, DistanceAndDirection: 2 } as const;

/** Written by users and by input, and by the camera system until one of them takes over. */
export const Camera = {
  position: numbers(Float64Array, 0, 0, 1),
  focalPoint: numbers(Float64Array, 0, 0, 0),
  viewUp: numbers(Float64Array, 0, 1, 0),
  viewAngle: numbers(Float64Array, 30),
  framing: numbers(Uint8Array, Framing.DistanceAndDirection),
};

/** Written by the camera system. */
export const CameraMatrices = {
  view: numbers(Float64Array, ...new Array<number>(16).fill(0)),
  projection: numbers(Float64Array, ...new Array<number>(16).fill(0)),
};

/** The picture that a camera fills. */
export const View = {
  camera: numbers(Int32Array, 0),
  /** Width and height in CSS pixels. */
  size: numbers(Float64Array, 800, 600),
  pixelRatio: numbers(Float64Array, 1),
  background: numbers(Float32Array, 1, 1, 1),
};

export const VIEW_COMPONENTS = { Camera, CameraMatrices, View };
