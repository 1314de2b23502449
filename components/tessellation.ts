import { numbers } from './store.ts';

/** Of a dataset entity with curved cells. Written by the tessellation system. */
export const Refined = {
  /** An entity whose `Geometry` is drawn in place of the dataset's own, or 0. */
  dataset: numbers(Int32Array, 0),
};

export const TESSELLATION_COMPONENTS = { Refined };
