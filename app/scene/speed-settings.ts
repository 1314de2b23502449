import { createEntity, markChanged, type World } from '../../components/world.ts';
import { CellwrightError } from '../../src/errors.ts';
import { checkOptions, type OptionKinds, POSITIVE } from '../../src/options.ts';
import { WEIGHT } from '../property.ts';
import { writeColumns } from '../write-columns.ts';

export interface CullingOptions {
  /** Whether actors and blocks outside every view are left out. Default: true. */
  frustum?: boolean;
  /** Whether actors and blocks behind opaque surfaces are left out. Default: false. */
  occlusion?: boolean;
  /** Actors whose bounds are smaller on screen, in CSS pixels, are left out. Default: 0. */
  leastPixels?: number;
}

/** Returns true to leave out an actor that is in view. It must not change the scene. */
export type Culler = (entity: number, world: World) => boolean;

export const CULLING_KINDS: OptionKinds<CullingOptions> = {
  frustum: { kind: 'boolean' },
  occlusion: { kind: 'boolean' },
  leastPixels: { kind: WEIGHT },
};

/** What a scene leaves undrawn. */
export class CullingSettings {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #world: World;

  /** @internal */
  constructor(world: World) {
    this.#world = world;
    this.entity = createEntity(world, world.components.Culling);
    world.components.Culling.cullers[this.entity] = new Set();
  }

  set(options: CullingOptions): this {
    const values = checkOptions('culling', CULLING_KINDS, options);
    writeColumns(this.#world, this.#world.components.Culling, this.entity, values);
    return this;
  }

  /** Adds a test that is asked whenever a view or an actor changes. Returns a function that removes it. */
  add(culler: Culler): () => void {
    if (typeof culler !== 'function') {
      throw new CellwrightError('bad-option', 'A culler is a function of an entity and the world');
    }
    const cullers = this.#world.components.Culling.cullers[this.entity];
    const test = (entity: number): boolean => culler(entity, this.#world);
    cullers?.add(test);
    this.refresh();
    return () => {
      if (cullers?.delete(test)) this.refresh();
    };
  }

  /** Makes the next frame cull again, after a change that only one of your cullers knows of. */
  refresh(): this {
    markChanged(this.#world, this.#world.components.Culling, this.entity);
    return this;
  }
}

export interface LodOptions {
  /** If not, every actor has full detail unless its `level` is forced. Default: true. */
  enabled?: boolean;
  /** The time for a frame while the camera or actors move, in milliseconds. Default: 50. */
  movingMs?: number;
  /** The time for a frame at rest. Default: `Infinity`, which is full detail. */
  stillMs?: number;
  /** The error in CSS pixels that `lodBy: 'error'` allows in motion. Default: 2. */
  movingError?: number;
  /** The error that it allows at rest. Default: 0, which is full detail. */
  stillError?: number;
  /** How long all must be still to be at rest, in milliseconds. Default: 200. */
  restMs?: number;
}

export const LOD_KINDS: OptionKinds<LodOptions> = {
  enabled: { kind: 'boolean' },
  movingMs: { kind: POSITIVE },
  stillMs: {
    kind: { ...POSITIVE, accepts: (value) => value === Infinity || POSITIVE.accepts(value) },
  },
  movingError: { kind: WEIGHT },
  stillError: { kind: WEIGHT },
  restMs: { kind: WEIGHT },
};

/** How a scene chooses among the levels of detail of the actors that have the option `lod`. */
export class LodSettings {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #world: World;

  /** @internal */
  constructor(world: World) {
    this.#world = world;
    this.entity = createEntity(world, world.components.Detail, world.components.Haste);
  }

  set(options: LodOptions): this {
    const values = checkOptions('lod', LOD_KINDS, options);
    writeColumns(this.#world, this.#world.components.Detail, this.entity, values);
    return this;
  }
}
