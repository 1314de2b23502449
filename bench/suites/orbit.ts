import { inPage, LIBRARY } from '../page.ts';
import type { Suite } from '../row.ts';

const BUDGET_MS = 100;

/** Runs in the page: the mean time between the frames of an orbit, once its first frames are past. */
async function orbit([library, movingMs]: readonly [string, number]): Promise<{
  ms: number;
  triangles: number;
}> {
  const { createScene }: typeof import('cellwright') = await import(/* @vite-ignore */ library);
  const scene = createScene({ canvas: document.querySelector('canvas') as HTMLCanvasElement });
  scene.lod.set({ movingMs });
  const ball = scene.sphere({ thetaResolution: 708, phiResolution: 709 }).elevation();
  scene.add(ball, { lod: true });
  await scene.settled();
  const times: number[] = [];
  let triangles = 0;
  while (times.length < 100) {
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
    scene.camera.azimuth(3);
    triangles = scene.frame().triangles;
  }
  return { ms: (times[99] - times[39]) / 60, triangles };
}

export const suite: Suite = async function* ({ folder, wants }) {
  const job = 'frame while orbiting a million triangles';
  if (!wants(job)) return;
  const { ms, triangles } = await inPage({ folder, isolated: true }, (page) =>
    page.evaluate(orbit, [LIBRARY, BUDGET_MS] as const),
  );
  // A budget is easy to hold with an outline, so the row says what was drawn.
  yield { job: `${job}, drawn as ${triangles}`, ms, budgetMs: BUDGET_MS };
};
