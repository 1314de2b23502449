import { parseCssColor } from '#css-color';
import type { Vec3 } from '../data/bounds.ts';
import { CellwrightError, quote } from '../errors.ts';

/** A CSS colour, such as `'#48c'`, `'tomato'` or `'rgb(10, 20, 30)'`, or sRGB from 0 to 1. */
export type Color = string | Vec3;

/** A colour's red, green and blue, from 0 to 1. Any alpha is dropped. */
export function toRgb(color: Color): Vec3 {
  const channels = typeof color === 'string' ? parseChannels(color) : Array.from(color ?? []);
  if (channels.length === 3 && channels.every(isChannel)) {
    return [channels[0], channels[1], channels[2]];
  }
  throw new CellwrightError(
    'bad-option',
    `${quote(String(color))} is not a colour; give a CSS name, '#rrggbb', 'rgb(r, g, b)', ` +
      'or three numbers from 0 to 1',
  );
}

/** Whether dark ink shows better on it than light ink. */
export function isLight([red, green, blue]: Vec3): boolean {
  return 0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2 > 0.19;
}

function isChannel(value: unknown): boolean {
  return typeof value === 'number' && value >= 0 && value <= 1;
}

function parseChannels(text: string): number[] {
  return parseCssColor(text).map((channel) => Math.min(Math.max(channel / 255, 0), 1));
}
