import type { World } from '../components/world.ts';
import { CellwrightError, quote, toCellwrightError } from '../src/errors.ts';
import type { FrameStats, Runtime } from './system.ts';

/** A user's system. `dt` is in seconds. */
export type SystemFunction = (world: World, dt: number) => void;

export interface SystemOptions {
  /** Its key in `systemMs`. Default: the function's name. */
  name?: string;
  /** Seconds. The system then gets exactly this `dt`, as many times as a frame's time allows. */
  fixedStep?: number;
  /** Where workers find a system from `defineSystem`, if a bundler has moved it. Default: its own. */
  module?: string | URL;
}

/** A frame takes at most this many fixed steps and drops the rest, so that a stall cannot grow. */
const MOST_STEPS_A_FRAME = 240;

/** Keeps rounding from costing a step when frames add up to a whole number of them. */
const STEP_SLACK = 1e-9;

interface Entry {
  readonly run: SystemFunction;
  readonly name: string;
  readonly fixedStep: number | undefined;
  /** Time that has passed and that the system has not stepped through yet. */
  owed: number;
}

/** The systems that users add. They run in order, before the built-in ones. */
export class UserSystems {
  readonly #entries = new Set<Entry>();

  /** Returns a function that removes the system. */
  add(run: SystemFunction, { name = run.name || 'user', fixedStep }: SystemOptions): () => void {
    const entry = { run, name, fixedStep, owed: 0 };
    this.#entries.add(entry);
    return () => void this.#entries.delete(entry);
  }

  clear(): void {
    this.#entries.clear();
  }

  /** A system that throws is reported once and removed. */
  run({ world, report }: Runtime, dt: number, { systemMs }: FrameStats): void {
    for (const entry of [...this.#entries]) {
      const started = performance.now();
      try {
        let steps = takeSteps(entry, dt);
        while (steps-- > 0 && this.#entries.has(entry)) entry.run(world, entry.fixedStep ?? dt);
      } catch (cause) {
        this.#entries.delete(entry);
        const { code, message } = toCellwrightError(cause);
        const text = `The system ${quote(entry.name)} failed and was removed: ${message}`;
        report.error(new CellwrightError(code, text, { cause }));
      }
      systemMs[entry.name] = (systemMs[entry.name] ?? 0) + performance.now() - started;
    }
  }
}

function takeSteps(entry: Entry, dt: number): number {
  if (entry.fixedStep === undefined) return 1;
  entry.owed += dt;
  const steps = Math.floor(entry.owed / entry.fixedStep + STEP_SLACK);
  entry.owed -= steps * entry.fixedStep;
  return Math.min(steps, MOST_STEPS_A_FRAME);
}
