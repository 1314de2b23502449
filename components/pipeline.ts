import { EMPTY_BOUNDS } from '../src/data/bounds.ts';
import type { DataObject } from '../src/data/data-object.ts';
import type { Dataset } from '../src/data/dataset.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import { numbers, references } from './store.ts';

/** A pipeline node: what to compute. Its `changed` tick is the node's modified time. */
export const Algorithm = {
  /** The name of the pool's job, or none for a node that passes on `parameters.dataset`. */
  job: references<string>(),
  parameters: references<Readonly<Record<string, unknown>>>(),
  /** The node upstream, or 0. */
  input: numbers(Int32Array, 0),
  /** The nodes and actors that take this node's result. */
  consumers: references<Set<number>>(),
  /** The dataset entity that receives the result. */
  output: numbers(Int32Array, 0),
};

/** A job that is in flight. */
export interface Flight {
  /** The tick at which it started: it takes account of every change up to there. */
  readonly tick: number;
  readonly controller: AbortController;
  /** Resolves when the job has landed, failed or been dropped. */
  readonly over: Promise<void>;
}

/** How a node's runs went. Written by the pipeline system. */
export const Execution = {
  /** The tick at which the last finished run started. */
  executedTick: numbers(Float64Array, 0),
  runCount: numbers(Uint32Array, 0),
  /** Of the run in flight, from 0 to 1. */
  progress: numbers(Float32Array, 0),
  /** 1 while a stale run may be cancelled, rather than left to land. */
  droppable: numbers(Uint8Array, 1),
  flight: references<Flight>(),
  error: references<CellwrightError>(),
};

/** A dataset entity: the last result of its node. Written by the pipeline system. */
export const Data = {
  dataset: references<DataObject>(),
  pointCount: numbers(Uint32Array, 0),
  cellCount: numbers(Uint32Array, 0),
};

/** What is drawn of one dataset. */
export interface Part {
  /** The dataset that `mesh` was built from, and whose arrays can colour it. */
  readonly dataset: Dataset;
  readonly mesh: DrawMesh;
}

/** A dataset entity's drawable form, which may trail its `Data`. Written by the pipeline system. */
export const Geometry = {
  /** One for a dataset, or one for each dataset in a multi-block tree. */
  parts: references<Part[]>(),
  /** The result that `parts` were built from. */
  dataset: references<DataObject>(),
  /** The `Data` tick that the last build started from. */
  builtTick: numbers(Float64Array, 0),
  /** The entities of the parts' cell blocks, in order. */
  blocks: references<number[]>(),
  /** Cancels the preparation in flight, if there is one. */
  preparing: references<AbortController>(),
};

/** A spatially compact part of a dataset's mesh. Written by the pipeline system. */
export const CellBlock = {
  dataset: numbers(Int32Array, 0),
  index: numbers(Uint32Array, 0),
};

/** What is drawn of a dataset or a cell block, in its own coordinates. Written by the pipeline system. */
export const Bounds = {
  box: numbers(Float64Array, ...EMPTY_BOUNDS),
};
