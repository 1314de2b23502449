import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { memorySize, read, type WriteOptions, write } from 'cellwright';
import { peakOfCommand } from '../command.ts';
import { gyroidTetrahedra } from '../gyroid.ts';
import { timeInProcess } from '../in-process.ts';
import type { Suite } from '../row.ts';
import { time } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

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
      ...timeInProcess({ job: 'read', input, ours }),
      oneThreadMs: timeInProcess({ job: 'read', input, workers: 0 }).ms,
      limitMs: (await time(() => readFileSync(input))).ms,
      peakBytes,
      budgetBytes: statSync(input).size + 2 * memorySize(await read(input)),
      ...timeVtk('read', { job: 'read', input, ours }),
      target: 2,
    };
  }
};
