import {
  createEntity,
  destroyEntity,
  markChanged,
  readNumbers,
  type World,
} from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import { CULLED_FACES, type Picture, REPRESENTATIONS } from '../src/gpu/frame.ts';
import {
  checkOptions,
  type Kind,
  numberThat,
  type OptionKinds,
  oneOf,
  POSITIVE,
} from '../src/options.ts';
import { hasOwnColor } from '../systems/read-style.ts';
import { Handle, type SceneContext } from './handle.ts';
import { writeColumns } from './write-columns.ts';

/** How surfaces, lines and points look. `undefined` restores an option's default. */
export interface PropertyOptions {
  /** A plain colour. Given to an actor without `colorBy`, it turns colouring by an array off. */
  color?: Color;
  /** From 0 to 1. Default: 1. */
  opacity?: number;
  /** Default: `'surface'`. */
  representation?: 'surface' | 'wireframe' | 'points';
  /** The faces of a surface that are left out. Default: `'none'`. */
  cull?: 'none' | 'back' | 'front';
  /** Whether lights shade it. Default: true. */
  lighting?: boolean;
  /** Default: 0. */
  ambient?: number;
  /** Default: 1. */
  diffuse?: number;
  /** Default: 0.1. */
  specular?: number;
  /** Default: 30. */
  specularPower?: number;
  /** Whether shading is smooth: by the dataset's normals, or across creases under 30°. Default: true. */
  smooth?: boolean;
  /** Whether the cells' edges are drawn. Default: false. */
  edges?: boolean;
  /** Default: nearly black. */
  edgeColor?: Color;
  /** Of lines and edges, in CSS pixels. Default: 1. */
  lineWidth?: number;
  /** Of vertices, in CSS pixels. Default: 5. */
  pointSize?: number;
  /** A loaded image, a canvas or RGBA bytes, laid on the texture coordinates. Default: none. */
  texture?: Picture | null;
}

/** `toRgb` refuses a bad colour with its own error. */
export const COLOR: Kind = {
  expected: 'a colour',
  accepts: (value) => Boolean(toRgb(value as Color)),
};

export const FRACTION: Kind = numberThat('from 0 to 1', (value) => value >= 0 && value <= 1);
export const WEIGHT: Kind = numberThat('of 0 or more', (value) => value >= 0);

function isPicture(value: unknown): boolean {
  const { width, height, data, complete } = Object(value);
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0))
    return false;
  if (data === undefined) return complete !== false && Symbol.toStringTag in Object(value);
  return data?.BYTES_PER_ELEMENT === 1 && data.length === 4 * width * height;
}

export const PROPERTY_KINDS: OptionKinds<PropertyOptions> = {
  color: { kind: COLOR },
  opacity: { kind: FRACTION },
  representation: { kind: oneOf(...REPRESENTATIONS) },
  cull: { kind: oneOf(...CULLED_FACES) },
  lighting: { kind: 'boolean' },
  ambient: { kind: WEIGHT },
  diffuse: { kind: WEIGHT },
  specular: { kind: WEIGHT },
  specularPower: { kind: POSITIVE },
  smooth: { kind: 'boolean' },
  edges: { kind: 'boolean' },
  edgeColor: { kind: COLOR },
  lineWidth: { kind: POSITIVE },
  pointSize: { kind: POSITIVE },
  texture: {
    kind: {
      expected: 'a loaded image, a canvas, or { width, height, data } with four bytes a pixel',
      accepts: (value) => value === null || isPicture(value),
    },
  },
};

/** A look that actors can share. A change to it reaches all of them. */
export class Property extends Handle {
  /** Whether this handle keeps the entity alive, as one from `createProperty` does. */
  #holds: boolean;

  /** @internal */
  constructor(context: SceneContext, entity: number, holds: boolean) {
    super(context, entity);
    this.#holds = holds;
    if (holds) holdProperty(context.world, entity);
  }

  /** Red, green and blue, from 0 to 1. */
  get color(): Vec3 {
    return readNumbers(this.context.world.components.Property.color, this.entity, 3);
  }

  get opacity(): number {
    return this.context.world.components.Property.opacity[this.entity];
  }

  /** @internal */
  get hasColor(): boolean {
    const { world } = this.context;
    return (
      hasOwnColor(world, this.entity) || Boolean(world.components.Property.texture[this.entity])
    );
  }

  /** Changes some options. An equal value is no change. */
  set(options: PropertyOptions): this {
    writeProperty(
      this.context.world,
      this.entity,
      checkOptions('a property', PROPERTY_KINDS, options),
    );
    return this;
  }

  /** Lets it go, as soon as no actor has it. */
  dispose(): void {
    if (!this.#holds || this.disposed) return;
    this.#holds = false;
    releaseProperty(this.context, this.entity);
  }
}

export function createProperty(context: SceneContext, options: PropertyOptions): Property {
  const entity = addProperty(context.world, checkOptions('a property', PROPERTY_KINDS, options));
  context.world.components.Held.shared[entity] = 1;
  return new Property(context, entity, true);
}

/** A property entity that nobody holds yet. */
export function addProperty(world: World, options?: PropertyOptions): number {
  const entity = createEntity(world, world.components.Property, world.components.Held);
  if (options) writeProperty(world, entity, options);
  return entity;
}

export function copyProperty(world: World, original: number, copy: number): void {
  const { Property } = world.components;
  for (const name of Object.keys(PROPERTY_KINDS) as (keyof PropertyOptions)[]) {
    const column = Property.schema[name];
    if (name === 'texture') Property.texture[copy] = Property.texture[original];
    else {
      const { length } = column.initial as number[];
      Property[name].copyWithin(length * copy, length * original, length * (original + 1));
    }
  }
  markChanged(world, Property, copy);
}

export function holdProperty(world: World, property: number): number {
  world.components.Held.holders[property]++;
  return property;
}

export function releaseProperty({ world, handles }: SceneContext, property: number): void {
  if (property === 0 || --world.components.Held.holders[property] > 0) return;
  destroyEntity(world, property);
  handles.delete(property);
}

/** Takes checked options, and ignores those that are not a property's. */
export function writeProperty(world: World, property: number, options: PropertyOptions): void {
  const { color, edgeColor, representation, cull, texture } = options;
  const values: Record<string, unknown> = { ...options };
  if (color !== undefined) values.color = toRgb(color);
  if (edgeColor !== undefined) values.edgeColor = toRgb(edgeColor);
  if (representation) values.representation = REPRESENTATIONS.indexOf(representation);
  if (cull) values.cull = CULLED_FACES.indexOf(cull);
  if (texture === null) values.texture = undefined;
  writeColumns(world, world.components.Property, property, values);
}
