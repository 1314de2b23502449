import type { Vec3 } from '../../src/data/bounds.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import type { Color } from '../../src/gpu/color.ts';
import type { CellPlace } from '../../src/locators/answers.ts';
import type { Actor } from '../actor.ts';
import type { PipelineNode } from '../pipeline-node.ts';

export interface PickOptions {
  /** How near to a line or a vertex the pointer must be, in CSS pixels. Default: 4. */
  tolerance?: number;
}

export interface PickBoxOptions {
  /** Whether all of a cell must lie in the rectangle, or else any of it. Default: false. */
  whole?: boolean;
}

/** Two opposite corners, in CSS pixels from the picture's top left. */
export type Rectangle = readonly [x0: number, y0: number, x1: number, y1: number];

/** A tuple of one component is a plain value. A 64-bit integer becomes a `number`. */
export type PickedValue = number | string | readonly number[] | readonly string[];

/** Where picked cells come from. */
export interface PickOrigin {
  readonly actor: Actor;
  /**
   * The node furthest upstream that the cells can be traced to. That is the file or the source,
   * unless a filter makes cells of its own, or a result on the way has been released or replaced.
   */
  readonly node: PipelineNode;
  /** That node's result, or the block of it. */
  readonly dataset: Dataset;
}

/** What lies under a pixel. */
export interface PickResult extends PickOrigin {
  /** In the world. */
  readonly position: Vec3;
  /** The cell of `dataset` that the picked cell was made from. */
  readonly cellId: number;
  /** The point of that cell that is nearest. */
  readonly pointId: number;
  /** Of the actor's own data: each point array interpolated, and each cell array. */
  readonly values: Readonly<Record<string, PickedValue>>;
  /** The place in the actor's own data, in its coordinates. */
  readonly shown: Omit<CellPlace, 'distance'> & { readonly dataset: Dataset };
}

/** The cells of one dataset that lie in a rectangle, each list in rising order. */
export interface PickedCells extends PickOrigin {
  /** The cells of `dataset` that they were made from. */
  readonly cellIds: Int32Array;
  /** The cells of the actor's own data. */
  readonly shown: { readonly dataset: Dataset; readonly cellIds: Int32Array };
}

export type Picked = PickResult | PickedCells;

export interface SelectOptions {
  /** Of the highlight. Default: pink. */
  color?: Color;
}
