import type { Runtime } from '../system.ts';

/** Makes `scene.settled` wait for work, which must not reject. */
export function track({ pending }: Runtime, work: Promise<void>): void {
  const tracked: Promise<void> = work.then(() => void pending.delete(tracked));
  pending.add(tracked);
}
