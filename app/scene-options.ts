import { type Color, toRgb } from '../src/gpu/color.ts';
import {
  checkOptions,
  isNumbers,
  numberThat,
  type OptionKinds,
  POSITIVE,
  TEXT,
} from '../src/options.ts';
import type { SystemOptions } from '../systems/user-systems.ts';
import { COLOR } from './property.ts';

/** What can change about a scene's picture. */
export interface PictureOptions {
  /** Default: white. */
  background?: Color;
  /** In CSS pixels. Default: the canvas's size in the page, or `[800, 600]` without a canvas. */
  size?: readonly [width: number, height: number];
  /** Device pixels for each CSS pixel. Default: the screen's, or 1 where `size` is given. */
  pixelRatio?: number;
  /** Whether edges are smoothed, with four samples a pixel. Default: true. */
  antialias?: boolean;
}

/** A picture that is drawn off the screen. What is not given is as on the screen. */
export interface CaptureOptions extends PictureOptions {
  /** Whether to read depths too. Default: false. */
  depth?: boolean;
}

export interface SceneOptions extends PictureOptions {
  /** Where to draw. Without one, the same systems run with no GPU. */
  canvas?: HTMLCanvasElement | OffscreenCanvas;
  /** Worker threads; 0 runs jobs on the calling thread. Default: one for each core, at most 8. */
  workers?: number;
  /** Whether mouse and touch on the canvas move the camera. Default: true. */
  controls?: boolean;
  /** Whether nodes drop their results once the nodes after them have used them. Default: false. */
  releaseData?: boolean;
}

const PICTURE_KINDS: OptionKinds<PictureOptions> = {
  background: { kind: COLOR },
  size: {
    kind: {
      expected: 'a width and a height above 0',
      accepts: (value) => isNumbers(value) && value.length === 2 && value.every((n) => n > 0),
    },
  },
  pixelRatio: { kind: POSITIVE },
  antialias: { kind: 'boolean' },
};

const MOST_WORKERS = 256;

const SCENE_KINDS: OptionKinds<SceneOptions> = {
  ...PICTURE_KINDS,
  canvas: {
    kind: {
      expected: 'a canvas',
      accepts: (value) => typeof (value as HTMLCanvasElement | null)?.getContext === 'function',
    },
  },
  workers: {
    kind: numberThat(
      `that is whole, from 0 to ${MOST_WORKERS}`,
      (count) => Number.isInteger(count) && count >= 0 && count <= MOST_WORKERS,
    ),
  },
  controls: { kind: 'boolean' },
  releaseData: { kind: 'boolean' },
};

const SYSTEM_KINDS: OptionKinds<SystemOptions> = {
  name: { kind: TEXT },
  fixedStep: { kind: POSITIVE },
  module: {
    kind: {
      expected: 'a URL',
      accepts: (value) => typeof value === 'string' || value instanceof URL,
    },
  },
};

export function checkSceneOptions(options: SceneOptions): SceneOptions {
  return checkOptions('createScene', SCENE_KINDS, options);
}

export function checkCaptureOptions(options: CaptureOptions): CaptureOptions {
  return checkOptions('a capture', { ...PICTURE_KINDS, depth: { kind: 'boolean' } }, options);
}

export function checkSystemOptions(options: SystemOptions): SystemOptions {
  return checkOptions('addSystem', SYSTEM_KINDS, options);
}

/** Checks the options, and gives each the form of its column in the `Screen` component. */
export function toScreenColumns(options: PictureOptions): PictureOptions {
  const values = checkOptions('a scene', PICTURE_KINDS, options);
  if (values.background !== undefined) values.background = toRgb(values.background);
  return values;
}
