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
import { COLOR } from './look-options.ts';

/** What can change about a scene's picture. */
export interface ViewOptions {
  /** Default: white. */
  background?: Color;
  /** In CSS pixels. Default: the canvas's size in the page, or `[800, 600]` without a canvas. */
  size?: readonly [width: number, height: number];
  /** Device pixels for each CSS pixel. Default: the screen's, or 1 where `size` is given. */
  pixelRatio?: number;
}

export interface SceneOptions extends ViewOptions {
  /** Where to draw. Without one, the same systems run with no GPU. */
  canvas?: HTMLCanvasElement | OffscreenCanvas;
  /** Worker threads; 0 runs jobs on the calling thread. Default: one for each core, at most 8. */
  workers?: number;
  /** Whether mouse and touch on the canvas move the camera. Default: true. */
  controls?: boolean;
  /** Whether nodes drop their results once the nodes after them have used them. Default: false. */
  releaseData?: boolean;
}

const VIEW_KINDS: OptionKinds<ViewOptions> = {
  background: { kind: COLOR },
  size: {
    kind: {
      expected: 'a width and a height above 0',
      accepts: (value) => isNumbers(value) && value.length === 2 && value.every((n) => n > 0),
    },
  },
  pixelRatio: { kind: POSITIVE },
};

const MOST_WORKERS = 256;

const SCENE_KINDS: OptionKinds<SceneOptions> = {
  ...VIEW_KINDS,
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
};

export function checkSceneOptions(options: SceneOptions): SceneOptions {
  return checkOptions('createScene', SCENE_KINDS, options);
}

export function checkSystemOptions(options: SystemOptions): SystemOptions {
  return checkOptions('addSystem', SYSTEM_KINDS, options);
}

/** Checks the options, and gives each the form of its column in the `View` component. */
export function toViewColumns(options: ViewOptions): ViewOptions {
  const values = checkOptions('a scene', VIEW_KINDS, options);
  if (values.background !== undefined) values.background = toRgb(values.background);
  return values;
}
