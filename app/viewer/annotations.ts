import type { Vec3 } from '../../src/data/bounds.ts';

export interface TextLabel {
  readonly text: string;
  /** The point of the world that it marks. Without one, it is a caption in the top left corner. */
  readonly position?: Vec3;
}

/** What is drawn over the picture, and saved with it. */
export interface Annotations {
  readonly orientationAxes: boolean;
  readonly boundsAxes: boolean;
  readonly labels: readonly TextLabel[];
}

export const DEFAULT_ANNOTATIONS: Annotations = {
  orientationAxes: true,
  boundsAxes: false,
  labels: [],
};
