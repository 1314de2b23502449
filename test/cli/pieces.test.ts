import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { contour, MultiBlock, read, write } from '../../app/index.ts';
import { area, openEdges, volume } from '../geometry/measure.ts';
import { cube } from '../support/scenes.ts';
import { cellwright, expectRefusal, folderWith } from './command.ts';

const whole = cube({ n: 6, splits: ['tetrahedra'] });
let folder: string;

beforeAll(async () => {
  folder = folderWith({});
  await write(join(folder, 'cube.pvtu'), whole, { pieces: 5 });
  await write(join(folder, 'far.vtu'), cube({ x: 5 }));
  await write(join(folder, 'tree.vtm'), new MultiBlock({ blocks: [cube(), cube({ x: 3 })] }));
  const steps = [0, 1, 2].map((time) => ({ time, data: cube({ x: time }) }));
  await write(join(folder, 'run.pvd'), steps);
  return () => rmSync(folder, { recursive: true });
});

const run = (...args: string[]) => cellwright(folder, 'run', ...args, '--workers', '1');

async function result(output: string, ...args: string[]) {
  expect(await run(...args, '-o', output)).toMatchObject({ status: 0 });
  return read(join(folder, output));
}

test('pieces are joined into one surface without seams', async () => {
  const skin = await result('skin.vtp', 'cube.pvtu', 'surface', '--pieces', '5');
  expect([skin.cellCount, skin.pointCount]).toEqual([6 * 72, 7 ** 3 - 5 ** 3]);
  expect(openEdges(skin)).toHaveLength(0);
});

test('a .pvtu gets a file for each piece, empty ones too', async () => {
  const shell = await result('iso.pvtu', 'cube.pvtu', 'contour array=wave', '--pieces', '8');
  expect(area(shell)).toBeCloseTo(area(contour(whole, { array: 'wave' })), 6);
  expect(readdirSync(join(folder, 'iso'))).toHaveLength(8);
});

test('a step that needs everything gets the joined pieces, or is refused', async () => {
  const box = await result('box.vtp', 'cube.pvtu', 'clip normal=x', 'outline', '--pieces', '5');
  expect([box.cellCount, box.bounds]).toEqual([12, [0.5, 1, 0, 1, 0, 1]]);
  await expectRefusal(run('cube.pvtu', 'outline', '--pieces', '5', '-o', 'no.vtp'), /whole input/);
  await expectRefusal(run('cube.pvtu', '--pieces', '0', '-o', 'no.vtp'), /--pieces must be/);
});

test('a piece that cannot be read leaves nothing behind', async () => {
  await write(join(folder, 'torn.pvtu'), whole, { pieces: 3 });
  writeFileSync(join(folder, 'torn/torn_2.vtu'), 'torn');
  const before = readdirSync(folder);
  await expectRefusal(run('torn.pvtu', '--pieces', '3', '-o', 'no.pvtu'), /torn_2/);
  expect(readdirSync(folder)).toEqual(before);
});

test('trees are written, a time is chosen, and a second input is a file', async () => {
  const tree = await result('cut.vtm', 'tree.vtm', 'clip normal=x', '--pieces', '2');
  expect(tree.datasets.map(volume).map(Math.round)).toEqual([0, 1]);
  const both = await result('both.vtu', 'run.pvd', 'append inputs=far.vtu', '--time', '1.5');
  expect(both.bounds.slice(0, 2)).toEqual([1, 6]);
});
