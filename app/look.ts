import type { StoreBase } from '../components/store.ts';
import { toggleComponent, type World, writeNumbers } from '../components/world.ts';
import type { Range } from '../src/data/data-array.ts';
import { toRgb } from '../src/gpu/color.ts';
import { Handle } from './handle.ts';
import { type LookOptions, toChoiceColumns } from './look-options.ts';
import {
  addProperty,
  copyProperty,
  holdProperty,
  PROPERTY_KINDS,
  Property,
  releaseProperty,
  writeProperty,
} from './property.ts';
import { entityIn, maskOf } from './view.ts';
import { writeColumns } from './write-columns.ts';

/** The components that an actor has for its looks. */
export function lookComponents({ components }: World): StoreBase[] {
  const { Appearance, ColorChoice, Coloring, Shown } = components;
  return [ColorChoice, Coloring, Shown, Appearance, components.Property];
}

/**
 * The part of an actor that says how it looks. Its own property is a row of its own entity until
 * somebody asks for a handle. That keeps the ids of actors together, and their columns dense.
 */
export abstract class Look extends Handle {
  /** The values at the ends of its colour map as of the last frame, if an array colours it. */
  get range(): Range | undefined {
    return this.context.world.components.Coloring.coloring[this.entity]?.range;
  }

  /** Its property: the one that it was given, or else its own. Other actors can share it. */
  get property(): Property {
    const { context } = this;
    const { Mapper } = context.world.components;
    if (Mapper.property[this.entity] === this.entity) {
      const apart = addProperty(context.world);
      copyProperty(context.world, this.entity, apart);
      this.#linkProperty(apart);
    }
    const entity = Mapper.property[this.entity];
    return (context.handles.get(entity) as Property) ?? new Property(context, entity, false);
  }

  /** @internal Takes checked options, and ignores those that are not about looks. */
  writeLook(options: LookOptions): void {
    const names = Object.keys(options);
    const { context, entity } = this;
    const { world } = context;
    const { ColorChoice, Held, Mapper, Shown } = world.components;
    const { property, backface, tint, view } = options;
    if ('view' in options)
      writeColumns(world, Shown, entity, { views: view && maskOf(view, world) });
    if ('tint' in options)
      writeColumns(world, Shown, entity, { tint: tint ? toRgb(tint) : undefined });
    for (const name of ['overlay', 'tintStrength'] as const) {
      if (name in options) writeColumns(world, Shown, entity, { [name]: options[name] });
    }
    if ('backface' in options) {
      const isShared = backface instanceof Property;
      const next = isShared ? entityIn(world, backface) : backface && addProperty(world, backface);
      this.#link(Shown, Shown.backface, next || 0);
    }
    if ('property' in options) {
      const next = property ? entityIn(world, property) : entity;
      if (!property) toggleComponent(world, world.components.Property, entity, false);
      this.#linkProperty(next);
    }
    if (names.some((name) => name in PROPERTY_KINDS)) {
      const current = Mapper.property[entity];
      if (current !== entity && (Held.shared[current] || Held.holders[current] > 1)) {
        toggleComponent(world, world.components.Property, entity, true);
        copyProperty(world, current, entity);
        this.#linkProperty(entity);
      }
      writeProperty(world, Mapper.property[entity], options);
    }
    writeColumns(world, ColorChoice, entity, toChoiceColumns(options));
  }

  /** @internal */
  destroyLook(): void {
    const { context, entity } = this;
    const { Mapper, Shown } = context.world.components;
    if (Mapper.property[entity] !== entity) releaseProperty(context, Mapper.property[entity]);
    releaseProperty(context, Shown.backface[entity]);
  }

  #linkProperty(property: number): void {
    const { world } = this.context;
    const { Mapper } = world.components;
    toggleComponent(world, world.components.Property, this.entity, property === this.entity);
    this.#link(Mapper, Mapper.property, property);
  }

  #link(component: StoreBase, column: Int32Array, property: number): void {
    const { context, entity } = this;
    const previous = column[entity];
    if (property && property !== entity) holdProperty(context.world, property);
    writeNumbers(context.world, component, column, entity, [property]);
    if (previous !== entity) releaseProperty(context, previous);
  }
}
