const IDLE_MS = 3000;

/** Gives a function that puts `action` off until it has not been called for a few seconds. */
export function whenIdle(action: () => void): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(action, IDLE_MS);
    timer.unref?.();
  };
}
