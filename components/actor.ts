import { EMPTY_BOUNDS } from '../src/data/bounds.ts';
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
  pickable: numbers(Uint8Array, 1),
};

/** Written by the transform system. */
export const WorldMatrix = {
  matrix: numbers(Float64Array, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
};

/** Written by the transform system. */
export const WorldBounds = {
  box: numbers(Float64Array, ...EMPTY_BOUNDS),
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

/** What stands for an actor in this frame. Written by the level-of-detail system. */
export const Drawn = {
  /** An entity with `Geometry`: the actor's own dataset, or a coarser or finer form of it. */
  dataset: numbers(Int32Array, 0),
  property: numbers(Int32Array, 0),
};

export const ACTOR_COMPONENTS = {
  Transform,
  Mapper,
  Visibility,
  WorldMatrix,
  WorldBounds,
  Framed,
  InView,
  Drawn,
};
