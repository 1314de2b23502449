import { existsSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { read, readInformation } from '../../src/io/read.ts';
import { repository, seriesFile } from '../cli/command.ts';
import { folderOfInputs, runSerially } from './inputs.ts';
import { CLI, launch, problemsIn } from './launch.ts';
import { expectSameData } from './same-data.ts';

let folder: string;
const at = (name) => join(folder, name);
const run = (ranks, args, options?) =>
  launch(folder, ranks, [CLI, 'run', ...args, '--mpi'], options);

beforeAll(async () => {
  folder = await folderOfInputs();
  return () => rmSync(folder, { recursive: true });
});

test('with MPICH and worker threads, each rank writes a piece of the serial result', async () => {
  const operands = ['seven.pvtu', 'gradient', 'clip', 'surface'];
  const flags = ['-o', 'skin.pvtp', '--stats', '--workers', '1'];
  const { status, stdout, stderr } = await run(2, [...operands, ...flags], { launcher: 'MPICH' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^ +rank +pieces read .*\n +0 +[34] .*\n +1 +[34] .*\n$/);
  expect((await readInformation(at('skin.pvtp'))).pieceCount).toBe(2);
  expectSameData(await read(at('skin.pvtp')), await runSerially(folder, operands), false);
});

test('a mistake that all ranks meet is told once', async () => {
  const { status, stderr } = await run(2, ['seven.pvtu', 'contour array=heat', '-o', 'none.pvtp']);
  expect(problemsIn(stderr)).toEqual([expect.stringMatching(/^cellwright: rank 0: .*"heat"/)]);
  expect([status, existsSync(at('none.pvtp'))]).toEqual([1, false]);
});

test('a bad piece ends the job with its rank and no index, and --resume goes on from there', async () => {
  writeFileSync(at('run.series'), seriesFile('grid.pvti', 'two.pvtu', 'mesh.vtu'));
  renameSync(at('two/two_1.vtu'), at('good'));
  writeFileSync(at('two/two_1.vtu'), readFileSync(at('good')).subarray(0, 2000));
  const args = ['run.series', 'contour values=2', '-o', 'iso.pvd'];
  const failed = await run(2, args);
  expect(problemsIn(failed.stderr)).toEqual([
    expect.stringMatching(/^cellwright: rank 1: .*two_1\.vtu/),
  ]);
  expect(failed.status).toBe(1);
  expect(['iso.pvd', 'iso/iso_1.pvtp'].map(at).filter(existsSync)).toEqual([]);
  const { ino } = statSync(at('iso/iso_0.pvtp'));

  renameSync(at('good'), at('two/two_1.vtu'));
  expect(await run(3, [...args, '--resume'])).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(statSync(at('iso/iso_0.pvtp')).ino).toBe(ino);
  for (const [step, file] of ['grid.pvti', 'two.pvtu', 'mesh.vtu'].entries()) {
    const serial = await runSerially(folder, [file, args[1]]);
    expectSameData(await read(at('iso.pvd'), { step }), serial, false);
  }
});

test("the manual's program runs", async () => {
  const [, code] = /```js\n([\s\S]*?)```/.exec(
    readFileSync(join(repository, 'docs/mpi.md'), 'utf8'),
  );
  const result = await launch(repository, 2, ['--input-type=module', '-e', code]);
  expect(result).toEqual({ status: 0, stdout: expect.stringMatching(/^2 spheres/), stderr: '' });
});
