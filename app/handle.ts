import { CellwrightError } from '../src/errors.ts';
import type { Runtime } from '../systems/system.ts';

/** What the handles of one scene share. */
export interface SceneContext extends Runtime {
  /** The one handle of each node, actor and assembly, by entity. */
  readonly handles: Map<number, Handle>;
  /** Whether new nodes release their results after use. */
  readonly releaseData: boolean;
  /** Called when an actor or an assembly is made draggable. */
  onDraggable?(): void;
}

/** A typed view of an entity. All state is in the world. */
export abstract class Handle {
  /** The entity's id: its row in `scene.world.components`. */
  readonly entity: number;
  readonly #context: SceneContext;
  readonly #birth: number;

  /** @internal */
  constructor(context: SceneContext, entity: number) {
    this.entity = entity;
    this.#context = context;
    this.#birth = context.world.births[entity];
    context.handles.set(entity, this);
  }

  get disposed(): boolean {
    return this.#context.world.births[this.entity] !== this.#birth;
  }

  abstract dispose(): void;

  /** @internal Entity ids are reused, so a disposed handle must not reach the world. */
  get context(): SceneContext {
    if (!this.disposed) return this.#context;
    throw new CellwrightError('disposed', 'This node or actor has been disposed');
  }
}
