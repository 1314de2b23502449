import { Sight } from '../components/actor.ts';
import { type CustomComponent, type RowOf, storeOf } from '../components/custom.ts';
import {
  createEntity,
  destroyEntity,
  markChanged,
  readNumbers,
  toggleComponent,
} from '../components/world.ts';
import type { Bounds, Vec3 } from '../src/data/bounds.ts';
import type { CellwrightError } from '../src/errors.ts';
import { startShowing, stopShowing } from '../systems/showing.ts';
import { type ActorOptions, checkActorOptions } from './actor-options.ts';
import type { Assembly } from './assembly.ts';
import type { Handle } from './handle.ts';
import { dropLevels, writeLod } from './levels.ts';
import { Look, lookComponents } from './look.ts';
import type { PipelineNode } from './pipeline-node.ts';
import { assembliesAround, leaveParent, parentOf, writePlacement } from './placement.ts';
import { writeRow } from './write-row.ts';

/** A pipeline node's output, placed and coloured in a scene. */
export class Actor extends Look {
  readonly #onDisposed: (() => void) | undefined;

  /** @internal */
  constructor(node: Handle, options: ActorOptions, onDisposed?: () => void) {
    const { context } = node;
    const values = checkActorOptions(context, options);
    const { world } = context;
    const { Mapper, Nesting, Transform, Visibility } = world.components;
    const { Drawn, Framed, InView, WorldBounds, WorldMatrix } = world.components;
    const derived = [Drawn, Framed, InView, WorldBounds, WorldMatrix];
    super(
      context,
      createEntity(
        world,
        Transform,
        Nesting,
        Mapper,
        Visibility,
        ...lookComponents(world),
        ...derived,
      ),
    );
    this.#onDisposed = onDisposed;
    startShowing(world, this.entity, node.entity);
    Mapper.property[this.entity] = this.entity;
    try {
      for (const looks of values.parent?.looks ?? []) this.writeLook(looks);
      this.#write(values);
    } catch (thrown) {
      this.dispose();
      throw thrown;
    }
  }

  /** The node that it shows. */
  get node(): PipelineNode {
    const { world, handles } = this.context;
    return handles.get(world.components.Mapper.node[this.entity]) as PipelineNode;
  }

  get position(): Vec3 {
    return readNumbers(this.context.world.components.Transform.position, this.entity, 3);
  }

  /** The assembly that it is a part of. */
  get parent(): Assembly | undefined {
    return parentOf(this);
  }

  /** The assemblies around it, the outermost first. */
  get assemblies(): Assembly[] {
    return assembliesAround(this);
  }

  /** Whether it and all assemblies around it are visible. */
  get visible(): boolean {
    return this.context.world.components.Visibility.visible[this.entity] === 1;
  }

  /** Whether it and all assemblies around it are pickable. */
  get pickable(): boolean {
    return this.context.world.components.Visibility.pickable[this.entity] === 1;
  }

  /** From its dataset's coordinates to the world's, column by column, as of the last frame. */
  get worldMatrix(): number[] {
    return readNumbers(this.context.world.components.WorldMatrix.matrix, this.entity, 16);
  }

  /** The box around it in the world, as of the last frame. */
  get bounds(): Bounds {
    return readNumbers(this.context.world.components.WorldBounds.box, this.entity, 6);
  }

  /** Whether the last frame kept it: it is visible, and culling did not leave it out. */
  get inView(): boolean {
    return this.context.world.components.InView.sight[this.entity] >= Sight.Partly;
  }

  /** The level of detail that was last chosen for it. Full detail is 0. */
  get level(): number {
    return this.context.world.components.LodChoice.level[this.entity] ?? 0;
  }

  /** How many levels it has by now, full detail included. */
  get levelCount(): number {
    return this.context.world.components.LodChoice.rungs[this.entity]?.length ?? 1;
  }

  /** Why it is not drawn as asked: its pipeline failed, or `colorBy` names no array. */
  get error(): CellwrightError | undefined {
    return this.node.error ?? this.context.world.components.Coloring.error[this.entity];
  }

  /** Changes some options. An equal value is no change. */
  set(options: ActorOptions): this {
    this.#write(checkActorOptions(this.context, options));
    return this;
  }

  /** Gives it one of your components, if it lacks that, and writes the values that are given. */
  attach<Component extends CustomComponent>(
    component: Component,
    values: RowOf<Component> = {},
  ): this {
    writeRow(this.context.world, component, this.entity, values);
    return this;
  }

  /** Takes one of your components away. */
  detach(component: CustomComponent): this {
    const { world } = this.context;
    toggleComponent(world, storeOf(world, component), this.entity, false);
    return this;
  }

  /** Removes it from the scene. Its node stays, unless `scene.add` made that for a dataset. */
  dispose(): void {
    if (this.disposed) return;
    const { world, handles } = this.context;
    dropLevels(this);
    stopShowing(this.context, this.entity);
    leaveParent(world, this.entity);
    this.destroyLook();
    destroyEntity(world, this.entity);
    handles.delete(this.entity);
    this.#onDisposed?.();
  }

  #write(values: ActorOptions): void {
    const { world } = this.context;
    writePlacement(this, values);
    writeLod(this, values);
    if ('faceCamera' in values) {
      const { Follower, Transform } = world.components;
      const before = Follower.lastChanged;
      toggleComponent(world, Follower, this.entity, values.faceCamera === true);
      if (Follower.lastChanged > before) markChanged(world, Transform, this.entity);
    }
    this.writeLook(values);
  }
}
