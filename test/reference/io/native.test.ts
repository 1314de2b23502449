import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { MultiBlock } from '../../../src/data/data-object.ts';
import { read } from '../../../src/io/read.ts';
import { write } from '../../../src/io/write.ts';
import { runPython } from '../../support/reference.ts';
import { contentsOf, ENCODINGS, roof, SAMPLES, withArrays } from '../../unit/io/samples.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellwright-native-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
async function save(data, format, options?) {
  const path = join(folder, `${files++}.${format}`);
  await write(path, data, options);
  return path;
}

const native = (action, paths) => runPython('test/reference/io/dump.py', [action, ...paths]);

/** A dataset as dump.py prints it. */
function asDumped(dataset) {
  const { points, cells, faces, pointData, cellData, fieldData } = contentsOf(dataset);
  const [owned = [], offsets, ids] = faces ?? [];
  const stream = owned.slice(1).flatMap((end, cell) => {
    const own = offsets
      .slice(owned[cell], end)
      .map((start, i) => ids.slice(start, offsets[owned[cell] + i + 1]));
    return own.length === 0 ? [] : [own.length, ...own.flatMap((face) => [face.length, ...face])];
  });
  const text = JSON.stringify(
    { points, cells, faces: stream, pointData, cellData, fieldData },
    (key, value) => {
      if (key !== 'type') return typeof value === 'bigint' ? String(value) : value;
    },
  );
  return JSON.parse(text);
}

test.each(Object.keys(SAMPLES))(
  'native VTK reads every value of a .%s, and of its .vtk',
  async (format) => {
    const dataset = withArrays(SAMPLES[format]());
    const paths = [];
    for (const options of ENCODINGS)
      paths.push(await save(dataset, format, options), await save(dataset, 'vtk', options));
    for (const [index, dumped] of native('dump', paths).entries())
      expect.soft(dumped, paths[index]).toEqual(asDumped(dataset));
  },
);

test.each(Object.keys(SAMPLES))(
  'a .%s that native VTK wrote, in any encoding, reads as it does there',
  async (format) => {
    const dataset = withArrays(SAMPLES[format]());
    // VTK 9.1 does not escape names, and then cannot read its own file.
    dataset.pointData.delete(dataset.pointData.getRole('scalars').name);
    const [paths] = native('rewrite', [await save(dataset, format)]);
    for (const [index, dumped] of native('dump', paths).entries()) {
      expect.soft(asDumped(await read(paths[index])), paths[index]).toEqual(dumped);
    }
  },
);

test('native VTK reads a .pvtu and a .vtm', async () => {
  const grid = withArrays(SAMPLES.vtu());
  // VTK 9.1 cannot join bit arrays across pieces.
  grid.cellData.delete('flag');
  const tree = new MultiBlock({
    blocks: [{ name: '<a>', data: grid }, { name: 'none' }, new MultiBlock({ blocks: [roof()] })],
  });
  const paths = [await save(grid, 'pvtu', { pieces: 3 }), await save(tree, 'vtm')];
  const [pieces, blocks] = native('dump', paths);
  expect(pieces).toEqual(asDumped(await read(paths[0])));
  expect(blocks).toEqual([
    ['<a>', asDumped(grid)],
    ['none', null],
    [null, [[null, asDumped(roof())]]],
  ]);
});

test('native VTK reads a PLY, an STL and an OBJ', async () => {
  const formats = [
    ['ply', 'ascii'],
    ['ply', 'binary'],
    ['stl', 'ascii'],
    ['stl', 'binary'],
    ['obj', 'ascii'],
  ];
  const paths = [];
  for (const [format, encoding] of formats) paths.push(await save(roof(), format, { encoding }));
  const [textPly, binaryPly, textStl, binaryStl, obj] = native('dump', paths);
  const expected = asDumped(roof());
  expect([textPly, binaryPly]).toEqual([expected, expected]);
  const triangles = {
    points: expected.points,
    cells: [
      [5, 0, 1, 2],
      [5, 0, 2, 3],
      [5, 3, 2, 4],
    ],
  };
  expect([textStl, binaryStl]).toMatchObject([triangles, triangles]);
  const { RGB, ...kept } = expected.pointData;
  expect(obj).toMatchObject({ points: expected.points, cells: expected.cells, pointData: kept });
});
