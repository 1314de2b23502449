import type REGL from 'regl';
import type { Range } from '../data/data-array.ts';
import { type Area, createDrawQuad, type DrawQuad } from './draw-quad.ts';
import type { View } from './frame.ts';
import { freeUnwanted } from './free-unwanted.ts';
import { LEGEND_HEIGHT, paintLegend } from './paint-legend.ts';
import { type Gpu, uploadFlat } from './textures.ts';

/** In CSS pixels. */
const MARGIN = 8;
const WIDEST = 300;
const NARROWEST_IN_A_ROW = 170;
const NARROWEST = 60;

const FRAGMENT_SHADER = /* glsl */ `
uniform sampler2D picture;

void main() {
  fragment = texture(picture, vec2(place.x, 1.0 - place.y));
}`;

/** Draws legends. A picture is painted again only when its look changes. */
export class Legends {
  readonly #gpu: Gpu;
  readonly #draw: DrawQuad;
  readonly #pictures = new Map<string, REGL.Texture2D>();
  readonly #shown = new Set<string>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#draw = createDrawQuad(gpu.regl, FRAGMENT_SHADER, 'picture');
  }

  /** @param area The view's, in device pixels. */
  draw({ legends, background }: View, area: Area, pixelRatio: number): void {
    const places = layOutLegends(legends.length, area.width / pixelRatio, area.height / pixelRatio);
    for (const [index, { left, bottom, width }] of places.entries()) {
      const look = { ...legends[index], width, pixelRatio, background };
      const key = JSON.stringify(look);
      const picture = this.#pictures.get(key) ?? uploadFlat(this.#gpu, paintLegend(look), true);
      this.#pictures.set(key, picture);
      this.#shown.add(key);
      const x = area.x + Math.round(left * pixelRatio);
      const y = area.y + Math.round(bottom * pixelRatio);
      this.#draw({ picture, viewport: { x, y, width: picture.width, height: picture.height } });
    }
  }

  /** Frees the pictures that were not drawn since the last sweep. */
  sweep(): void {
    freeUnwanted(this.#pictures, this.#shown);
    this.#shown.clear();
  }
}

/**
 * Rows from the bottom right corner up, where a fitted model seldom reaches. A row that nearly
 * fills the frame is centred. Legends that find no room are left out.
 */
function layOutLegends(
  total: number,
  viewWidth: number,
  viewHeight: number,
): { left: number; bottom: number; width: number }[] {
  const room = viewWidth - MARGIN;
  const columns = Math.max(Math.min(Math.floor(room / (NARROWEST_IN_A_ROW + MARGIN)), total), 1);
  const width = Math.min(Math.floor(room / columns) - MARGIN, WIDEST);
  const rows = width < NARROWEST ? 0 : Math.floor(viewHeight / (LEGEND_HEIGHT + MARGIN));
  return Array.from({ length: Math.min(total, rows * columns) }, (_, index) => {
    const row = Math.floor(index / columns);
    const rowWidth = Math.min(total - row * columns, columns) * (width + MARGIN) - MARGIN;
    const spare = viewWidth - rowWidth;
    return {
      left:
        (spare < WIDEST / 2 ? spare / 2 : spare - MARGIN) + (index % columns) * (width + MARGIN),
      bottom: MARGIN + row * (LEGEND_HEIGHT + MARGIN),
      width,
    };
  });
}

/**
 * The left and the top of what legends cover, in halves of the view's height from its middle. None
 * if they take so much of the view that a model is better off behind them.
 */
export function legendCorner(total: number, width: number, height: number): Range | undefined {
  const places = layOutLegends(total, width, height);
  const left = Math.min(...places.map((place) => place.left));
  const top = Math.max(...places.map(({ bottom }) => bottom)) + LEGEND_HEIGHT;
  if (!(top > 0 && top <= height / 4)) return undefined;
  return [(2 * left - width) / height, (2 * top - height) / height];
}
