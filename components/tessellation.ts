import type { DataObject } from '../src/data/data-object.ts';
import type { OwnSurface, SurfaceLayout } from '../src/tessellation/plan-blocks.ts';
import { numbers, references } from './store.ts';

/** How finely the scene draws curved cells. Write it through `scene.tessellation`. */
export const Tessellation = {
  enabled: numbers(Uint8Array, 1),
  pixelError: numbers(Float64Array, 0.5),
  triangleBudget: numbers(Float64Array, 1_000_000),
};

/** Of a dataset entity with curved cells. Written by the tessellation system. */
export const Refined = {
  /** An entity whose `Geometry` is drawn in place of the dataset's own, or 0. */
  dataset: numbers(Int32Array, 0),
  /** The entity that has its `Refinement`, whether or not that has anything to draw yet. */
  refinement: numbers(Int32Array, 0),
};

/** What is known of a result's curved surface before it is refined. */
export interface SurfaceSurvey {
  readonly node: number;
  readonly input: DataObject;
  /** The tick at which the result reached its dataset's `Geometry`. */
  readonly tick: number;
  /** The point arrays that colour it. */
  readonly arrays: readonly string[];
  /** None if there is nothing to refine, or if it could not be done. */
  readonly layout: SurfaceLayout | undefined;
  /** Given by a source that refines its own surface. Others are refined in the pool. */
  readonly refine?: OwnSurface['refine'];
}

/** A surface that has been refined. */
export interface RefinedSurface {
  readonly survey: SurfaceSurvey;
  /** The tolerance of each block, and the factor by which all were raised to meet the budget. */
  readonly plan: Float64Array;
  readonly slack: number;
  /** The triangles that were allowed, and the seeds out of view, which were not counted. */
  readonly budget: number;
  readonly hidden: number;
  /** The triangles that were made for each part, and in all. */
  readonly counts: readonly number[];
  readonly triangles: number;
}

/** An entity whose `Geometry` is a dataset's curved surface. Written by the tessellation system. */
export const Refinement = {
  /** The dataset entity. */
  owner: numbers(Int32Array, 0),
  survey: references<SurfaceSurvey>(),
  shown: references<RefinedSurface>(),
  /** Cancels the job in flight, if there is one. */
  job: references<AbortController>(),
  /** How many surfaces have been made. */
  runCount: numbers(Uint32Array, 0),
};

export const TESSELLATION_COMPONENTS = { Tessellation, Refined, Refinement };
