import { inPage, LIBRARY } from '../page.ts';
import type { Suite } from '../row.ts';

const BUDGET_MS = 100;

/** Runs in the page: the mean time between the frames of an orbit, once its first frames are past. */
async function orbit([library, movingMs]: readonly [string, number]): Promise<number> {
  const { createScene }: typeof import('cellwright') = await import(/* @vite-ignore */ library);
  const scene = createScene({ canvas: document.querySelector('canvas') as HTMLCanvasElement });
  scene.lod.set({ movingMs });
  const ball = scene.sphere({ thetaResolution: 708, phiResolution: 709 }).elevation();
  const actor = scene.add(ball, { lod: true });
  await scene.settled();
  const times: number[] = [];
  const levels: number[] = [];
  while (times.length < 100) {
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
    scene.camera.azimuth(3);
    scene.frame();
    levels.push(actor.level);
  }
  if (levels[99] >= actor.levelCount - 2) throw new Error(`The orbit lost its surface: ${levels}`);
  return (times[99] - times[39]) / 60;
}

export const suite: Suite = async function* ({ folder, wants }) {
  const job = 'frame while orbiting a million triangles';
  if (!wants(job)) return;
  const ms = await inPage({ folder, isolated: true }, (page) =>
    page.evaluate(orbit, [LIBRARY, BUDGET_MS] as const),
  );
  yield { job, ms, budgetMs: BUDGET_MS };
};
