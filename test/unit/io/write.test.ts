import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { FieldObject, MultiBlock } from '../../../src/data/data-object.ts';
import { ImageGrid } from '../../../src/data/grids.ts';
import { PolyData, UnstructuredGrid } from '../../../src/data/meshes.ts';
import { read, readInformation } from '../../../src/io/read.ts';
import { checkWritable, encode, encodeFiles, write } from '../../../src/io/write.ts';
import { cellsOf, expectRefusal, pointValues } from './files.ts';
import { contentsOf, ENCODINGS, roof, SAMPLES, withArrays } from './samples.ts';

const roundTrip = async (data, format, options?) =>
  read(await encode(data, format, options), { name: `a.${format}` });
const textOf = async (...args) => new TextDecoder().decode(await encode(...args));

describe.each(Object.keys(SAMPLES))('a dataset of the kind of .%s', (format) => {
  const dataset = withArrays(SAMPLES[format]());

  test.each(ENCODINGS)('comes back the same from XML and legacy with %o', async (options) => {
    expect(contentsOf(await roundTrip(dataset, format, options))).toEqual(contentsOf(dataset));
    expect(contentsOf(await roundTrip(dataset, 'vtk', options))).toEqual(contentsOf(dataset));
  });

  test('can be a .vtu', async () => {
    expect(contentsOf(await roundTrip(dataset, 'vtu'))).toEqual({
      ...contentsOf(dataset),
      kind: 'unstructured',
      extent: undefined,
    });
  });

  test.each([format, 'vtk'])('is described by the headers of its .%s', async (extension) => {
    const { kind, extent, pointCount, cellCount } = dataset;
    const information = await readInformation(await encode(dataset, extension));
    expect(information).toMatchObject({
      kind,
      extent,
      pointCount,
      cellCount,
      pieceCount: 1,
      timeSteps: [],
    });
    expect(information.arrays).toHaveLength(17);
    expect(information.bounds).toEqual(/vt[ir]/.test(format) ? dataset.bounds : undefined);
  });
});

test.each(['vtp', 'vtk'])(
  'polygonal cells are sorted for a .%s, and their data with them',
  async (format) => {
    const cells = { types: [5, 1, 3], connectivity: [0, 1, 2, 2, 1, 0] };
    const back = await roundTrip(
      new PolyData({
        points: roof().points,
        cells,
        cellData: { c: [5, 1, 3], s: ['t', 'v', 'l'] },
      }),
      format,
    );
    expect(cellsOf(back)).toEqual([[2], [1, 0], [0, 1, 2]]);
    expect([...back.cellData].map(({ values }) => [...values])).toEqual([
      [1, 3, 5],
      ['v', 'l', 't'],
    ]);
  },
);

test('text keeps the values that are not finite, and the sign of zero', async () => {
  const T = [NaN, Infinity, -Infinity, -0, 5e-324];
  expect(
    pointValues(
      await roundTrip(new ImageGrid({ dimensions: [5, 1, 1], pointData: { T } }), 'vti', {
        encoding: 'ascii',
      }),
      'T',
    ),
  ).toEqual(T);
});

test.each(['vtu', 'vtp', 'vtk', 'stl', 'ply'])('an empty dataset can be a .%s', async (format) => {
  expect(await roundTrip(new UnstructuredGrid({ points: [] }), format)).toMatchObject({
    pointCount: 0,
    cellCount: 0,
  });
});

test('a turned image keeps its points in every format that can hold them', async () => {
  const image = new ImageGrid({
    dimensions: [2, 2, 2],
    direction: [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1],
  });
  for (const format of ['vti', 'vts', 'vtk', 'vtu'])
    expect((await roundTrip(image, format)).points).toEqual(image.points);
  expect((await roundTrip(image, 'vtu')).cellType(0)).toBe(12);
  await expectRefusal(encode(image, 'vtr'), 'write a .vti or a .vtu', 'unsupported');
  await expectRefusal(encode(image, 'vtp'), 'take the surface first', 'unsupported');
});

describe('surfaces', () => {
  test.each(['ascii', 'binary'])(
    'a PLY in %s keeps arrays on points and faces',
    async (encoding) => {
      const surface = roof();
      surface.cellData.set('quality', [0.1, 0.2]);
      expect(contentsOf(await roundTrip(surface, 'ply', { encoding }))).toEqual(
        contentsOf(surface),
      );
    },
  );

  test('an OBJ keeps normals and texture coordinates, and says what it loses', async () => {
    const [surface, warnings] = [roof(), []];
    const back = await roundTrip(surface, 'obj', { onWarning: (text) => warnings.push(text) });
    surface.pointData.delete('RGB');
    expect([contentsOf(back), warnings]).toEqual([
      contentsOf(surface),
      ['OBJ has no place for the arrays "RGB"'],
    ]);
  });

  test.each(['ascii', 'binary'])(
    'an STL in %s is the triangles of the surface',
    async (encoding) => {
      expect(cellsOf(await roundTrip(roof(), 'stl', { encoding }))).toEqual([
        [0, 1, 2],
        [0, 2, 3],
        [3, 2, 4],
      ]);
      expect(
        await roundTrip(new ImageGrid({ dimensions: [2, 2, 2] }), 'stl', { encoding }),
      ).toMatchObject({ pointCount: 8, cellCount: 12 });
    },
  );

  test('the triangles of a strip all wind the same way', async () => {
    const strip = new PolyData({
      points: roof().points,
      cells: { types: [6], offsets: [0, 4], connectivity: [0, 1, 3, 2] },
    });
    expect(cellsOf(await roundTrip(strip, 'obj'))).toEqual([
      [0, 1, 3],
      [3, 1, 2],
    ]);
    expect((await textOf(strip, 'stl', { encoding: 'ascii' })).match(/normal .*/g)).toEqual([
      'normal 0 0 1',
      'normal 0 0 1',
    ]);
  });
});

describe('CSV', () => {
  test('has a row for each point or cell', async () => {
    const image = new ImageGrid({
      dimensions: [2, 1, 1],
      pointData: { T: Float32Array.of(0.1, -2) },
      cellData: { v: [1, 2] },
    });
    expect(await textOf(image, 'csv')).toBe('Points:0,Points:1,Points:2,T\n0,0,0,0.1\n1,0,0,-2\n');
    expect(await textOf(image, 'csv', { association: 'cell' })).toBe('v:0,v:1\n1,2\n');
  });

  test('keeps text as text', async () => {
    const table = new FieldObject({ fieldData: { '=1+1': ['a,"b"', '@x'], n: [-1] } });
    expect(await textOf(table, 'csv')).toBe(`'=1+1,n\n"a,""b""",-1\n'@x,\n`);
  });
});

describe('several files', () => {
  const grid = withArrays(SAMPLES.vtu());
  const tree = new MultiBlock({
    blocks: [{ name: '<a>', data: grid }, { name: 'none' }, new MultiBlock({ blocks: [roof()] })],
    fieldData: { t: [2] },
  });

  test('a .vtm keeps the tree', async () => {
    const back = await read(await encodeFiles('a b.vtm', tree));
    expect([back.blocks.map(({ name }) => name), back.block(2).kind, back.fieldData.names]).toEqual(
      [['<a>', 'none', undefined], 'multiblock', ['t']],
    );
    expect(back.datasets.map(contentsOf)).toEqual(tree.datasets.map(contentsOf));
  });

  test('a .pvd keeps each step, of any kind', async () => {
    const files = await encodeFiles('a.pvd', [
      { time: 0.1, data: grid },
      { time: 1 / 3, data: tree },
    ]);
    expect((await readInformation(files)).timeSteps).toEqual([0.1, 1 / 3]);
    expect([(await read(files)).cellCount, (await read(files, { step: 1 })).cellCount]).toEqual([
      5, 7,
    ]);
  });

  test.each([1, 3, 7])('a .pvtu of %i pieces keeps every cell and point', async (pieces) => {
    const files = await encodeFiles('a.pvtu', grid, { pieces });
    const back = await read(files);
    const positions = (data, ids) =>
      Array.from(ids, (id) => String([data.point(id), data.pointData.get('Int8').values[id]]));
    const shape = (data) => [
      cellsOf(data).map((ids) => positions(data, ids)),
      positions(data, data.cells.faces.connectivity),
      new Set(positions(data, Array(data.pointCount).keys())),
      contentsOf(data).cellData,
    ];
    expect([files.length, shape(back)]).toEqual([pieces + 1, shape(grid)]);
  });

  test('a tree becomes one mesh in a .vtu', async () => {
    expect(await roundTrip(tree, 'vtu')).toMatchObject({ cellCount: 7, bounds: tree.bounds });
  });
});

describe('on disk', () => {
  const folder = mkdtempSync(join(tmpdir(), 'cellwright-write-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const snapshot = () =>
    readdirSync(folder, { recursive: true }).map((path) => [
      path,
      /\.\w+$/.test(path) && readFileSync(join(folder, path), 'latin1'),
    ]);

  test('a failed write leaves every earlier file whole, and nothing else', async () => {
    const bad = roof();
    bad.cellData.set('a\0', [1, 2]);
    await write(join(folder, 'a.VTP'), roof());
    await write(join(folder, 'a.vtm'), new MultiBlock({ blocks: [roof(), roof()] }));
    const before = snapshot();
    await expectRefusal(write(join(folder, 'a.VTP'), bad), 'control character', 'bad-data');
    for (const name of ['a.vtm', 'new.vtm']) {
      await expectRefusal(
        write(join(folder, name), new MultiBlock({ blocks: [SAMPLES.vtp(), bad] })),
        'control character',
        'bad-data',
      );
    }
    expect(snapshot()).toEqual(before);
    expect((await read(join(folder, 'a.vtm'))).cellCount).toBe(4);
  });

  test('a bad path or option is refused before any work', async () => {
    mkdirSync(join(folder, 'sub.vtu'));
    writeFileSync(join(folder, 'file.txt'), '');
    expect(() => checkWritable(join(folder, 'a.xyz'))).toThrow('the formats are .vtu');
    expect(() => checkWritable(join(folder, 'file.txt/x/a.vtu'))).toThrow('there is no folder');
    expect(() => checkWritable(join(folder, 'sub.vtu'))).toThrow('it is a folder');
    await expectRefusal(
      encode(roof(), 'vtp', { encoding: 'text' }),
      'must be one of binary, base64, ascii',
      'bad-option',
    );
    await expectRefusal(encode(roof(), 'vtm'), 'use encodeFiles', 'bad-option');
    await expectRefusal(encode({}, 'vtu'), 'takes a dataset', 'bad-option');
  });
});
