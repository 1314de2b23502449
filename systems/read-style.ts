import { Property as PropertySchema } from '../components/look.ts';
import { readNumbers, type World } from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import {
  CULLED_FACES,
  type Lighting,
  REPRESENTATIONS,
  type Rgba,
  type Style,
} from '../src/gpu/frame.ts';

/** Whether a property has been given a colour. */
export function hasOwnColor({ components: { Property } }: World, property: number): boolean {
  const { initial } = PropertySchema.color;
  for (let k = 0; k < 3; k++) {
    if (Property.color[3 * property + k] !== Math.fround(initial[k])) return true;
  }
  return false;
}

/** Reads actors' styles, and gives equal ones the same object. */
export class StyleReader {
  readonly #world: World;
  readonly #known = new Map<string, Style>();

  /** @param inUse The styles that new ones may turn out to equal. */
  constructor(world: World, inUse: Iterable<Style>) {
    this.#world = world;
    for (const style of new Set(inUse)) this.#known.set(keyOf(style), style);
  }

  /** @param likely A style to try first, which costs no allocation. */
  read(actor: number, likely: Style | undefined): Style {
    if (likely && hasStyle(this.#world, actor, likely)) return likely;
    const style = readStyle(this.#world, actor);
    const key = keyOf(style);
    if (!this.#known.has(key)) this.#known.set(key, style);
    return this.#known.get(key) as Style;
  }
}

let lastId = 0;
const pictureIds = new WeakMap<object, number>();

function keyOf({ id, texture, ...rest }: Style): string {
  if (texture && !pictureIds.has(texture)) pictureIds.set(texture, id);
  return JSON.stringify([texture && pictureIds.get(texture), rest]);
}

const UNLIT: Lighting = [1, 0, 0, 1];

function lightingOf({ components: { Property } }: World, property: number): Lighting {
  const { lighting, ambient, diffuse, specular, specularPower } = Property;
  if (!lighting[property]) return UNLIT;
  return [ambient[property], diffuse[property], specular[property], specularPower[property]];
}

function tintShare({ components: { Shown } }: World, actor: number): number {
  return Shown.tint[3 * actor] < 0 ? 0 : Shown.tintStrength[actor];
}

export function readStyle(world: World, actor: number): Style {
  const { Drawn, Property, Shown } = world.components;
  const property = Drawn.property[actor];
  const back = Shown.backface[actor];
  const backColor: Rgba = [...readNumbers<Vec3>(Property.color, back, 3), Property.opacity[back]];
  return {
    id: ++lastId,
    representation: REPRESENTATIONS[Property.representation[property]],
    lighting: lightingOf(world, property),
    smooth: Property.smooth[property] === 1,
    edges: Property.edges[property] === 1,
    edgeColor: readNumbers<Vec3>(Property.edgeColor, property, 3),
    lineWidth: Property.lineWidth[property],
    pointSize: Property.pointSize[property],
    cull: CULLED_FACES[Property.cull[property]],
    backface: back ? { color: backColor, lighting: lightingOf(world, back) } : undefined,
    texture: Property.texture[property],
    tint: [...readNumbers<Vec3>(Shown.tint, actor, 3), tintShare(world, actor)],
    translucent: Property.opacity[property] < 1 || (back !== 0 && Property.opacity[back] < 1),
    overlay: Shown.overlay[actor] === 1,
    inked: !hasOwnColor(world, property),
  };
}

/** Whether `readStyle` would give this. For an actor with a back-face property, it never says so. */
export function hasStyle(world: World, actor: number, style: Style): boolean {
  const { Drawn, Property, Shown } = world.components;
  const property = Drawn.property[actor];
  return (
    !style.backface &&
    Shown.backface[actor] === 0 &&
    style.representation === REPRESENTATIONS[Property.representation[property]] &&
    (Property.lighting[property] === 0
      ? style.lighting === UNLIT
      : style.lighting[0] === Property.ambient[property] &&
        style.lighting[1] === Property.diffuse[property] &&
        style.lighting[2] === Property.specular[property] &&
        style.lighting[3] === Property.specularPower[property]) &&
    style.smooth === (Property.smooth[property] === 1) &&
    style.edges === (Property.edges[property] === 1) &&
    isColorOf(style.edgeColor, Property.edgeColor, property) &&
    style.lineWidth === Property.lineWidth[property] &&
    style.pointSize === Property.pointSize[property] &&
    style.cull === CULLED_FACES[Property.cull[property]] &&
    style.texture === Property.texture[property] &&
    isColorOf(style.tint, Shown.tint, actor) &&
    style.tint[3] === tintShare(world, actor) &&
    style.translucent === Property.opacity[property] < 1 &&
    style.overlay === (Shown.overlay[actor] === 1) &&
    style.inked !== hasOwnColor(world, property)
  );
}

function isColorOf(color: readonly number[], column: Float32Array, entity: number): boolean {
  for (let k = 0; k < 3; k++) if (color[k] !== column[3 * entity + k]) return false;
  return true;
}
