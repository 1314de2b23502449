import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import {
  createScene,
  type Dataset,
  memorySize,
  read,
  type Scene,
  type WriteOptions,
  write,
} from 'cellwright';
import { peakOfCommand } from '../command.ts';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';
import { time } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

const FILES: readonly [job: string, name: string, options: WriteOptions][] = [
  ['read zlib .vtu', 'zlib.vtu', { compression: 'zlib' }],
  ['read raw .vtu', 'raw.vtu', { compression: 'none' }],
  ['read ASCII .vtk', 'ascii.vtk', { encoding: 'ascii' }],
];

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
    const peakBytes = peakOfCommand('info', input);
    const scene = createScene();
    const times = await time(() => loadOnce(scene, input));
    const ours = join(folder, 'ours.vtu');
    await write(ours, await loadOnce(scene, input));
    scene.dispose();
    yield {
      job,
      ...times,
      oneThreadMs: (await time(() => read(input))).ms,
      limitMs: (await time(() => readFileSync(input))).ms,
      peakBytes,
      budgetBytes: statSync(input).size + 2 * memorySize(await read(input)),
      ...timeVtk('read', { job: 'read', input, ours }),
      target: 2,
    };
  }
};
