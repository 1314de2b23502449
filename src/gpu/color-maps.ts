import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Vec3 } from '../data/bounds.ts';
import { toRgb } from './color.ts';

/** The colour maps. The first is the default, and `coolwarm` is the diverging one. */
export const COLOR_MAP_NAMES = [
  'viridis',
  'inferno',
  'plasma',
  'magma',
  'cividis',
  'turbo',
  'coolwarm',
  'grays',
] as const;

export type ColorMapName = (typeof COLOR_MAP_NAMES)[number];

const CSS_COLOR_AT: Readonly<Record<ColorMapName, (fraction: number) => string>> = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  plasma: interpolatePlasma,
  magma: interpolateMagma,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  // The scheme's very ends are so dark that shading would not show on them.
  coolwarm: (fraction) => interpolateRdBu(0.95 - 0.9 * fraction),
  grays: (fraction) => interpolateGreys(1 - fraction),
};

export const COLOR_TABLE_SIZE = 256;

/** A map's colours from its low end to its high end, as RGBA bytes. */
export function colorTable(name: ColorMapName): Uint8Array {
  const table = new Uint8Array(4 * COLOR_TABLE_SIZE);
  for (let entry = 0; entry < COLOR_TABLE_SIZE; entry++) {
    const rgb = toRgb(CSS_COLOR_AT[name](entry / (COLOR_TABLE_SIZE - 1)));
    table.set([...rgb.map((channel) => Math.round(255 * channel)), 255], 4 * entry);
  }
  return table;
}

/** The colour of NaN: grey, unless the map itself passes through grey. */
export function nanColor(name: ColorMapName): Vec3 {
  return name === 'grays' || name === 'cividis' ? [0.7, 0.4, 0.55] : [0.5, 0.5, 0.5];
}
