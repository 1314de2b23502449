import type { ComponentName, World } from '../components/world.ts';
import type { DataObject } from '../src/data/data-object.ts';
import type { CellwrightError } from '../src/errors.ts';
import type { Renderer } from '../src/gpu/renderer.ts';
import type { WorkerPool } from '../src/parallel/pool.ts';

/** What one frame did. */
export interface FrameStats {
  /** Actors in the camera's view. */
  actorsVisible: number;
  /** Actors that would be drawn, but are out of view, too small, covered, or left out by a culler. */
  actorsCulled: number;
  /** Zero if nothing has changed since the last frame. */
  drawCalls: number;
  triangles: number;
  /** Milliseconds on the calling thread, by system. */
  systemMs: Record<string, number>;
}

/** How a node's run ended. */
export type RunOutcome = 'done' | 'failed' | 'cancelled';

/** What the systems tell the application. Nodes and actors are named by their entity. */
export interface Reporter {
  error(error: CellwrightError, entity?: number): void;
  warning(message: string, entity: number): void;
  progress(fraction: number, entity: number): void;
  output(entity: number): void;
  start(entity: number): void;
  end(entity: number, outcome: RunOutcome): void;
}

/** A world, and the things outside it that its systems work with. */
export interface Runtime {
  readonly world: World;
  readonly pool: WorkerPool;
  readonly report: Reporter;
  /** Work that frames have started and that has not landed yet. It never rejects. */
  readonly pending: Set<Promise<void>>;
  /** Look-ups that will tell whether a move of the clock has made a node stale. None rejects. */
  readonly clockWork: Set<Promise<void>>;
  /** Asks for just the box of a grid that a filter reads. */
  croppedInput(node: number, signal: AbortSignal): Promise<DataObject>;
  /** None in a scene without a GPU. */
  renderer: Renderer | undefined;
}

export interface SystemRun {
  /** The world's tick at the end of this system's last run. */
  readonly since: number;
  readonly stats: FrameStats;
  /** False between frames, as in `scene.settled`. */
  readonly inFrame: boolean;
}

export interface System {
  readonly name: string;
  /** The system is skipped in a frame in which none of these has changed. */
  readonly reads: readonly ComponentName[];
  readonly writes: readonly ComponentName[];
  /** Whether it has to run all the same, because it is waiting for time to pass. */
  isWaiting?(world: World): boolean;
  run(runtime: Runtime, run: SystemRun): void;
}
