import { EMPTY_BOUNDS } from '../src/data/bounds.ts';
import { numbers, references } from './store.ts';

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/** Where an actor or an assembly stands in its parent. After writing a row from a system, call `markChanged`. */
export const Transform = {
  position: numbers(Float64Array, 0, 0, 0),
  /** The point, in the dataset's coordinates, that scaling and rotation leave in place. */
  origin: numbers(Float64Array, 0, 0, 0),
  scale: numbers(Float64Array, 1, 1, 1),
  /** Degrees about x, y and z, applied in the order y, x, z. */
  orientation: numbers(Float64Array, 0, 0, 0),
};

/** Of those that were given a `matrix`, which is applied after their `Transform`. */
export const UserMatrix = {
  /** Column by column. */
  matrix: numbers(Float64Array, ...IDENTITY),
};

/** An actor's or an assembly's place in the tree, and its own switches. Write it through `set`. */
export const Nesting = {
  /** An assembly, or 0. */
  parent: numbers(Int32Array, 0),
  hasMatrix: numbers(Uint8Array, 0),
  visible: numbers(Uint8Array, 1),
  pickable: numbers(Uint8Array, 1),
  draggable: numbers(Uint8Array, 0),
};

export const Assembly = {
  /** The actors and assemblies directly in it. */
  parts: references<Set<number>>(),
};

/** Marks the actors that face the camera. */
export const Follower = {};

/** What an actor shows. */
export const Mapper = {
  node: numbers(Int32Array, 0),
  /** The node's dataset entity. */
  dataset: numbers(Int32Array, 0),
  property: numbers(Int32Array, 0),
};

/** An actor's own switches together with those of the assemblies around it. */
export const Visibility = {
  visible: numbers(Uint8Array, 1),
  pickable: numbers(Uint8Array, 1),
};

/** Written by the transform system. */
export const WorldMatrix = {
  matrix: numbers(Float64Array, ...IDENTITY),
  /** The tick of its last change other than of the translation. Row 0 has the latest of all. */
  turnedTick: numbers(Float64Array, 0),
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
export const Sight = { Hidden: 0, Culled: 1, Occluded: 2, Partly: 3, Whole: 4 } as const;

/** Written by the culling system. */
export const InView = {
  sight: numbers(Uint8Array, Sight.Hidden),
  /** For each cell block, 1 if it is in view. None means all. */
  blocks: references<Uint8Array>(),
};

/** What stands for an actor in this frame. Written by the level-of-detail system. */
export const Drawn = {
  /** An entity with `Geometry`: the actor's own dataset, or a coarser or finer form of it. */
  dataset: numbers(Int32Array, 0),
  property: numbers(Int32Array, 0),
};

/** What the scene leaves out. Write it through `scene.culling`. */
export const Culling = {
  frustum: numbers(Uint8Array, 1),
  occlusion: numbers(Uint8Array, 0),
  leastPixels: numbers(Float64Array, 0),
  cullers: references<Set<(entity: number) => boolean>>(),
};

export const ACTOR_COMPONENTS = {
  Culling,
  Transform,
  UserMatrix,
  Nesting,
  Assembly,
  Follower,
  Mapper,
  Visibility,
  WorldMatrix,
  WorldBounds,
  Framed,
  InView,
  Drawn,
};
