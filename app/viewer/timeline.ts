import type { Scene } from '../scene.ts';

/** Playback shows every step, for at least this long. */
const STEP_MS = 100;

/** The time steps of the open files, and playback through them. */
export class Timeline {
  readonly #scene: Scene;
  readonly #onChange: () => void;
  #times: readonly number[] = [];
  #refreshes = 0;
  /** Stands for the present spell of playback. */
  #playback: object | undefined;

  constructor(scene: Scene, onChange: () => void) {
    this.#scene = scene;
    this.#onChange = onChange;
  }

  get times(): readonly number[] {
    return this.#times;
  }

  /** The index of the step that shows. */
  get step(): number {
    const now = this.#scene.clock.time ?? -Infinity;
    return Math.max(
      this.#times.findLastIndex((time) => time <= now),
      0,
    );
  }

  get playing(): boolean {
    return this.#playback !== undefined;
  }

  /** Call when the files have changed. */
  async refresh(): Promise<void> {
    const turn = ++this.#refreshes;
    const times = await this.#scene.clock.timeSteps().catch((error) => {
      // A file that has been closed meanwhile is no failure.
      if (turn === this.#refreshes && !/cancelled|disposed/.test(error.code)) throw error;
    });
    if (turn !== this.#refreshes || !times) return;
    this.#times = times;
    if (times.length < 2) this.#playback = undefined;
    this.#onChange();
  }

  setTime(time: number | undefined): void {
    this.#scene.clock.set({ time });
    this.#onChange();
  }

  /** Past either end, it comes round to the other. */
  goTo(step: number): void {
    this.setTime(this.#times.at(step % this.#times.length));
  }

  setPlaying(plays: boolean): void {
    this.#playback = plays && this.#times.length > 1 ? {} : undefined;
    this.#onChange();
    if (this.#playback) void this.#play(this.#playback);
  }

  async #play(playback: object): Promise<void> {
    while (this.#playback === playback) {
      this.goTo(this.step + 1);
      await Promise.all([this.#scene.settled(), new Promise((next) => setTimeout(next, STEP_MS))]);
    }
  }
}
