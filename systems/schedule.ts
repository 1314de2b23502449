import { toCellwrightError } from '../src/errors.ts';
import { cullActors } from './cull-actors.ts';
import { cullBlocks } from './cull-blocks.ts';
import { DRAW_SYSTEMS } from './draw-systems.ts';
import { LOCATOR_SYSTEMS } from './locators/systems.ts';
import { selectLevels } from './lod/select-levels.ts';
import type { FrameStats, Runtime, System } from './system.ts';
import { TESSELLATION_SYSTEMS } from './tessellation/systems.ts';
import { turnFollowers } from './turn-followers.ts';
import { updateCamera } from './update-camera.ts';
import { updatePipeline } from './update-pipeline.ts';
import { updateTransforms } from './update-transforms.ts';
import { UserSystems } from './user-systems.ts';

/** The built-in systems, in the order of a frame. */
export const SYSTEMS: readonly System[] = [
  updatePipeline,
  ...TESSELLATION_SYSTEMS,
  ...LOCATOR_SYSTEMS,
  updateTransforms,
  turnFollowers,
  updateCamera,
  // If framing has moved the camera, followers turn again, which moves their bounds.
  turnFollowers,
  updateCamera,
  cullActors,
  selectLevels,
  cullBlocks,
  ...DRAW_SYSTEMS,
];

/** Runs a world's systems in order, skipping each one whose inputs have not changed. */
export class Schedule {
  readonly userSystems = new UserSystems();
  readonly #runtime: Runtime;
  readonly #lastRun = new Map<System, number>();
  /** The counts of actors hold until the culling system next runs. */
  readonly #stats: FrameStats = {
    actorsVisible: 0,
    actorsCulled: 0,
    drawCalls: 0,
    triangles: 0,
    systemMs: {},
  };

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  frame(dt: number): FrameStats {
    const stats = Object.assign(this.#stats, { drawCalls: 0, triangles: 0, systemMs: {} });
    this.userSystems.run(this.#runtime, dt, stats);
    this.run(SYSTEMS, true);
    return { ...stats, systemMs: { ...stats.systemMs } };
  }

  /** Runs some built-in systems, also between frames. Returns those that had work to do. */
  run(systems: readonly System[], inFrame = false): System[] {
    return systems.filter((system) => {
      const started = performance.now();
      const ran = this.#runIfDue(system, inFrame);
      const { systemMs } = this.#stats;
      systemMs[system.name] = (systemMs[system.name] ?? 0) + performance.now() - started;
      return ran;
    });
  }

  #runIfDue(system: System, inFrame: boolean): boolean {
    const { world, report } = this.#runtime;
    const since = this.#lastRun.get(system) ?? 0;
    const hasNews = system.reads.some((name) => world.components[name].lastChanged > since);
    if (!hasNews && !system.isWaiting?.(world)) return false;
    try {
      system.run(this.#runtime, { since, stats: this.#stats, inFrame });
    } catch (thrown) {
      report.error(toCellwrightError(thrown));
    }
    this.#lastRun.set(system, world.tick);
    return true;
  }
}
