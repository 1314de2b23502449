import { readFileSync } from 'node:fs';
import { build } from 'vite';
import { inPage } from '../page.ts';
import type { Crowd } from '../pages/many-actors.ts';
import type { Suite } from '../row.ts';
import { median } from '../timing.ts';
import { traceMainThread } from '../trace.ts';

const versionOf = (name: string): string =>
  JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;

const THREE = `three.js ${versionOf('three')}`;
const FRAMES = 16;

const ROWS = [
  { count: 100_000, library: 'batchedMesh', peer: `${THREE} BatchedMesh`, target: 8 },
  { count: 100_000, library: 'instancedMesh', peer: `${THREE} InstancedMesh`, target: 1 },
  { count: 10_000, library: 'vtkJs', peer: `vtk.js ${versionOf('@kitware/vtk.js')}`, target: 200 },
  { count: 5000, library: 'meshes', peer: `${THREE} Mesh`, target: 3 },
] as const;

export const suite: Suite = async function* ({ folder, wants }) {
  let bundled: Promise<unknown> | undefined;
  /** The main thread's CPU time, without waits for the driver. Half the frames are a warm-up. */
  const time = async (crowd: Crowd): Promise<{ ms: number; coldMs: number }> => {
    bundled ??= build({
      configFile: false,
      logLevel: 'error',
      build: {
        outDir: folder,
        emptyOutDir: false,
        lib: { entry: 'bench/pages/many-actors.ts', formats: ['es'], fileName: () => 'actors.js' },
      },
    });
    await bundled;
    const events = await inPage({ folder, isolated: true }, async (page) => {
      await page.evaluate(
        `import('/data/actors.js').then(() => prepare(${JSON.stringify(crowd)}))`,
      );
      return traceMainThread(page, 'devtools.timeline', () => page.evaluate('runFrames()'));
    });
    const stamps = events
      .filter(({ args }) => args?.data?.message === 'frame')
      .map(({ tts }) => tts);
    if (stamps.length !== 2 * crowd.frames) throw new Error('The trace has lost some frames');
    const times = Array.from(
      { length: crowd.frames },
      (_, i) => (stamps[2 * i + 1] - stamps[2 * i]) / 1000,
    );
    return { ms: median(times.slice(times.length / 2)), coldMs: times[0] };
  };
  for (const { count, library, peer, target } of ROWS) {
    const distinct = library === 'meshes';
    const kind = distinct ? 'actors of different geometry' : 'actors';
    const job = `a frame of ${count.toLocaleString('en')} moving ${kind} (${library})`;
    if (!wants(job)) continue;
    const ours = await time({ library: 'cellwright', count, distinct, frames: FRAMES });
    // A software renderer takes many seconds over each frame of the slow peers.
    const theirs = await time({ library, count, distinct, frames: target > 3 ? 4 : FRAMES });
    yield { job, ...ours, peer, peerMs: theirs.ms, target };
  }
};
