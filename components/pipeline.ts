import { type Bounds as Box, EMPTY_BOUNDS } from '../src/data/bounds.ts';
import type { DataObject } from '../src/data/data-object.ts';
import type { Dataset } from '../src/data/dataset.ts';
import type { Extent } from '../src/data/lattice.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { AnyFilter } from '../src/filters/definition.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import type { FileInformation } from '../src/io/information.ts';
import type { SharedRun } from '../src/parallel/shared-run.ts';
import type { SourceDefinition } from '../src/sources/define-source.ts';
import type { OwnSurface } from '../src/tessellation/plan-blocks.ts';
import { numbers, references } from './store.ts';

/** What a node computes. */
export type Step =
  | { readonly type: 'dataset' }
  | { readonly type: 'file' }
  | { readonly type: 'filter'; readonly definition: AnyFilter; readonly home: Home }
  | {
      readonly type: 'source';
      readonly definition: SourceDefinition;
      readonly home: Home;
      /** Of an adaptor: its true surface, with these point arrays followed. */
      surveySurface?(arrays: readonly string[]): OwnSurface;
    };

/** Where a worker finds a definition. One that has no home runs on the calling thread. */
type Home = 'catalog' | { readonly module: string } | undefined;

/** A node, as the value of another node's option. */
export interface NodeLink {
  readonly entity: number;
}

/** A pipeline node: what to compute. Its `changed` tick is the node's modified time. */
export const Algorithm = {
  step: references<Step>(),
  parameters: references<Readonly<Record<string, unknown>>>(),
  /** The node upstream, or 0. */
  input: numbers(Int32Array, 0),
  /** The nodes that its options name. */
  linked: references<readonly number[]>(),
  /** The nodes and actors that take this node's result. */
  consumers: references<Set<number>>(),
  /** How many of those are actors, or their levels. */
  mapperCount: numbers(Uint32Array, 0),
  /** The dataset entity that receives the result. */
  output: numbers(Int32Array, 0),
  /** The tick of its last change other than a step of the clock. */
  editedTick: numbers(Float64Array, 0),
  /** The tick of its last change other than a step of the clock or new values in an array. */
  reshapedTick: numbers(Float64Array, 0),
  /** 1 if its result is dropped once the nodes after it have used it. */
  releaseData: numbers(Uint8Array, 0),
};

/** A job that is in flight. */
export interface Flight {
  /** The tick at which it started. */
  readonly tick: number;
  /** Resolves when the job has landed, failed or been dropped. */
  readonly run: SharedRun<void>;
}

/** Something derived from a node, which holds until the node or one upstream changes after `tick`. */
export interface Dated<T> {
  readonly tick: number;
  readonly data: T;
}

/** How a node's runs went. Written by the pipeline system. */
export const Execution = {
  /** The last finished run took account of every change, here and upstream, up to this tick. */
  executedTick: numbers(Float64Array, 0),
  runCount: numbers(Uint32Array, 0),
  /** Of the run in flight, from 0 to 1. */
  progress: numbers(Float32Array, 0),
  /** 1 while a stale run may be cancelled, rather than left to land. */
  droppable: numbers(Uint8Array, 1),
  flight: references<Flight>(),
  error: references<CellwrightError>(),
  /** How many pulls are counting on its output. */
  holds: numbers(Uint32Array, 0),
  /** The last piece or extent that it made, with the request as text. */
  part: references<Dated<DataObject> & { readonly key: string }>(),
  /** The bounds and ranges of all its pieces together. */
  survey: references<Dated<Dataset>>(),
};

/** A time step that has been read, or is being read. */
export interface CachedStep {
  readonly run: SharedRun<DataObject>;
  data?: DataObject;
}

/** Where one of a file's pieces lies. */
export interface Landmark {
  readonly bounds: Box;
  readonly extent: Extent | undefined;
}

/** What is known of the file that a node reads. Written by the pipeline system. */
export const Series = {
  information: references<Promise<FileInformation>>(),
  /** None until `information` has arrived. */
  timeSteps: references<readonly number[]>(),
  /** The step that the clock has selected. */
  step: numbers(Int32Array, 0),
  /** That step and those read ahead of it. */
  cache: references<Map<number, CachedStep>>(),
  landmarks: references<Dated<Landmark[]>>(),
};

/** The scene's time. Write it through `scene.clock`, which tells the series. */
export const Clock = {
  /** NaN until it is set. */
  time: numbers(Float64Array, NaN),
  /** 1 or -1: the way that it last moved, and that steps are read ahead. */
  direction: numbers(Int8Array, 1),
  prefetchBytes: numbers(Float64Array, 2 ** 28),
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
  /** The `executedTick` of the result that `parts` show. */
  shownTick: numbers(Float64Array, 0),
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

export const PIPELINE_COMPONENTS = {
  Algorithm,
  Execution,
  Series,
  Clock,
  Data,
  Geometry,
  CellBlock,
  Bounds,
};
