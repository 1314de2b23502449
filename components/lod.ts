import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import { numbers, references } from './store.ts';

export const LOD_RULES = ['budget', 'error', 'distance'] as const;

/** How the scene chooses levels of detail. Write it through `scene.lod`. */
export const Detail = {
  enabled: numbers(Uint8Array, 1),
  movingMs: numbers(Float64Array, 50),
  stillMs: numbers(Float64Array, Infinity),
  movingError: numbers(Float64Array, 2),
  stillError: numbers(Float64Array, 0),
  restMs: numbers(Float64Array, 200),
};

/** Beside `Detail`. Written by the level-of-detail system. */
export const Haste = {
  /** 1 while frames go without antialiasing, to leave their time to the triangles. */
  isRough: numbers(Uint8Array, 0),
};

/** A level that a user has given. Its entity has a `Mapper` and a `Visibility`, as an actor does. */
export interface GivenLevel {
  readonly entity: number;
  readonly distance?: number;
  readonly error?: number;
}

/** Of an actor with levels of detail. */
export const Lod = {
  /** From fine to coarse. None means those of its dataset's `Ladder`. */
  levels: references<readonly GivenLevel[]>(),
  /** 1 if automatic levels are made only for a large mesh, once frames have proved too slow. */
  isLazy: numbers(Uint8Array, 0),
};

/** How an actor's level is chosen, if it has any. */
export const LodRule = {
  /** An index into `LOD_RULES`. */
  lodBy: numbers(Uint8Array, 0),
  /** The level that is forced, or -1. */
  level: numbers(Int32Array, -1),
};

/** One way to draw an actor. */
export interface Rung {
  readonly dataset: number;
  /** A property entity, or 0 for the actor's. */
  readonly property: number;
  /** Its triangles, segments and points. */
  readonly cost: number;
  /** How far it is from full detail, in the dataset's units. */
  readonly error: number;
  /** From the camera, in world units, where it takes over. */
  readonly distance: number | undefined;
}

/** Of an actor with `Lod`. Written by the level-of-detail system. */
export const LodChoice = {
  /** Full detail, and then the levels that are ready. */
  rungs: references<readonly Rung[]>(),
  level: numbers(Int32Array, 0),
};

/** An entity that holds a dataset's automatic levels. Written by the level-of-detail system. */
export const Ladder = {
  /** The dataset's meshes, which the levels are made from. */
  meshes: references<readonly DrawMesh[]>(),
  /** From fine to coarse. Each entity has `Geometry`, `Data` and `Bounds`. */
  levels: references<readonly { readonly entity: number; readonly error: number }[]>(),
  /** Cancels the making of them. */
  making: references<AbortController>(),
};

export const LOD_COMPONENTS = { Detail, Haste, Lod, LodRule, LodChoice, Ladder };
