import type { StoreBase } from '../components/store.ts';
import { type World, writeNumbers } from '../components/world.ts';
import type { Range } from '../src/data/data-array.ts';
import { toRgb } from '../src/gpu/color.ts';
import { freeUnshownMeshes } from '../systems/update-pipeline.ts';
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
  return [components.ColorChoice, components.Coloring, components.Shown, components.Appearance];
}

/** The part of an actor that says how it looks. */
export abstract class Look extends Handle {
  /** The values at the ends of its colour map as of the last frame, if an array colours it. */
  get range(): Range | undefined {
    return this.context.world.components.Coloring.coloring[this.entity]?.range;
  }

  /** Its property: the one that it was given, or else its own. Other actors can share it. */
  get property(): Property {
    const { context } = this;
    const entity = context.world.components.Mapper.property[this.entity];
    return (context.handles.get(entity) as Property) ?? new Property(context, entity, false);
  }

  /** @internal Call once, before `writeLook`. */
  createLook(): void {
    const { world } = this.context;
    world.components.Mapper.property[this.entity] = holdProperty(world, addProperty(world));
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
      const next = property ? entityIn(world, property) : addProperty(world);
      this.#link(Mapper, Mapper.property, next);
    }
    if (names.some((name) => name in PROPERTY_KINDS)) {
      const current = Mapper.property[entity];
      if (Held.shared[current] || Held.holders[current] > 1) {
        const copy = copyProperty(world, current);
        this.#link(Mapper, Mapper.property, copy);
      }
      writeProperty(world, Mapper.property[entity], options);
    }
    writeColumns(world, ColorChoice, entity, toChoiceColumns(options));
  }

  /** @internal */
  destroyLook(): void {
    const { context, entity } = this;
    const { Mapper, Shown } = context.world.components;
    releaseProperty(context, Mapper.property[entity]);
    releaseProperty(context, Shown.backface[entity]);
    freeUnshownMeshes(context, Mapper.node[entity], entity);
  }

  #link(component: StoreBase, column: Int32Array, property: number): void {
    const { context, entity } = this;
    const previous = column[entity];
    if (property) holdProperty(context.world, property);
    writeNumbers(context.world, component, column, entity, [property]);
    releaseProperty(context, previous);
  }
}
