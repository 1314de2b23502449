import { execFile } from 'node:child_process';
import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { read } from '../../src/io/read.ts';
import {
  cellwright,
  expectRefusal,
  folderWith,
  gridFile,
  repository,
  seriesFile,
} from './command.ts';

const names = [0, 1, 2].map((step) => `step${step}.vtk`);
const folder = folderWith({
  'run.vtk.series': seriesFile(...names),
  ...Object.fromEntries(
    names.map((name, step) => [name, gridFile(4, { height: (_x, _y, z) => z - step })]),
  ),
});
const at = (name) => join(folder, name);
beforeAll(() => () => rmSync(folder, { recursive: true }));

test('a .pvd gets every step, appears only when all are there, and is resumed', async () => {
  const run = (...args) =>
    cellwright(folder, 'run', 'run.vtk.series', '-o', 'iso.pvd', '--workers', '0', ...args);
  renameSync(at(names[2]), at('away'));
  await expectRefusal(run('contour values=0.5'), /step2\.vtk/);
  expect(existsSync(at('iso.pvd'))).toBe(false);
  const { ino } = statSync(at('iso/iso_1.vtp'));

  renameSync(at('away'), at(names[2]));
  await expectRefusal(run('contour values=0.7', '--resume'), /Cannot resume: .*other filters/);
  expect((await run('contour values=0.5', '--resume')).status).toBe(0);
  expect(statSync(at('iso/iso_1.vtp')).ino).toBe(ino);
  for (const step of [0, 1, 2]) {
    expect((await read(at('iso.pvd'), { time: step / 2 })).bounds[4]).toBe(step + 0.5);
  }
});

test('without an MPI library, the entry point loads, and the error says what to install', async () => {
  const script = `import { runMpi } from 'cellwright/mpi';
    await runMpi(() => {}, { library: 'libmissing.so' }).catch((e) => console.log(e.code, e.message));`;
  const args = ['--input-type=module', '-e', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: repository });
  expect(stdout).toMatch(/^mpi .*(install Open MPI or MPICH|npm install koffi).*\n$/);
});
