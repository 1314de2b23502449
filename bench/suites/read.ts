import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createScene, type Dataset, read, type Scene, type WriteOptions, write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';
import { peakBytes, time } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

const FILES: readonly [job: string, name: string, options: WriteOptions][] = [
  ['read zlib .vtu', 'zlib.vtu', { compression: 'zlib' }],
  ['read raw .vtu', 'raw.vtu', { compression: 'none' }],
  ['read ASCII .vtk', 'ascii.vtk', { encoding: 'ascii' }],
];

const RUNS = 5;

async function loadOnce(scene: Scene, path: string): Promise<Dataset> {
  const node = scene.load(path);
  const dataset = await node.update();
  node.dispose();
  return dataset;
}

export const suite: Suite = async function* ({ folder, wants }) {
  for (const [job, name, options] of FILES.filter(([job]) => wants(job))) {
    const input = join(folder, name);
    await write(input, gyroidTetrahedra(), options);
    // On a new pool, where no earlier result waits to be freed.
    const fresh = createScene();
    await fresh.sphere().update();
    const peak = await peakBytes(() => loadOnce(fresh, input));
    fresh.dispose();
    const scene = createScene();
    const times = await time(() => loadOnce(scene, input), RUNS);
    const ours = join(folder, 'ours.vtu');
    await write(ours, await loadOnce(scene, input));
    scene.dispose();
    yield {
      job,
      ...times,
      oneThreadMs: (await time(() => read(input), RUNS)).ms,
      limitMs: (await time(() => readFileSync(input), RUNS)).ms,
      peakBytes: peak,
      ...timeVtk('read', { job: 'read', input, ours, runs: RUNS }),
      target: 2,
    };
  }
};
