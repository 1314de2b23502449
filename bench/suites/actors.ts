import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { bundlePage, inPage } from '../page.ts';
import type { Crowd } from '../pages/many-actors.ts';
import type { Bench, Row, Suite } from '../row.ts';
import { median } from '../timing.ts';
import { traceMainThread } from '../trace.ts';

const versionOf = (name: string): string =>
  JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version;

const THREE = `three.js ${versionOf('three')}`;
const FRAMES = 16;
/** Until V8 has optimized a loop, it puts each double that the loop computes on the heap. */
const WARM_ROUNDS = 3;

const ROWS = [
  { count: 100_000, library: 'batchedMesh', peer: `${THREE} BatchedMesh`, target: 8 },
  { count: 100_000, library: 'instancedMesh', peer: `${THREE} InstancedMesh`, target: 1 },
  { count: 10_000, library: 'vtkJs', peer: `vtk.js ${versionOf('@kitware/vtk.js')}`, target: 200 },
  { count: 5000, library: 'meshes', peer: `${THREE} Mesh`, target: 3 },
] as const;

const bundles = new Map<string, Promise<string>>();

/** Runs a job in a page whose crowd is ready for `runFrames()`. */
async function withCrowd<T>(
  folder: string,
  crowd: Crowd,
  job: (page: Page) => Promise<T>,
): Promise<T> {
  const bundled = bundles.get(folder) ?? bundlePage(folder, 'many-actors');
  bundles.set(folder, bundled);
  const script = await bundled;
  return inPage({ folder, isolated: true }, async (page) => {
    await page.evaluate(`import('${script}').then(() => prepare(${JSON.stringify(crowd)}))`);
    return job(page);
  });
}

/** The main thread's CPU time, without waits for the driver. Half the frames are a warm-up. */
async function time(folder: string, crowd: Crowd): Promise<{ ms: number; coldMs: number }> {
  const events = await withCrowd(folder, crowd, (page) =>
    traceMainThread(page, 'devtools.timeline', () => page.evaluate('runFrames()')),
  );
  const stamps = events.filter(({ args }) => args?.data?.message === 'frame').map(({ tts }) => tts);
  if (stamps.length !== 2 * crowd.frames) throw new Error('The trace has lost some frames');
  const times = Array.from(
    { length: crowd.frames },
    (_, i) => (stamps[2 * i + 1] - stamps[2 * i]) / 1000,
  );
  return { ms: median(times.slice(times.length / 2)), coldMs: times[0] };
}

interface Allocation {
  selfSize: number;
  children: Allocation[];
}

function bytesIn({ selfSize, children }: Allocation): number {
  return children.reduce((sum, child) => sum + bytesIn(child), selfSize);
}

/** The bytes that the main thread allocates on its heap for a frame, once its code is compiled. */
function garbageOf(folder: string, crowd: Crowd): Promise<number> {
  return withCrowd(folder, crowd, async (page) => {
    for (let round = 0; round < WARM_ROUNDS; round++) await page.evaluate('runFrames()');
    const session = await page.context().newCDPSession(page);
    await session.send('HeapProfiler.startSampling', {
      samplingInterval: 256,
      includeObjectsCollectedByMajorGC: true,
      includeObjectsCollectedByMinorGC: true,
    });
    await page.evaluate('runFrames()');
    const { profile } = await session.send('HeapProfiler.stopSampling');
    return bytesIn(profile.head) / crowd.frames;
  });
}

async function* garbageRow({ folder, wants }: Bench): AsyncIterable<Row> {
  const job = 'a steady frame of 20,000 moving actors';
  if (!wants(job)) return;
  const crowd = { library: 'cellwright', count: 20_000, distinct: false, frames: FRAMES } as const;
  const few = await garbageOf(folder, { ...crowd, count: 2000 });
  const many = await garbageOf(folder, crowd);
  const [fewKb, manyKb] = [few, many].map((bytes) => Math.round(bytes / 1024));
  yield {
    job: `${job} leaves ${manyKb} KB of garbage, and one of 2,000 leaves ${fewKb} KB`,
    ...(await time(folder, crowd)),
    peakBytes: many,
    // Sampling is good to a few per cent. A byte for each actor would pass this.
    budgetBytes: 1.2 * few,
  };
}

/** In Node, since a software renderer takes half a minute over a frame of a million actors. */
function* millionRows({ wants }: Bench): Iterable<Row> {
  const jobs = ['add a million actors', 'a frame of a million moving actors, without a GPU'];
  if (!jobs.some(wants)) return;
  const [tenth, whole] = [100_000, 1_000_000].map((count) => {
    const printed = execFileSync(process.execPath, ['bench/crowd.js', String(count)]);
    const { addMs, frameMs, peakBytes } = JSON.parse(String(printed));
    return [{ ms: addMs, peakBytes }, { ms: median(frameMs.slice(frameMs.length / 2)) }];
  });
  for (const [i, job] of jobs.entries()) yield { job, ...whole[i], tenthOfIt: tenth[i] };
}

export const suite: Suite = async function* (bench) {
  const { folder, wants } = bench;
  for (const { count, library, peer, target } of ROWS) {
    const distinct = library === 'meshes';
    const kind = distinct ? 'actors of different geometry' : 'actors';
    const job = `a frame of ${count.toLocaleString('en')} moving ${kind} (${library})`;
    if (!wants(job)) continue;
    const ours = await time(folder, { library: 'cellwright', count, distinct, frames: FRAMES });
    // A software renderer takes many seconds over each frame of the slow peers.
    const theirs = await time(folder, {
      library,
      count,
      distinct,
      frames: target > 3 ? 4 : FRAMES,
    });
    yield { job, ...ours, peer, peerMs: theirs.ms, target };
  }
  yield* garbageRow(bench);
  yield* millionRows(bench);
};
