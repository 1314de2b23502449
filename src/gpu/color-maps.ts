import type { Vec3 } from '../data/bounds.ts';
import { type Color, toRgb } from './color.ts';
import { RAMPS, TABLEAU } from './color-ramps.baked.ts';

/** The first is the default. `coolwarm` diverges, and `tableau` is ten colours for categories. */
export const COLOR_MAP_NAMES = [
  'viridis',
  'inferno',
  'plasma',
  'magma',
  'cividis',
  'turbo',
  'coolwarm',
  'grays',
  'tableau',
] as const;

export type ColorMapName = (typeof COLOR_MAP_NAMES)[number];

/** A colour, and its place along a map from 0 to 1. */
export type ColorStop = readonly [fraction: number, color: Color];

/** A name, or colours to blend between: evenly spaced, or each at a place of its own. */
export type ColorMap = ColorMapName | readonly Color[] | readonly ColorStop[];

export interface Category {
  readonly value: number;
  readonly label: string;
}

/** How places in a range become colours. */
export interface ColorScale {
  colorMap: ColorMap;
  reverse?: boolean;
  logScale?: boolean;
  bands?: number;
  categories?: readonly Category[];
  nanColor?: Vec3;
  belowColor?: Vec3;
  aboveColor?: Vec3;
}

function namedMap(name: ColorMapName): (fraction: number) => Color {
  const entries = name === 'tableau' ? TABLEAU : climb(RAMPS[name]);
  return (fraction) => entries[Math.min(Math.floor(entries.length * fraction), entries.length - 1)];
}

function climb(rises: readonly string[]): Vec3[] {
  const bytes = new Uint8Array(3);
  return Array.from(rises[0], (_, entry) => {
    for (let k = 0; k < 3; k++) bytes[k] += rises[k].charCodeAt(entry) - 'M'.charCodeAt(0);
    return [bytes[0] / 255, bytes[1] / 255, bytes[2] / 255];
  });
}

/** The entries of a table without bands or categories. */
export const COLOR_TABLE_SIZE = 256;

/** How many flat colours a scale has, or 0 if it is continuous. */
export function stepsOf({ categories, bands }: ColorScale): number {
  return categories?.length ?? bands ?? 0;
}

/** The same for scales that have the same table. */
export function tableKey(scale: ColorScale): string {
  const { colorMap, reverse, categories, nanColor, belowColor, aboveColor } = scale;
  const steps = categories ? -categories.length : stepsOf(scale);
  return `${colorMap} ${Boolean(reverse)} ${steps} ${nanColor} ${belowColor} ${aboveColor}`;
}

/** A scale's colours from low to high, and then those for below, above and NaN, as RGBA bytes. */
export function colorTable(scale: ColorScale): Uint8Array {
  const { colorMap, reverse, categories } = scale;
  const size = stepsOf(scale) || COLOR_TABLE_SIZE;
  const colorAt = typeof colorMap === 'string' ? namedMap(colorMap) : blendStops(colorMap);
  const colors = Array.from({ length: size }, (_, entry) => {
    if (categories && colorMap === 'tableau') return toRgb(TABLEAU[entry % 10]);
    return toRgb(colorAt(size > 1 ? entry / (size - 1) : 0.5));
  });
  if (reverse) colors.reverse();
  const { belowColor = colors[0], aboveColor = colors[size - 1] } = scale;
  colors.push(belowColor, aboveColor, scale.nanColor ?? nanColor(colorMap));
  const bytes = new Uint8Array(4 * colors.length).fill(255);
  for (let entry = 0; entry < colors.length; entry++) {
    for (let k = 0; k < 3; k++) bytes[4 * entry + k] = Math.round(255 * colors[entry][k]);
  }
  return bytes;
}

/** The colour of NaN: grey, unless the map itself passes through grey. */
function nanColor(map: ColorMap): Vec3 {
  return map === 'grays' || map === 'cividis' ? [0.7, 0.4, 0.55] : [0.5, 0.5, 0.5];
}

export function isColorStop(entry: unknown): entry is ColorStop {
  return Array.isArray(entry) && entry.length === 2;
}

function blendStops(map: readonly (Color | ColorStop)[]): (fraction: number) => Color {
  const places = map.map((entry, i) => (isColorStop(entry) ? entry[0] : i / (map.length - 1 || 1)));
  const colors = map.map((entry) => toRgb(isColorStop(entry) ? entry[1] : entry));
  return (fraction) => {
    const next = places.findIndex((place) => place > fraction);
    if (next <= 0) return colors.at(next) as Vec3;
    const share = (fraction - places[next - 1]) / (places[next] - places[next - 1]);
    const [from, to] = [colors[next - 1], colors[next]];
    const blend = (k: number): number => Math.min(from[k] + share * (to[k] - from[k]), 1);
    return [blend(0), blend(1), blend(2)];
  };
}
