/** Primitives to begin with: little for a GPU, and less than a second's work without one. */
const FIRST_ALLOWANCE = 100_000;

/** The time between frames shows their cost this many frames late, because the GPU queues them. */
const LAG_FRAMES = 2;
/** Frames are judged together: this many, or fewer if they have taken this many budgets. */
const WINDOW = 4;

/** A display paces frames that are quicker than this, so nothing can be told about their cost. */
const PACED_MS = 20;
/** The part of the budget that a correction aims for. */
const AIM = 0.8;
/** Windows before a load that was too slow may be tried again. It doubles with each failure. */
const FIRST_PATIENCE = 32;

/**
 * Learns how many primitives fit in a frame from the time between frames, which is the only place
 * where a GPU's work, or a software renderer's, shows. A load that proved too slow is not tried
 * again soon, so that levels do not go back and forth. Antialiasing is the first thing to go: in
 * software it makes each triangle several times as dear.
 */
export class FrameBudget {
  /** The primitives that fit in the budget. */
  allowance = FIRST_ALLOWANCE;
  /** Whether the allowance holds any actor back. If not, it has no reason to grow. */
  isBinding = false;
  /** Whether any frames have been too slow. */
  hasOverrun = false;
  /** Whether the last try with antialiasing was too slow. */
  #isStrained = false;
  #perMs: number | undefined;
  #budgetMs = 0;
  #ceiling = Infinity;
  #patience = FIRST_PATIENCE;
  #windowsLeft = 0;
  #skip = LAG_FRAMES;
  #intervals: number[] = [];
  #loads = 0;

  /** Whether frames in motion should go without antialiasing. */
  get isRough(): boolean {
    return this.#isStrained || this.isBinding;
  }

  /** Keeps what has been learnt of the cost, for another budget. */
  aimAt(budgetMs: number): void {
    if (budgetMs === this.#budgetMs) return;
    if (this.#budgetMs > 0) this.allowance *= budgetMs / this.#budgetMs;
    this.#budgetMs = budgetMs;
    this.#ceiling = Infinity;
    this.#isStrained = false;
    this.interrupt();
  }

  /** The primitives that fit in some other time, at the pace of the last frames. */
  allowanceFor(ms: number): number {
    return ms * (this.#perMs ?? this.allowance / this.#budgetMs);
  }

  /** The next frames follow others of another cost, or a pause. */
  interrupt(): void {
    this.#skip = LAG_FRAMES;
    this.#intervals.length = this.#loads = 0;
  }

  /** Takes the time from a frame of `load` primitives to the next one. */
  record(load: number, intervalMs: number): void {
    if (this.#skip-- > 0 || load === 0) return;
    const count = this.#intervals.push(intervalMs);
    this.#loads += load;
    const total = this.#intervals.reduce((sum, ms) => sum + ms);
    if (count < 2 || (count < WINDOW && total < WINDOW * this.#budgetMs)) return;
    // One frame that is far slower than the others was held up by something else.
    const [longest, next] = this.#intervals.sort((a, b) => b - a);
    const isFluke = longest > 4 * next;
    if (isFluke && count < WINDOW) return;
    this.#judge(this.#loads / count, isFluke ? (total - longest) / (count - 1) : total / count);
    this.#intervals.length = this.#loads = 0;
  }

  #judge(load: number, meanMs: number): void {
    this.#perMs = load / meanMs;
    const fits = AIM * this.#budgetMs * this.#perMs;
    if (meanMs > Math.max(this.#budgetMs, PACED_MS)) {
      if (this.isRough) {
        this.allowance = Math.min(this.allowance, fits);
        this.#ceiling = AIM * load;
      }
      this.hasOverrun = this.#isStrained = true;
      this.#windowsLeft = this.#patience;
      this.interrupt();
      return;
    }
    // Part of a frame's time is the same for any load, so a quick frame has more room than `fits`.
    const isQuick = meanMs < Math.max(this.#budgetMs / 2, PACED_MS);
    if (this.#windowsLeft > 0) this.#wait(meanMs < this.#budgetMs / 3 ? 4 : 1);
    if (!this.isBinding) return;
    const wanted = isQuick ? Math.max(fits, 2 * this.allowance, 2 * load) : fits;
    this.allowance = Math.max(this.allowance, Math.min(wanted, this.#ceiling));
  }

  /** Counts down to the next try of what was too slow. Frames with much time to spare count for more. */
  #wait(windows: number): void {
    this.#windowsLeft -= windows;
    if (this.#windowsLeft > 0) return;
    this.#ceiling = Infinity;
    this.#isStrained = false;
    this.#patience *= 2;
  }
}
