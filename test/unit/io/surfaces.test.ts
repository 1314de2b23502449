import { describe, expect, test } from 'vitest';
import {
  bytes,
  cellsOf,
  expectRefusal,
  open,
  openWithWarnings,
  pack,
  pointValues,
} from './files.ts';

const TRIANGLES = [
  [0, 0, 0, 1, 0, 0, 0, 1, 0],
  [1, 0, 0, 1, 1, 0, -0, 1, 0],
];

describe('STL', () => {
  const binary = (header, count, triangles = TRIANGLES) =>
    bytes(
      header.padEnd(80),
      pack('UInt32', [count]),
      ...triangles.flatMap((corners) => [pack('Float32', [0, 0, 1, ...corners]), [0, 0]]),
    );
  const facet = (corners) =>
    `facet normal 0 0 -1.#IND\nouter loop\n${[0, 3, 6].map((i) => `vertex ${corners.slice(i, i + 3).join(' ')}\n`).join('')}endloop\nendfacet\n`;
  const text = `solid my part\n${TRIANGLES.map(facet).join('')}endsolid my part`;

  test.each([
    ['text', text],
    ['text in capitals with CRLF', text.toUpperCase().replaceAll('\n', '\r\n')],
    ['binary', binary('', 2)],
    ['binary that starts with "solid"', binary('solid part', 2)],
    ['binary whose count was left at zero', binary('x', 0)],
  ])('merges equal corners in %s', async (_, content) => {
    const surface = await open(content, { name: 'part.STL' });
    expect(surface.points).toEqual(Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0));
    expect(cellsOf(surface)).toEqual([
      [0, 1, 2],
      [1, 3, 2],
    ]);
  });

  test('labels several solids, and drops collapsed triangles with a warning', async () => {
    const { data, warnings } = await openWithWarnings(
      `${text}\nsolid b\n${facet(Array(9).fill(0))}${facet(TRIANGLES[0])}endsolid`,
    );
    expect([...data.cellData.get('STLSolidLabeling').values]).toEqual([0, 0, 1]);
    expect(warnings).toEqual(['test: 1 triangles with two equal corners are left out']);
  });

  test('refuses a file that is cut short', async () => {
    await expectRefusal(
      open(binary('solid', 4e9)),
      'gives 4000000000 triangles, but the file has room for 2',
    );
    await expectRefusal(
      open(text.slice(0, text.indexOf('endsolid'))),
      'expected "endsolid", but the file ends',
    );
    await expectRefusal(
      open(text.replace('vertex 1 0 0', 'vertex 1 0')),
      'line 6: expected a coordinate of a vertex',
    );
  });
});

describe('PLY', () => {
  const header = (format) =>
    `ply\nformat ${format} 1.0\ncomment made by a test\nelement vertex 3\nproperty float x\nproperty float32 y\nproperty float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue\nproperty double quality\nelement note 1\nproperty list uchar short items\nelement face 1\nproperty list uchar int vertex_indices\nproperty short part\nend_header\n`;
  const rows = [0, 1, 2].map((i) => [
    ['Float32', [i, i * i, 0]],
    ['UInt8', [10, 32, i]],
    ['Float64', [i / 10]],
  ]);
  const values = [
    ...rows.flat(),
    ['UInt8', [2]],
    ['Int16', [5, 6]],
    ['UInt8', [3]],
    ['Int32', [2, 0, 1]],
    ['Int16', [-7]],
  ];
  const text = header('ascii') + values.map(([, row]) => row.join(' ')).join('\n');
  const binary = (bigEndian) => values.map(([type, row]) => pack(type, row, bigEndian));

  test.each([
    ['text', text],
    ['text with CR alone', text.replaceAll('\n', '\r')],
    [
      'little endian with CRLF',
      bytes(header('binary_little_endian').replaceAll('\n', '\r\n'), ...binary(false)),
    ],
    ['big endian', bytes(header('binary_big_endian'), ...binary(true))],
  ])('reads %s', async (_, content) => {
    const { data, warnings } = await openWithWarnings(content);
    expect([[...data.points], cellsOf(data)]).toEqual([[0, 0, 0, 1, 1, 0, 2, 4, 0], [[2, 0, 1]]]);
    expect([pointValues(data, 'RGB'), pointValues(data, 'quality')]).toEqual([
      [10, 32, 0, 10, 32, 1, 10, 32, 2],
      [0, 0.1, 0.2],
    ]);
    expect(data.cellData.get('part').values).toEqual(Int16Array.of(-7));
    expect(warnings).toEqual(['test: "note" is not read']);
  });

  test.each([
    [
      '3000000000 of the element "vertex" cannot fit',
      text.replace('vertex 3', 'vertex 3000000000'),
    ],
    ['refers to point 9', text.replace('2 0 1', '9 0 1')],
    ['for "green" of "vertex", but found 320', text.replace('32 0', '320 0')],
    ['the properties x, y and z', text.replace('float z', 'float w')],
    ['for "part" of "face", but the file ends', text.slice(0, -2)],
  ])('refuses with: %s', (message, content) => expectRefusal(open(content), message));
});

describe('OBJ', () => {
  const square = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0 1\n';

  test('reads points, lines and faces, with negative indices, comments and continued lines', async () => {
    const surface = await open(
      `# a\nmtllib a.mtl\n${square}g a\nusemtl red\nf 1 2 \\\n 3 4 # b\ng b\nusemtl blue\nl -1 -2\np 2`,
    );
    expect(cellsOf(surface)).toEqual([[1], [3, 2], [0, 1, 2, 3]]);
    expect([...surface.cellData].map(({ values }) => [...values])).toEqual([
      [1, 1, 0],
      [1, 1, 0],
    ]);
    expect(surface.fieldData.get('MaterialNames').values).toEqual(['red', 'blue']);
  });

  test('copies a vertex only where its normals differ', async () => {
    const surface = await open(`${square}vn 0 0 1\nvn 0 1 0\nf 1//1 2//1 3//1\nf 1//1 3//2 4//2\n`);
    expect(cellsOf(surface)).toEqual([
      [0, 1, 2],
      [0, 4, 3],
    ]);
    expect(surface.point(4)).toEqual([1, 1, 0]);
    expect(pointValues(surface, 'Normals')).toEqual([0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 1, 0, 0, 1, 0]);
  });

  test('keeps vertex colours, and survey coordinates in full', async () => {
    const surface = await open('v 500000.001 4000000.002 0 1 0 0.2\nv 500001 4000001 0 0 1 0\n');
    expect([surface.point(0), pointValues(surface, 'RGB')]).toEqual([
      [500000.001, 4000000.002, 0],
      [255, 0, 51, 0, 255, 0],
    ]);
  });

  test.each([
    ['refers to vertex 5, but there are only 4', 'f 1 2 5'],
    ['line 5: expected an index from 1 up, or from -1 to -4, but found "0"', 'f 0 1 2'],
    ['line 5: expected a coordinate of a vertex, but the line ends', 'v 1 2\nv 1 2 3'],
  ])('refuses with: %s', (message, line) => expectRefusal(open(square + line), message));
});
