import { join } from 'node:path';
import { write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import { inPage, LIBRARY } from '../page.ts';
import type { Suite } from '../row.ts';
import { traceMainThread } from '../trace.ts';

/** Runs in the page: loads the mesh, and returns once the first clip is on screen. */
async function show(library: string): Promise<void> {
  const { createScene }: typeof import('cellwright') = await import(/* @vite-ignore */ library);
  const scene = createScene({ canvas: document.querySelector('canvas') as HTMLCanvasElement });
  const cut = scene.load('/data/drag.vtu').clip({ normal: [0.8, 0.36, 0.48] });
  scene.add(cut, { edges: true });
  await scene.start().settled();
  Object.assign(globalThis, {
    async drag(): Promise<number> {
      for (let step = 0; step < 200; step++) {
        cut.set({ origin: [0.1 + 0.004 * step, 0.5, 0.5] });
        await new Promise((later) => setTimeout(later, 16));
      }
      await scene.settled();
      return cut.runCount;
    },
  });
}

export const suite: Suite = async function* ({ folder, wants }) {
  for (const isolated of [true, false]) {
    const job = `longest task while dragging a clip, ${isolated ? '' : 'not '}isolated`;
    if (!wants(job)) continue;
    await write(join(folder, 'drag.vtu'), gyroidTetrahedra());
    const events = await inPage({ folder, isolated }, async (page) => {
      await page.evaluate(show, LIBRARY);
      await page.screenshot();
      return traceMainThread(page, 'disabled-by-default-devtools.timeline', async () => {
        const runs = await page.evaluate<number>('drag()');
        if (runs < 3) throw new Error(`Only ${runs} clips landed during the drag`);
      });
    });
    const tasks = events.filter(({ name }) => name === 'RunTask');
    if (tasks.length === 0) throw new Error('The trace has no tasks of the main thread');
    const longest = (clock: 'dur' | 'tdur'): number =>
      tasks.reduce((most, task) => Math.max(most, task[clock] ?? 0), 0) / 1000;
    yield { job, ms: longest('dur'), budgetMs: 50 };
    yield { job: `${job}, CPU time`, ms: longest('tdur'), budgetMs: 16 };
  }
};
