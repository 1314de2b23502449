import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { memorySize, read, type WriteOptions, write } from 'cellwright';
import { peakOfCommand } from '../command.ts';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Suite } from '../row.ts';
import { time } from '../timing.ts';
import { raceVtk } from '../vtk-peer.ts';

const FILES: readonly [job: string, name: string, options: WriteOptions][] = [
  ['read zlib .vtu', 'zlib.vtu', { compression: 'zlib' }],
  ['read raw .vtu', 'raw.vtu', { compression: 'none' }],
  ['read ASCII .vtk', 'ascii.vtk', { encoding: 'ascii' }],
];

export const suite: Suite = async function* ({ folder, wants }) {
  for (const [job, name, options] of FILES.filter(([job]) => wants(job))) {
    const input = join(folder, name);
    await write(input, gyroidTetrahedra(), options);
    const peakBytes = peakOfCommand('info', input);
    const ours = join(folder, 'ours.vtu');
    yield {
      job,
      ...(await raceVtk('read', { job: 'read', input, ours })),
      limitMs: (await time(() => readFileSync(input))).ms,
      peakBytes,
      budgetBytes: statSync(input).size + 2 * memorySize(await read(input)),
      target: 2,
    };
  }
};
