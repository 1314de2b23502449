import { query } from 'bitecs';
import { createEntity, type World } from '../../components/world.ts';
import { checkOptions, type OptionKinds, POSITIVE, wholeNumber } from '../../src/options.ts';
import { dropRefinement } from '../../systems/tessellation/tessellate-surfaces.ts';
import type { SceneOptions } from '../scene-options.ts';
import { writeColumns } from '../write-columns.ts';
import { PickingScene } from './picking.ts';

export interface TessellationOptions {
  /** Whether curved cells are drawn curved, and not by their corners. Default: true. */
  enabled?: boolean;
  /** How far what is drawn may be from the true surface, in CSS pixels. Default: 0.5. */
  pixelError?: number;
  /** The most triangles for all curved surfaces together. The error rises to fit. Default: 1,000,000. */
  triangleBudget?: number;
}

export const TESSELLATION_KINDS: OptionKinds<TessellationOptions> = {
  enabled: { kind: 'boolean' },
  pixelError: { kind: POSITIVE },
  triangleBudget: { kind: wholeNumber(1) },
};

/** How finely a scene draws curved cells. */
export class TessellationSettings {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #world: World;

  /** @internal */
  constructor(world: World) {
    this.#world = world;
    this.entity = createEntity(world, world.components.Tessellation);
  }

  get enabled(): boolean {
    return this.#world.components.Tessellation.enabled[this.entity] === 1;
  }

  get pixelError(): number {
    return this.#world.components.Tessellation.pixelError[this.entity];
  }

  get triangleBudget(): number {
    return this.#world.components.Tessellation.triangleBudget[this.entity];
  }

  /** Changes some options. Only the surfaces that no longer meet them are refined again. */
  set(options: TessellationOptions): this {
    const values = checkOptions('the tessellation', TESSELLATION_KINDS, options);
    writeColumns(this.#world, this.#world.components.Tessellation, this.entity, values);
    return this;
  }
}

/** The part of a scene that says how finely curved cells are drawn. */
export abstract class RefiningScene extends PickingScene {
  readonly tessellation: TessellationSettings;

  /** @internal */
  constructor(options: SceneOptions) {
    super(options);
    const { context, world } = this;
    this.tessellation = new TessellationSettings(world);
    this.cleanups.unshift(() => {
      for (const entity of [...query(world, [world.components.Refinement])]) {
        dropRefinement(context, entity);
      }
    });
  }
}
