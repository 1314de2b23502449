import { createEntity, destroyEntity, readNumbers } from '../components/world.ts';
import { type Bounds, EMPTY_BOUNDS, unionOfBounds, type Vec3 } from '../src/data/bounds.ts';
import { entitiesWithin } from '../systems/assemblies.ts';
import { Actor } from './actor.ts';
import { type AssemblyOptions, checkAssemblyOptions } from './actor-options.ts';
import { Handle, type SceneContext } from './handle.ts';
import { LOOK_KINDS, type LookOptions } from './look-options.ts';
import { leaveParent, parentOf, writePlacement } from './placement.ts';

/** Actors and other assemblies that move, hide and are coloured as one. */
export class Assembly extends Handle {
  /** @internal The looks that it was given, in order, for the parts that are made in it later. */
  looks: readonly LookOptions[];

  /** @internal */
  constructor(context: SceneContext, options: AssemblyOptions) {
    const values = checkAssemblyOptions(context, options);
    const { world } = context;
    const { Assembly, Nesting, Transform, Visibility, WorldMatrix } = world.components;
    super(context, createEntity(world, Assembly, Transform, Nesting, Visibility, WorldMatrix));
    Assembly.parts[this.entity] = new Set();
    this.looks = values.parent?.looks ?? [];
    this.#write(values);
  }

  /** The assembly that it is a part of. */
  get parent(): Assembly | undefined {
    return parentOf(this);
  }

  /** What is directly in it, in the order of joining. */
  get parts(): (Actor | Assembly)[] {
    const { world, handles } = this.context;
    const parts = world.components.Assembly.parts[this.entity] ?? [];
    return Array.from(parts, (part) => handles.get(part) as Actor | Assembly);
  }

  /** The actors in it at any depth, depth first. */
  get actors(): Actor[] {
    return this.#within().filter((part) => part instanceof Actor);
  }

  get position(): Vec3 {
    return readNumbers(this.context.world.components.Transform.position, this.entity, 3);
  }

  /** Whether it and all assemblies around it are visible. */
  get visible(): boolean {
    return this.context.world.components.Visibility.visible[this.entity] === 1;
  }

  /** From its own coordinates to the world's, column by column, as of the last frame. */
  get worldMatrix(): number[] {
    return readNumbers(this.context.world.components.WorldMatrix.matrix, this.entity, 16);
  }

  /** The box around its visible actors in the world, as of the last frame. */
  get bounds(): Bounds {
    const shown = this.actors.filter((actor) => actor.visible);
    return shown.reduce((box, actor) => unionOfBounds(box, actor.bounds), EMPTY_BOUNDS);
  }

  /** Changes some options. Looks go to every actor in it, and to those that are made in it later. */
  set(options: AssemblyOptions): this {
    this.#write(checkAssemblyOptions(this.context, options));
    return this;
  }

  /** Removes it from the scene, with all of its parts. */
  dispose(): void {
    if (this.disposed) return;
    const { world, handles } = this.context;
    for (const part of this.#within().slice(1).reverse()) part.dispose();
    leaveParent(world, this.entity);
    destroyEntity(world, this.entity);
    handles.delete(this.entity);
  }

  #within(): (Actor | Assembly)[] {
    const { world, handles } = this.context;
    return entitiesWithin(world, this.entity).map((part) => handles.get(part) as Actor | Assembly);
  }

  #write(values: AssemblyOptions): void {
    writePlacement(this, values);
    const looks = select(values, (name) => name in LOOK_KINDS);
    if (!isGiven(looks)) return;
    for (const part of this.#within()) {
      if (part instanceof Actor) {
        part.writeLook(looks);
      } else {
        const earlier = part.looks.map((old) => select(old, (name) => !(name in looks)));
        part.looks = [...earlier.filter(isGiven), looks];
      }
    }
  }
}

function select(options: LookOptions, keeps: (name: string) => boolean): LookOptions {
  return Object.fromEntries(Object.entries(options).filter(([name]) => keeps(name)));
}

function isGiven(looks: LookOptions): boolean {
  return Object.keys(looks).length > 0;
}
