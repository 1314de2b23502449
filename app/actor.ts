import { createEntity, destroyEntity, readNumbers } from '../components/world.ts';
import type { Bounds, Vec3 } from '../src/data/bounds.ts';
import type { CellwrightError } from '../src/errors.ts';
import { type ActorOptions, toColumnValues } from './actor-options.ts';
import type { Handle } from './handle.ts';
import { Look, lookComponents } from './look.ts';
import type { PipelineNode } from './pipeline-node.ts';
import { writeColumns } from './write-columns.ts';

/** A pipeline node's output, placed and coloured in a scene. */
export class Actor extends Look {
  readonly #onDisposed: (() => void) | undefined;

  /** @internal */
  constructor(node: Handle, options: ActorOptions, onDisposed?: () => void) {
    const values = toColumnValues(options);
    const { context } = node;
    const { world } = context;
    const { Algorithm, Mapper, Transform, Visibility } = world.components;
    const { Drawn, Framed, InView, WorldBounds, WorldMatrix } = world.components;
    const derived = [Drawn, Framed, InView, WorldBounds, WorldMatrix];
    super(
      context,
      createEntity(world, Transform, Mapper, Visibility, ...lookComponents(world), ...derived),
    );
    this.#onDisposed = onDisposed;
    Algorithm.consumers[node.entity]?.add(this.entity);
    Mapper.node[this.entity] = node.entity;
    Mapper.dataset[this.entity] = Algorithm.output[node.entity];
    this.createLook();
    this.#write(values);
  }

  /** The node that it shows. */
  get node(): PipelineNode {
    const { world, handles } = this.context;
    return handles.get(world.components.Mapper.node[this.entity]) as PipelineNode;
  }

  get position(): Vec3 {
    return readNumbers(this.context.world.components.Transform.position, this.entity, 3);
  }

  get visible(): boolean {
    return this.context.world.components.Visibility.visible[this.entity] === 1;
  }

  /** The box around it in the world, as of the last frame. */
  get bounds(): Bounds {
    return readNumbers(this.context.world.components.WorldBounds.box, this.entity, 6);
  }

  /** Why it is not drawn as asked: its pipeline failed, or `colorBy` names no array. */
  get error(): CellwrightError | undefined {
    return this.node.error ?? this.context.world.components.Coloring.error[this.entity];
  }

  /** Changes some options. An equal value is no change. */
  set(options: ActorOptions): this {
    this.#write(toColumnValues(options));
    return this;
  }

  /** Removes it from the scene. Its node stays, unless `scene.add` made that for a dataset. */
  dispose(): void {
    if (this.disposed) return;
    const { world, handles } = this.context;
    const { Algorithm, Mapper } = world.components;
    Algorithm.consumers[Mapper.node[this.entity]]?.delete(this.entity);
    this.destroyLook();
    destroyEntity(world, this.entity);
    handles.delete(this.entity);
    this.#onDisposed?.();
  }

  #write(values: object): void {
    const { world } = this.context;
    const { Transform, Visibility } = world.components;
    for (const component of [Transform, Visibility]) {
      writeColumns(world, component, this.entity, values);
    }
    this.writeLook(values);
  }
}
