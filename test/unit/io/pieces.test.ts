import { describe, expect, test } from 'vitest';
import { read, readInformation } from '../../../src/io/read.ts';
import {
  ascii,
  bytes,
  cellsOf,
  expectRefusal,
  fileSet,
  open,
  openWithWarnings,
  points,
  pointValues,
  tetraPiece,
  tetraVtu,
  vtkFile,
} from './files.ts';

const marked = (mark) => tetraVtu(ascii('Int32', 'T', `${mark} `.repeat(4)), mark);
const marksOf = (data) => pointValues(data, 'T').filter((_, i) => i % 4 === 0);
const PARTS = { 'p/0.vtu': marked(0), 'p/1.vtu': marked(1), 'p/2.vtu': marked(2) };

describe('pieces of a mesh', () => {
  const index = vtkFile(
    'PUnstructuredGrid',
    '<Piece Source="p/0.vtu"/><Piece/><Piece Source="p\\1.vtu"/><Piece Source="./p/2.vtu"/>',
  );
  const files = fileSet({ 'a.pvtu': index, ...PARTS });

  test('are appended, from subfolders and with backslashes', async () => {
    const grid = await read(files);
    expect([grid.name, marksOf(grid), cellsOf(grid)[2], grid.bounds[1]]).toEqual([
      'a.pvtu',
      [0, 1, 2],
      [8, 9, 10, 11],
      3,
    ]);
  });

  test.each([1, 2, 3, 5])('fall to exactly one of %i shares', async (pieces) => {
    const shares = await Promise.all(
      Array.from({ length: pieces }, (_, piece) => read(files, { piece, pieces })),
    );
    expect(shares.flatMap(marksOf)).toEqual([0, 1, 2]);
  });

  test("a share opens no other share's files", async () => {
    expect(marksOf(await read(files.slice(0, 2), { piece: 0, pieces: 3 }))).toEqual([0]);
  });

  test('a file without pieces goes to the first share, and the others get its arrays, empty', async () => {
    const ply =
      'ply\nformat ascii 1.0\nelement vertex 1\nproperty int x\nproperty int y\nproperty int z\nproperty int T\nend_header\n0 0 0 7';
    expect(pointValues(await open(ply, { pieces: 2 }), 'T')).toEqual([7]);
    expect(pointValues(await open(ply, { piece: 1, pieces: 2 }), 'T')).toEqual([]);
  });

  test('keep the arrays that all have, and warn of the others', async () => {
    const pieces =
      tetraPiece(ascii('Int8', 'T', '1 1 1 1') + ascii('Int8', 'U', '0 0 0 0')) +
      tetraPiece(ascii('Float32', 'T', '.5 .5 .5 .5'));
    const { data, warnings } = await openWithWarnings(vtkFile('UnstructuredGrid', pieces));
    expect([data.pointData.names, marksOf(data), warnings]).toEqual([
      ['T'],
      [1, 0.5],
      [expect.stringContaining('"U" is left out')],
    ]);
  });

  test('polygonal cells are numbered as in VTK: all vertices first', async () => {
    const list = (name, ids) =>
      `<${name}>${ascii('Int32', 'connectivity', ids.join(' '))}${ascii('Int32', 'offsets', ids.length)}</${name}>`;
    const piece = (marks) =>
      `<Piece NumberOfPoints="2" NumberOfVerts="1" NumberOfLines="1"><CellData>${ascii('Int8', 'c', marks)}</CellData>${points('0 0 0 1 1 1')}${list('Verts', [1])}${list('Lines', [0, 1])}</Piece>`;
    const surface = await open(vtkFile('PolyData', piece('1 2') + piece('3 4')));
    expect([cellsOf(surface), [...surface.cellData.get('c').values]]).toEqual([
      [[1], [3], [0, 1], [2, 3]],
      [1, 3, 2, 4],
    ]);
  });

  test('a piece that is missing or of another kind is named', async () => {
    await expectRefusal(
      read(files.slice(0, 3)),
      'a.pvtu, line 3: cannot read ./p/2.vtu: it is not among the files given',
      'unreadable',
    );
    await expectRefusal(
      read(fileSet({ 'a.pvtu': index, ...PARTS, 'p/1.vtu': 'v 0 0 0' })),
      'holds polygonal data instead of unstructured',
    );
  });

  test('information comes from the index and the first piece alone', async () => {
    expect(await readInformation(files.slice(0, 2))).toMatchObject({
      kind: 'unstructured',
      pieceCount: 3,
      arrays: [{ name: 'T', association: 'point', type: 'int32', components: 1 }],
    });
  });
});

describe.each(['ImageData', 'RectilinearGrid', 'StructuredGrid'])('pieces of %s', (type) => {
  const range = (first, last) => Array.from({ length: last - first + 1 }, (_, i) => first + i);
  const over = ([i0, i1, j0, j1], value) =>
    range(j0, j1).flatMap((j) => range(i0, i1).flatMap((i) => value(i, j)));
  const code = (i, j) => 10 * j + i;
  const cellsIn = ([i0, i1, j0, j1]) => [i0, i1 - 1, j0, j1 - 1];
  const piece = (box, extent = box, more = '', value = code) =>
    `<Piece Extent="${extent.join(' ')} 0 0"><PointData>${ascii('Int32', 'T', over(box, value).join(' '))}${more}</PointData>` +
    `<CellData>${ascii('Int32', 'c', over(cellsIn(box), code).join(' '))}</CellData>${points(over(box, (i, j) => [i, j, 0]).join(' '))}` +
    `<Coordinates>${[range(box[0], box[1]), range(box[2], box[3]), [0]].map((axis) => ascii('Float32', '', axis.join(' '))).join('')}</Coordinates></Piece>`;
  const BOXES = [
    [2, 4, 1, 3],
    [0, 2, 0, 1],
    [2, 4, 0, 1],
    [0, 2, 1, 3],
  ];
  const parallel = (extentOf = (box) => box) =>
    fileSet({
      'a.pvti': vtkFile(
        `P${type}`,
        BOXES.map((box, i) => `<Piece Extent="${box.join(' ')} 0 0" Source="${i}.vti"/>`).join(''),
      ),
      ...Object.fromEntries(
        BOXES.map((box, i) => [`${i}.vti`, vtkFile(type, piece(box, extentOf(box)))]),
      ),
    });
  const expectBox = (grid, box = [0, 4, 0, 3]) => {
    expect(grid.extent).toEqual([...box, 0, 0]);
    expect([...grid.points]).toEqual(over(box, (i, j) => [i, j, 0]));
    expect([pointValues(grid, 'T'), [...grid.cellData.get('c').values]]).toEqual([
      over(box, code),
      over(cellsIn(box), code),
    ]);
  };

  test('are assembled by their extents, in one file or many', async () => {
    expectBox(await open(vtkFile(type, BOXES.map((box) => piece(box)).join(''))));
    expectBox(await read(parallel()));
    expect((await readInformation(parallel())).extent).toEqual([0, 4, 0, 3, 0, 0]);
  });

  test('go where the index says if each counts from zero', async () => {
    expectBox(await read(parallel(([i0, i1, j0, j1]) => [0, i1 - i0, 0, j1 - j0])));
  });

  test('are shared out whole, or else as slabs', async () => {
    expectBox(await read(parallel(), { piece: 0, pieces: 4 }), BOXES[0]);
    expectBox(await read(parallel(), { piece: 0, pieces: 2 }), [0, 4, 0, 2]);
    expectBox(await read(parallel(), { piece: 1, pieces: 2 }), [0, 4, 2, 3]);
  });

  test('take values from owners rather than ghosts', async () => {
    const box = [1, 4, 0, 3];
    const ghosts = ascii('UInt8', 'vtkGhostType', over(box, (i) => (i < 2 ? 1 : 0)).join(' '));
    expectBox(
      await open(
        vtkFile(
          type,
          piece([0, 2, 0, 3]) + piece(box, box, ghosts, (i, j) => (i < 2 ? -1 : code(i, j))),
        ),
      ),
    );
  });

  test('may not leave a gap', () =>
    expectRefusal(open(vtkFile(type, piece(BOXES[0]) + piece(BOXES[1]))), 'leave a gap'));
});

describe('a multi-block', () => {
  const blocks =
    '<Block index="2" name="b"><DataSet file="p/1.vtu"/><DataSet name="none"/><Block/></Block><DataSet index="0" name="a" file="p/0.vtu"/>';
  const files = fileSet({ 'a.vtm': vtkFile('vtkMultiBlockDataSet', blocks), ...PARTS }).slice(0, 3);
  const shape = (data) =>
    data?.kind === 'multiblock'
      ? data.blocks.map((block) => [block.name, shape(block.data)])
      : data && marksOf(data)[0];
  const tree = (a, b) => [
    ['a', a],
    [undefined, undefined],
    [
      'b',
      [
        [undefined, b],
        ['none', undefined],
        [undefined, []],
      ],
    ],
  ];

  test('may have blocks nested, empty, out of order or without an index', async () => {
    expect(shape(await read(files))).toEqual(tree(0, 1));
  });

  test('keeps its shape in every share', async () => {
    expect(shape(await read(files, { piece: 1, pieces: 2 }))).toEqual(tree(undefined, 1));
  });

  const linking = (...targets) =>
    vtkFile(
      'vtkMultiBlockDataSet',
      targets.map((target) => `<DataSet file="${target}.vtm"/>`).join(''),
    );
  const chain = (length, width) =>
    fileSet(
      Object.fromEntries(
        Array.from({ length }, (_, i) => [
          `${i}.vtm`,
          linking(...Array(i + 1 < length ? width : 0).fill(i + 1)),
        ]),
      ),
    );

  test('may not refer round in a circle, too deep, or to the same files without end', async () => {
    await expectRefusal(
      read(fileSet({ 'a.vtm': linking('b'), 'b.vtm': linking('x/../a') })),
      'goes round in a circle',
    );
    await expectRefusal(read(chain(20, 1)), 'chain of more than 16 files', 'too-large');
    await expectRefusal(read(chain(12, 9)), 'more than 4096 times', 'too-large');
  });
});

describe.each([
  [
    'a.pvd',
    vtkFile(
      'Collection',
      [2, 0, 1].map((i) => `<DataSet timestep="${i / 10}" file="p/${i}.vtu"/>`).join(''),
    ),
  ],
  [
    'a.vtu.series',
    `{"file-series-version": "1.0", "files": [${[2, 0, 1].map((i) => `{"name": "p/${i}.vtu", "time": ${i / 10}},`).join('')}]}`,
  ],
])('the time series %s', (name, index) => {
  const files = fileSet({ [name]: index, ...PARTS });

  test('lists its steps', async () => {
    expect(await readInformation(files)).toMatchObject({
      kind: 'unstructured',
      timeSteps: [0, 0.1, 0.2],
      cellCount: 1,
    });
  });

  test.each([
    [{}, 0],
    [{ step: 2 }, 2],
    [{ time: 0.19 }, 1],
    [{ time: 0.3 - 0.1 }, 2],
    [{ time: -5 }, 0],
    [{ time: Infinity }, 2],
  ])('with %o gives step %i', async (options, mark) => {
    expect(marksOf(await read(files, options))).toEqual([mark]);
  });

  test('refuses a step that it lacks', () =>
    expectRefusal(read(files, { step: 3 }), `no step 3 in ${name}; it has 0 to 2`, 'bad-option'));
});

test('the parts of one step are blocks', async () => {
  const index = vtkFile(
    'Collection',
    '<DataSet timestep="0" part="1" name="b" file="p/1.vtu"/><DataSet timestep="0" part="0" file="p/0.vtu"/><DataSet timestep="1" file="p/2.vtu"/>',
  );
  const files = fileSet({ 'a.pvd': index, ...PARTS });
  expect((await read(files)).datasets.flatMap(marksOf)).toEqual([0, 1]);
  expect((await read(files, { step: 1 })).datasets.flatMap(marksOf)).toEqual([2]);
  await expectRefusal(read(bytes(marked(0)), { step: 1 }), 'not a time series', 'bad-option');
});
