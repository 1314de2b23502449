/** How long one task of the page may spend on work that can wait. */
const TASK_MS = 2;

/** Returns a function to await between the steps of long work. Now and then it lets the page run. */
export function createPacer(): () => Promise<void> {
  let started = performance.now();
  return async () => {
    if (performance.now() - started < TASK_MS) return;
    await new Promise((later) => setTimeout(later));
    started = performance.now();
  };
}
