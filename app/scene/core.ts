import { createWorld, type World } from '../../components/world.ts';
import type { Adaptor } from '../../src/adaptors/adaptor.ts';
import type { AdaptorSourceOptions } from '../../src/adaptors/adaptor-source.ts';
import { allocateLocal } from '../../src/data/array-types.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../src/data/meshes.ts';
import { CellwrightError } from '../../src/errors.ts';
import type { Source } from '../../src/io/read.ts';
import { allocateShared } from '../../src/parallel/shared-memory.ts';
import { SOURCES } from '../../src/sources/catalog.ts';
import type { SourceDefinition } from '../../src/sources/define-source.ts';
import { draw } from '../../systems/draw.ts';
import { Schedule, SYSTEMS } from '../../systems/schedule.ts';
import type { FrameStats, Reporter, RunOutcome } from '../../systems/system.ts';
import type { Actor } from '../actor.ts';
import { Clock } from '../clock.ts';
import { customStep } from '../custom-steps.ts';
import type { CustomSource } from '../define.ts';
import { Emitter } from '../emitter.ts';
import { FrameLoop } from '../frame-loop.ts';
import type { SceneContext } from '../handle.ts';
import { computedKind, LOAD, type LoadOptions, SOURCE, type SourceOptions } from '../node-kinds.ts';
import { type Linked, PipelineNode } from '../pipeline-node.ts';
import type { SceneOptions } from '../scene-options.ts';
import { leasePool } from '../worker/share-pool.ts';
import type { ActorEvents } from './actor-events.ts';
import type { PickEvents } from './pick-events.ts';

/** The arguments of each event's listeners. */
export interface SceneEvents extends ActorEvents, PickEvents {
  /** Something that a frame needed has failed. With no listener, it goes to the console. */
  error: [error: CellwrightError, origin: PipelineNode | Actor | undefined];
  /** A reader got past a flaw in a file. With no listener, it goes to the console. */
  warning: [message: string, node: PipelineNode];
  /** A node begins a run. */
  start: [node: PipelineNode];
  /** Follows each `start`, unless the node is disposed of first. */
  end: [node: PipelineNode, outcome: RunOutcome];
  progress: [fraction: number, node: PipelineNode];
  /** A node has a new `output`. */
  output: [node: PipelineNode];
  frame: [stats: FrameStats];
}

/** A source of one kind of dataset can be set to any other. */
type Family<Data> = Data extends Dataset ? Dataset : Data;

/** A method for each source, which adds a node and computes nothing yet. */
export type SourceMethods = {
  readonly [Name in keyof typeof SOURCES]: (typeof SOURCES)[Name] extends SourceDefinition<
    infer Options,
    infer Output
  >
    ? (options?: Linked<Options>) => PipelineNode<Linked<Options>, Output>
    : never;
};

function withSourceMethods(): abstract new () => SourceMethods {
  abstract class Sourcing {}
  for (const [name, definition] of Object.entries<SourceDefinition>(SOURCES)) {
    Object.defineProperty(Sourcing.prototype, name, {
      value(this: SceneCore, options: object = {}): PipelineNode {
        const kind = computedKind({ type: 'source', definition, home: 'catalog' });
        return new PipelineNode(this.context, kind, options);
      },
    });
  }
  return Sourcing as ReturnType<typeof withSourceMethods>;
}

/** The part of a scene that owns its world, its pipeline and its frame. */
export abstract class SceneCore extends withSourceMethods() {
  /** The scene's whole state, for user systems. */
  readonly world: World;
  readonly clock: Clock;
  readonly #context: SceneContext;
  /** @internal */
  readonly schedule: Schedule;
  /** @internal */
  readonly events = new Emitter<SceneEvents>();
  readonly #loop = new FrameLoop((dt) => this.frame(dt));
  /** @internal */
  readonly cleanups: (() => void)[] = [];
  #disposed = false;

  /** @internal */
  constructor({ workers, releaseData = false }: SceneOptions) {
    super();
    const { pool, end } = leasePool(workers);
    this.cleanups.push(end);
    const world = createWorld(pool.sharedMemory && pool.size > 0 ? allocateShared : allocateLocal);
    this.world = world;
    this.#context = {
      world,
      pool,
      report: this.#createReporter(),
      pending: new Set(),
      clockWork: new Set(),
      releaseData,
      croppedInput: async (node, signal) =>
        (await import('../../systems/pipeline/request-part.ts')).croppedInput(
          this.#context,
          node,
          signal,
        ),
      handles: new Map(),
      renderer: undefined,
    };
    this.clock = new Clock(this.#context);
    this.schedule = new Schedule(this.#context);
  }

  /**
   * A node that reads a URL, a `File`, bytes, or in Node a path. Nothing is read yet. For a file
   * that may not hold one dataset, name the type: `load<MultiBlock>` or `load<DataObject>`.
   */
  load<Output extends DataObject = Dataset>(
    source: Source,
    options: Omit<LoadOptions, 'source'> = {},
  ): PipelineNode<LoadOptions, NoInfer<Output>> {
    return new PipelineNode(this.context, LOAD, { ...options, source });
  }

  /** A node whose output is a dataset that you already have. */
  source<Data extends DataObject>(
    dataset: Data,
  ): PipelineNode<SourceOptions<Family<Data>>, Family<Data>>;
  /** A node for a source that `defineSource` has made. */
  source<Options extends object, Output extends Dataset>(
    source: CustomSource<Options, Output>,
    options?: Linked<Options>,
  ): PipelineNode<Linked<Options>, Output>;
  /**
   * A node whose output is an adaptor's tessellation, made on the calling thread. Its actors are
   * refined for the view. Call its `markModified` when the solver's mesh has changed.
   */
  source(
    adaptor: Adaptor,
    options?: AdaptorSourceOptions,
  ): PipelineNode<AdaptorSourceOptions, UnstructuredGrid | PolyData>;
  source(given: unknown, options: object = {}): PipelineNode<object, DataObject> {
    // The class is not named here, so that a page without adaptors does not load it.
    const adapted = (given as Adaptor | undefined)?.step;
    if (adapted?.definition) {
      const kind = computedKind({ type: 'source', home: undefined, ...adapted });
      return new PipelineNode(this.context, kind, options);
    }
    if (typeof given !== 'function')
      return new PipelineNode(this.context, SOURCE, { dataset: given });
    return new PipelineNode(this.context, computedKind(customStep(given, 'source')), options);
  }

  /** Listens for an event. Returns a function that stops. */
  on<Name extends keyof SceneEvents>(
    name: Name,
    listener: (...args: SceneEvents[Name]) => void,
  ): () => void {
    return this.events.on(name, listener);
  }

  /** Whether the scene's own frame loop is on. */
  get running(): boolean {
    return this.#loop.running;
  }

  /** Runs a frame on each refresh of the display. */
  start(): this {
    this.#refuseIfDisposed();
    this.#loop.start();
    return this;
  }

  stop(): this {
    this.#loop.stop();
    return this;
  }

  /**
   * Runs every system once. It starts the jobs that visible actors need, and never waits for one.
   * @param dt Seconds since the last frame, for user systems. Default: 0.
   */
  frame(dt = 0): FrameStats {
    this.#refuseIfDisposed();
    if (!(Number.isFinite(dt) && dt >= 0)) {
      throw new CellwrightError('bad-option', `A frame's dt must be 0 or more seconds, not ${dt}`);
    }
    const stats = this.schedule.frame(dt);
    this.events.emit('frame', stats);
    return stats;
  }

  /**
   * Resolves once every visible actor shows its latest result, or has failed. It needs no frame
   * loop, and runs no user system.
   */
  async settled(): Promise<void> {
    const { pending } = this.context;
    let drew = false;
    do {
      await Promise.all(pending);
      if (this.#disposed) return;
      drew = this.schedule.run(SYSTEMS).includes(draw) || drew;
    } while (pending.size > 0);
    // The next frame's statistics then describe this picture, which no frame has reported yet.
    if (drew) this.redraw();
  }

  /** Stops the scene, and frees its workers, GPU buffers and listeners. */
  dispose(): void {
    if (this.#disposed) return;
    this.#disposed = true;
    this.#loop.stop();
    this.schedule.userSystems.clear();
    for (const handle of this.#context.handles.values()) handle.dispose();
    this.#context.renderer?.dispose();
    this.#context.renderer = undefined;
    this.events.clear();
    for (const cleanup of this.cleanups) cleanup();
  }

  /** @internal */
  get context(): SceneContext {
    this.#refuseIfDisposed();
    return this.#context;
  }

  /** @internal Empty once the scene has been disposed of. */
  get handles(): SceneContext['handles'] {
    return this.#context.handles;
  }

  #refuseIfDisposed(): void {
    if (this.#disposed) throw new CellwrightError('disposed', 'This scene has been disposed');
  }

  /** @internal Makes the next frame draw, although nothing has changed. */
  abstract redraw(): void;

  #createReporter(): Reporter {
    const events = this.events;
    const handleOf = <T = PipelineNode>(entity = 0): T => this.#context.handles.get(entity) as T;
    return {
      error(error, entity): void {
        if (!events.emit('error', error, handleOf<SceneEvents['error'][1]>(entity))) {
          console.error(error);
        }
      },
      warning(message, entity): void {
        if (!events.emit('warning', message, handleOf(entity))) console.warn(message);
      },
      start: (entity) => void events.emit('start', handleOf(entity)),
      end: (entity, outcome) => void events.emit('end', handleOf(entity), outcome),
      progress: (fraction, entity) => void events.emit('progress', fraction, handleOf(entity)),
      output: (entity) => void events.emit('output', handleOf(entity)),
    };
  }
}
