import { join } from 'node:path';
import { write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import { inPage, LIBRARY } from '../page.ts';
import type { Suite } from '../row.ts';

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** In microseconds. */
  dur?: number;
  args: { name?: string };
}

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

function longestTaskMs(events: TraceEvent[]): number {
  const threadOf = ({ pid, tid }: TraceEvent): string => `${pid} ${tid}`;
  const main = new Set(events.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
  const tasks = events.filter((event) => event.name === 'RunTask' && main.has(threadOf(event)));
  if (tasks.length === 0) throw new Error('The trace has no tasks of the main thread');
  return tasks.reduce((longest, { dur = 0 }) => Math.max(longest, dur), 0) / 1000;
}

export const suite: Suite = async function* ({ folder, wants }) {
  for (const isolated of [true, false]) {
    const job = `longest task while dragging a clip, ${isolated ? '' : 'not '}isolated`;
    if (!wants(job)) continue;
    await write(join(folder, 'drag.vtu'), gyroidTetrahedra());
    const ms = await inPage({ folder, isolated }, async (page) => {
      const browser = page.context().browser();
      await page.evaluate(show, LIBRARY);
      await page.screenshot();
      await browser?.startTracing(page, { categories: ['disabled-by-default-devtools.timeline'] });
      const runs = await page.evaluate<number>('drag()');
      const trace = String(await browser?.stopTracing());
      if (runs < 3) throw new Error(`Only ${runs} clips landed during the drag`);
      return longestTaskMs(JSON.parse(trace).traceEvents);
    });
    yield { job, ms, budgetMs: 50 };
  }
};
