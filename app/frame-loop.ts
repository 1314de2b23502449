/** The pace where there is no display to set it. */
const FALLBACK_FRAME_MS = 1000 / 60;

/** The first frame after a tab was hidden must not be told that minutes have passed. */
const LONGEST_DT = 0.25;

/** Calls `frame` once for each refresh of the display, with the seconds since the call before. */
export class FrameLoop {
  readonly #frame: (dt: number) => void;
  #cancel: (() => void) | undefined;

  constructor(frame: (dt: number) => void) {
    this.#frame = frame;
  }

  get running(): boolean {
    return this.#cancel !== undefined;
  }

  start(): void {
    if (this.running) return;
    let last: number | undefined;
    const tick = (now: number): void => {
      this.#cancel = requestFrame(tick);
      const dt = Math.min((now - (last ?? now)) / 1000, LONGEST_DT);
      last = now;
      this.#frame(dt);
    };
    this.#cancel = requestFrame(tick);
  }

  stop(): void {
    this.#cancel?.();
    this.#cancel = undefined;
  }
}

function requestFrame(callback: (now: number) => void): () => void {
  if (typeof requestAnimationFrame === 'function') {
    const request = requestAnimationFrame(callback);
    return () => cancelAnimationFrame(request);
  }
  const timer = setTimeout(() => callback(performance.now()), FALLBACK_FRAME_MS);
  return () => clearTimeout(timer);
}
