import { join } from 'node:path';
import { write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import { inPage, LIBRARY } from '../page.ts';
import type { Suite } from '../row.ts';
import { type TraceEvent, traceMainThread } from '../trace.ts';

/** Runs in the page: starts an empty scene. `load()` returns once the first clip is on screen. */
async function start(library: string): Promise<void> {
  const { createScene }: typeof import('cellwright') = await import(/* @vite-ignore */ library);
  const scene = createScene({ canvas: document.querySelector('canvas') as HTMLCanvasElement });
  const cut = scene.load('/data/drag.vtu').clip({ normal: [0.8, 0.36, 0.48] });
  await scene.start().settled();
  Object.assign(globalThis, {
    async load(): Promise<void> {
      scene.add(cut, { edges: true });
      await scene.settled();
    },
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

/** On the thread's own clock, which leaves out waits for the driver and for the two cores. */
function longestTask(events: TraceEvent[]): number {
  const tasks = events.filter(({ name }) => name === 'RunTask');
  if (tasks.length === 0) throw new Error('The trace has no tasks of the main thread');
  return tasks.reduce((most, { tdur = 0 }) => Math.max(most, tdur), 0) / 1000;
}

const TASKS = 'disabled-by-default-devtools.timeline';

export const suite: Suite = async function* ({ folder, wants }) {
  for (const isolated of [true, false]) {
    const jobs = ['loading', 'dragging a clip through'].map(
      (act) => `longest task while ${act} 2M tetrahedra, ${isolated ? '' : 'not '}isolated`,
    );
    if (!jobs.some(wants)) continue;
    await write(join(folder, 'drag.vtu'), gyroidTetrahedra());
    const traces = await inPage({ folder, isolated }, async (page) => {
      await page.evaluate(start, LIBRARY);
      const loading = await traceMainThread(page, TASKS, () => page.evaluate('load()'));
      await page.screenshot();
      const dragging = await traceMainThread(page, TASKS, async () => {
        const runs = await page.evaluate<number>('drag()');
        if (runs < 3) throw new Error(`Only ${runs} clips landed during the drag`);
      });
      return [loading, dragging];
    });
    for (const [i, job] of jobs.entries()) yield { job, ms: longestTask(traces[i]), budgetMs: 16 };
  }
};
