import type { StoreBase } from '../components/store.ts';
import { createEntity, destroyEntity, type World } from '../components/world.ts';
import type { Range } from '../src/data/data-array.ts';
import { Handle } from './handle.ts';
import { type LookOptions, toLookColumns } from './look-options.ts';
import { writeColumns } from './write-columns.ts';

/** The components that an actor has for its looks. */
export function lookComponents({ components }: World): StoreBase[] {
  return [components.ColorChoice, components.Coloring, components.Shown];
}

/** The part of an actor that says how it looks. */
export abstract class Look extends Handle {
  /** The values at the ends of its colour map as of the last frame, if an array colours it. */
  get range(): Range | undefined {
    return this.context.world.components.Coloring.coloring[this.entity]?.range;
  }

  /** @internal Call once, before `writeLook`. */
  createLook(): void {
    const { world } = this.context;
    world.components.Mapper.property[this.entity] = createEntity(world, world.components.Property);
  }

  /** @internal Takes checked options, and ignores those that are not about looks. */
  writeLook(options: LookOptions): void {
    const { world } = this.context;
    const { ColorChoice, Mapper, Property } = world.components;
    const values = toLookColumns(options);
    writeColumns(world, ColorChoice, this.entity, values);
    writeColumns(world, Property, Mapper.property[this.entity], values);
  }

  /** @internal */
  destroyLook(): void {
    const { world } = this.context;
    destroyEntity(world, world.components.Mapper.property[this.entity]);
  }
}
