import { describe, expect, test } from 'vitest';
import {
  bytes,
  cellsOf,
  expectRefusal,
  LEGACY_TETRA,
  legacy,
  open,
  openWithWarnings,
  pack,
  pointValues,
} from './files.ts';

const SCALARS = 'POINT_DATA 4\nSCALARS T double\nLOOKUP_TABLE default\n1 2 3 4\n';
const plain = legacy('ASCII', LEGACY_TETRA, SCALARS).toString();
const tetraWith = (...rest) => legacy('ASCII', LEGACY_TETRA, 'POINT_DATA 4\n', ...rest);
const binaryRow = (count, ...rest) =>
  legacy(
    'BINARY',
    `DATASET STRUCTURED_POINTS\nDIMENSIONS ${count} 1 1\nPOINT_DATA ${count}\n`,
    ...rest,
  );

const VARIANTS = {
  'keywords in any case': plain.toLowerCase().replace(' t ', ' T '),
  CRLF: plain.replaceAll('\n', '\r\n'),
  'CR alone': plain.replaceAll('\n', '\r'),
  'a byte-order mark': `\ufeff${plain}`,
  'UTF-16 with a mark': Buffer.from(`\ufeff${plain}`, 'utf16le'),
  'big-endian UTF-16 without one': Buffer.from(plain, 'utf16le').swap16(),
  'an empty title': plain.replace('title', ''),
  'no title line': plain.replace('title\n', ''),
  'a title that says BINARY': plain.replace('title', 'BINARY'),
  'blank lines and tabs': plain.replace(/\n(?=[A-Z])/g, '\n\n \n').replaceAll(' 0', '\t0'),
  'no last newline': plain.trim(),
  'version 1.0': plain.replace('3.0', '1.0'),
  'a component count': plain.replace('T double', 'T double 1'),
  'Fortran exponents': plain.replace('1 2 3 4', '1.0D+00 0.2D1 3 4'),
  'field data before the points': plain.replace(
    'POINTS',
    'FIELD FieldData 1\nTIME 1 1 double\n0.5\nPOINTS',
  ),
  'a lookup table of its own': `${plain.replace('default', 'mine')}LOOKUP_TABLE mine 2\n0 0 0 1 1 1 1 1\n`,
  'version 5.1 with metadata': plain
    .replace('3.0', '5.1')
    .replace(
      'CELLS 1 5\n4 0',
      'METADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1\n\nCELLS 2 4\nOFFSETS vtktypeint64\n0 4\nCONNECTIVITY vtktypeint64\n0',
    ),
};

test.each(Object.entries(VARIANTS))('reads a file with %s', async (_, content) => {
  const grid = await open(content);
  expect([...grid.points]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1]);
  expect(cellsOf(grid)).toEqual([[0, 1, 2, 3]]);
  expect(grid.pointData.getRole('scalars').values).toEqual(Float64Array.of(1, 2, 3, 4));
});

describe('kinds', () => {
  test('an image with ASPECT_RATIO', async () => {
    const image = await open(
      legacy(
        'ASCII',
        'DATASET STRUCTURED_POINTS\nORIGIN 1 2 3\nASPECT_RATIO 2 3 4\nDIMENSIONS 2 3 1\n',
      ),
    );
    expect(image.bounds).toEqual([1, 3, 2, 8, 3, 3]);
  });

  test('polygonal cells are numbered vertices first, in whatever order their lists come', async () => {
    const lists =
      'TRIANGLE_STRIPS 1 4\n3 2 1 0\nPOLYGONS 1 4\n3 0 1 2\nVERTICES 1 2\n1 1\nLINES 1 3\n2 0 2\n';
    const surface = await open(
      legacy('ASCII', 'DATASET POLYDATA\nPOINTS 3 int\n0 0 0 1 0 0 0 1 0\n', lists),
    );
    expect([...surface.cells.types]).toEqual([1, 3, 5, 6]);
    expect(cellsOf(surface)).toEqual([[1], [0, 2], [0, 1, 2], [2, 1, 0]]);
  });

  test('a polyhedron lists its faces', async () => {
    const grid = await open(
      plain
        .replace('CELLS 1 5\n4 0 1 2 3', 'CELLS 1 18\n17 4 3 0 2 1 3 0 1 3 3 1 2 3 3 2 0 3')
        .replace('\n10\n', '\n42\n'),
    );
    expect(cellsOf(grid)).toEqual([[0, 1, 2, 3]]);
    expect([...grid.cells.faces.connectivity]).toEqual([0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
  });

  test.each([
    ['a field', 'FIELD f 2\nNULL_ARRAY\nr 1 2 float\n1 2\n'],
    ['a table', 'DATASET TABLE\nROW_DATA 2\nFIELD f 1\nr 1 2 float\n1 2\n'],
  ])('%s without geometry', async (_, body) => {
    const data = await open(legacy('ASCII', body));
    expect(data.kind).toBe('field');
    expect([...data.fieldData.get('r').values]).toEqual([1, 2]);
  });

  test('a multi-block', async () => {
    const tree = await open(
      legacy(
        'ASCII',
        `DATASET MULTIBLOCK\nCHILDREN 2\nCHILD -1\nENDCHILD\nCHILD 4 [a b]\n${plain}ENDCHILD\n`,
      ),
    );
    expect(tree.block(0)).toBeUndefined();
    expect(pointValues(tree.block('a b'), 'T')).toEqual([1, 2, 3, 4]);
  });
});

describe('arrays', () => {
  test('nan and inf', async () => {
    expect(pointValues(await open(plain.replace('1 2 3 4', 'nan -inf INF 0')), 'T')).toEqual([
      NaN,
      -Infinity,
      Infinity,
      0,
    ]);
  });

  test('names are unescaped, may be Latin-1, and are only names', async () => {
    const names = ['a%20b%C3%A9', 'T\xb0', '__proto__', '<img/onerror=alert(1)>'];
    const grid = await open(
      tetraWith(
        Buffer.from(
          `FIELD f 4\n${names.map((name) => `${name} 1 4 int\n1 2 3 4\n`).join('')}`,
          'latin1',
        ),
      ),
    );
    expect(grid.pointData.names).toEqual(['a bé', 'T°', ...names.slice(2)]);
  });

  test('COLOR_SCALARS become bytes', async () => {
    expect(pointValues(await open(tetraWith('COLOR_SCALARS c 1\n0 0.5 1 0.2\n')), 'c')).toEqual([
      0, 128, 255, 51,
    ]);
    expect(pointValues(await open(binaryRow(2, 'COLOR_SCALARS c 2\n', [1, 2, 3, 4])), 'c')).toEqual(
      [1, 2, 3, 4],
    );
  });

  test('binary blocks may start with white space, and need no newline after them', async () => {
    const image = await open(
      binaryRow(
        2,
        'SCALARS blank unsigned_char\r\nLOOKUP_TABLE default\r\n',
        [10, 32],
        'FIELD f 4\nwide 1 2 vtktypeint64\n',
        pack('Int64', [-1n, 2n ** 60n], true),
        'ids 1 2 vtkIdType\n',
        pack('Int32', [7, 8], true),
        'bits 5 2 bit\n',
        [0b10100000, 0b01000000],
        'text 1 2 string\n',
        [0xc2],
        'ab',
        [0x80, 70],
        'x'.repeat(70),
      ),
    );
    expect(image.pointData.names.map((name) => pointValues(image, name))).toEqual([
      [10, 32],
      [-1n, 2n ** 60n],
      [7, 8],
      [1, 0, 1, 0, 0, 0, 0, 0, 0, 1],
      ['ab', 'x'.repeat(70)],
    ]);
  });

  test('unwanted arrays are skipped unparsed', async () => {
    const { data, warnings } = await openWithWarnings(
      tetraWith('FIELD f 2\nbad 1 4 int\na b c d\nT 1 4 int\n1 2 3 4\n'),
      { arrays: ['T', 'U'] },
    );
    expect(data.pointData.names).toEqual(['T']);
    expect(warnings).toEqual(['test: there is no array "U"; it has "bad", "T"']);
  });

  test('ghost levels of old versions become ghost flags', async () => {
    const grid = await open(tetraWith('FIELD f 1\nvtkGhostLevels 1 4 unsigned_char\n0 1 2 0\n'));
    expect(pointValues(grid, 'vtkGhostType')).toEqual([0, 1, 1, 0]);
  });
});

test.each([
  [
    'an array longer than the points',
    plain.replace('DATA 4', 'DATA 5').replace('3 4\n', '3 4 5\n'),
    '5 tuples, but the dataset has 4 points',
  ],
  [
    'a short FIELD array among the point data',
    `${plain}FIELD f 1\nTIME 1 1 double\n0.5\n`,
    'it is kept as field data',
  ],
  [
    'a name in Latin-1',
    Buffer.from(`${plain}GLOBAL_IDS \xe9 int\n1 2 3 4`, 'latin1'),
    'the name "é" is not UTF-8',
  ],
  ['numbers after the last array', `${plain}5 6\n`, 'past the end of an array'],
  ['no LOOKUP_TABLE line', plain.replace('LOOKUP_TABLE default\n', ''), 'no LOOKUP_TABLE'],
  [
    'a linear cell with more points',
    plain.replace('1 5\n4 0 1 2 3', '1 6\n5 0 1 2 3 0'),
    'Tetra with 5 points',
  ],
])('recovers from %s, with a warning', async (_, content, warning) => {
  const { data, warnings } = await openWithWarnings(content);
  expect([cellsOf(data), pointValues(data, 'T')]).toEqual([[[0, 1, 2, 3]], [1, 2, 3, 4]]);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test.each(
  [
    [
      plain.replace('1 2 3 4', '1 2,5 3 4'),
      'test, line 14: expected a number as value 2 of 4 in the array "T", but found "2,5"',
    ],
    [plain.replace('1 2 3 4', '1.000 2.000'), 'the array "T" ends after 2 of its 4 numbers'],
    [plain.replace('POINTS 4', 'POINTS 4000000000'), 'POINTS needs 12000000000 numbers'],
    [
      plain.replace('double', 'real'),
      'line 12: expected a type such as float or int for the array "T", but found "real"',
    ],
    [
      plain.replace('4 0 1 2 3', '4 1 2 3 4'),
      'test: Cell 0 refers to point 4, but there are only 4 points',
    ],
    [plain.replace('4 0 1 2 3', '9 0 1 2 3'), 'cell 0 of CELLS has 9 points'],
    [plain.replace('CELL_TYPES 1\n10\n', ''), 'there are 1 CELLS, but 0 CELL_TYPES'],
    [
      plain.replace('DATA 4', 'DATA 3').replace('3 4\n', '3\n'),
      'the array "T" has 3 tuples, but the dataset has 4 points',
    ],
    [plain.replace('UNSTRUCTURED_GRID', 'MESH'), 'but found "MESH"'],
    [plain.slice(0, plain.indexOf('POINTS')), 'expected POINTS'],
    [plain.slice(0, plain.indexOf('SCALARS') + 4), 'but found "SCAL"'],
    [
      binaryRow(9, 'FIELD f 2\na 1 9 char\n', Buffer.alloc(9), 'T 1 9 double\n', bytes([1, 2])),
      /byte \d+: the array "T" needs 72 bytes, but only 2 are left/,
    ],
  ].map(([content, message]) => [message, content]),
)('refuses with: %s', (message, content) => expectRefusal(open(content), message));
