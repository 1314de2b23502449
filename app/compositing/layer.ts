/** Sort-last compositing (Molnar and others, 1994): at each sample, the nearest layer shows. */
import type { Vec3 } from '../../src/data/bounds.ts';
import { CellwrightError } from '../../src/errors.ts';
import type { Pixels } from '../../src/gpu/read-back.ts';

/** A box of samples or pixels, counted from the top left corner. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** @internal Four bytes for each place in a box. */
export interface Patch extends Box {
  readonly color: Uint8ClampedArray;
}

/** What one scene has drawn, with depths. It is plain data, which can be posted or sent over MPI. */
export interface Layer {
  /** In pixels. */
  readonly width: number;
  readonly height: number;
  /** @internal Along each side of a pixel. */
  readonly samples: number;
  /** @internal Numbers that are equal for layers that were seen through the same camera. */
  readonly lens: readonly number[];
  /** @internal From 0 to 1. */
  readonly background: Vec3;
  /** @internal The samples round all that was drawn. Distances are from the eye, or infinite. */
  readonly drawn: Patch & { readonly distance: Float32Array };
  /** @internal The scalar bars, in pixels, with premultiplied alpha. */
  readonly legends: Patch;
}

const LENS_TOLERANCE = 1e-9;

/** The box round the places of a picture that pass a test. */
export function boxWhere(width: number, height: number, test: (at: number) => boolean): Box {
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (!test(y * width + x)) continue;
      if (x < left) left = x;
      if (x >= right) right = x + 1;
      if (y < top) top = y;
      bottom = y + 1;
    }
  }
  return { left, top, width: Math.max(right - left, 0), height: Math.max(bottom - top, 0) };
}

/** Visits each place of a box, with its index there and in a box that holds it. */
export function visitBox(
  box: Box,
  outer: Box,
  visit: (inner: number, outer: number) => void,
): void {
  for (let y = 0, inner = 0; y < box.height; y++) {
    const start = (box.top - outer.top + y) * outer.width + box.left - outer.left;
    for (let x = 0; x < box.width; x++) visit(inner++, start + x);
  }
}

export function wordsOf({ buffer, byteOffset, length }: Uint8ClampedArray): Uint32Array {
  return new Uint32Array(buffer, byteOffset, length / 4);
}

function checkAlike(a: Layer, b: Layer): void {
  const isNear = (value: number, i: number): boolean =>
    Math.abs(value - b.lens[i]) <= LENS_TOLERANCE * Math.max(1, Math.abs(value));
  const sameSize = a.width === b.width && a.height === b.height && a.samples === b.samples;
  if (sameSize && a.lens.every(isNear)) return;
  const difference = sameSize ? 'camera; give each scene the same pose' : 'size and antialiasing';
  throw new CellwrightError('bad-option', `Layers must have the same ${difference}`);
}

/** One layer of two. The first wins a tie, and gives the background and any scalar bars it has. */
export function mergeLayers(first: Layer, second: Layer): Layer {
  checkAlike(first, second);
  const legends = first.legends.width > 0 ? first.legends : second.legends;
  const parts = [first.drawn, second.drawn].filter(({ width }) => width > 0);
  if (parts.length < 2) return { ...first, legends, drawn: parts[0] ?? first.drawn };
  const [left, top] = (['left', 'top'] as const).map((side) =>
    Math.min(parts[0][side], parts[1][side]),
  );
  const width = Math.max(...parts.map((part) => part.left + part.width)) - left;
  const height = Math.max(...parts.map((part) => part.top + part.height)) - top;
  const color = new Uint8ClampedArray(4 * width * height);
  const distance = new Float32Array(width * height).fill(Infinity);
  const drawn = { left, top, width, height, color, distance };
  const target = wordsOf(color);
  for (const part of parts) {
    const source = wordsOf(part.color);
    visitBox(part, drawn, (from, to) => {
      if (part.distance[from] >= distance[to]) return;
      distance[to] = part.distance[from];
      target[to] = source[from];
    });
  }
  return { ...first, legends, drawn };
}

/**
 * The picture that layers make together. It has the background of the first, and the scalar bars of
 * the first that has any.
 */
export function compositeLayers(layers: readonly Layer[]): Pixels {
  if (!(layers?.length > 0) || !layers.every((layer) => layer?.drawn)) {
    throw new CellwrightError(
      'bad-option',
      'compositeLayers takes a list of results of captureLayer',
    );
  }
  const { width, height, samples, background, drawn, legends } = layers.reduce(mergeLayers);
  const blank = [...background, 1].map((part) => Math.round(255 * part));
  const color = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      for (let channel = 0; channel < 4; channel++) {
        let sum = 0;
        for (let sample = 0; sample < samples * samples; sample++) {
          const column = x * samples + (sample % samples) - drawn.left;
          const at =
            (y * samples + Math.floor(sample / samples) - drawn.top) * drawn.width + column;
          const isDrawn = column >= 0 && column < drawn.width && drawn.distance[at] < Infinity;
          sum += isDrawn ? drawn.color[4 * at + channel] : blank[channel];
        }
        color[4 * (y * width + x) + channel] = sum / (samples * samples);
      }
    }
  }
  visitBox(legends, { left: 0, top: 0, width, height }, (from, to) => {
    const shines = 1 - legends.color[4 * from + 3] / 255;
    for (let k = 0; k < 3; k++)
      color[4 * to + k] = legends.color[4 * from + k] + shines * color[4 * to + k];
  });
  return { width, height, color };
}
