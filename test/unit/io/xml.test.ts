import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readInformation } from '../../../src/io/read.ts';
import {
  ascii,
  bytes,
  cells,
  cellsOf,
  expectRefusal,
  imageRow,
  open,
  openWithWarnings,
  pack,
  payload,
  points,
  pointValues,
  tetraPiece,
  tetraVtu,
  typed,
  vtkFile,
  XML_TYPES,
} from './files.ts';

const ZLIB = 'compressor="vtkZLibDataCompressor"';
const plain = tetraVtu();
const appendedRow = (count, appended, root = '') =>
  imageRow(count, '<DataArray type="Int32" Name="T" format="appended" offset="0"/>', {
    root,
    appended,
  });

test('every type reads in every binary layout', async () => {
  const layouts = fc.record({
    type: fc.constantFrom(...XML_TYPES),
    // Among these are the bytes of white space, "<" and "_".
    values: fc.array(fc.constantFrom(0, 9, 10, 32, 60, 95, 127), { minLength: 1, maxLength: 24 }),
    header: fc.constantFrom('UInt32', 'UInt64'),
    bigEndian: fc.boolean(),
    blockSize: fc.constantFrom(0, 0, 5, 8, 16, 32768),
    place: fc.constantFrom('raw', 'base64', 'inline'),
    together: fc.boolean(),
    offset: fc.nat(3),
  });
  const property = fc.asyncProperty(layouts, async (layout) => {
    const { type, values, header, bigEndian, blockSize, place, together, offset } = layout;
    const parts = payload(pack(type, values, bigEndian), layout);
    const text = (together ? [bytes(...parts)] : parts)
      .map((part) => part.toString('base64'))
      .join('');
    const root = `header_type="${header}" byte_order="${bigEndian ? 'Big' : 'Little'}Endian" ${blockSize ? ZLIB : ''}`;
    const tag = `<DataArray type="${type}" Name="T" format=`;
    const appended = bytes(' '.repeat(offset), ...(place === 'raw' ? parts : [text]));
    const file =
      place === 'inline'
        ? imageRow(
            values.length,
            `${tag}"binary">\n ${text.replace(/.{7}/g, '$&\r\n')}\n</DataArray>`,
            { root },
          )
        : imageRow(values.length, `${tag}"appended" offset="${offset}"/>`, {
            root,
            appended,
            encoding: place,
          });
    expect((await open(file)).pointData.get('T').values).toEqual(typed(type, values));
  });
  await fc.assert(property, { seed: 3, numRuns: 400 });
});

describe.each(['lz4', 'lzma'])('%s', (codec) => {
  const file = readFileSync(new URL(`compressed-${codec}.vti`, import.meta.url), 'latin1');

  test('reads what native VTK wrote', async () => {
    expect(pointValues(await open(file), 'T')).toEqual(
      Array.from({ length: 600 }, (_, i) => (i * i) % 23),
    );
  });

  test('refuses a damaged block', () =>
    expectRefusal(
      open(file.replace(/(_[\w+/=]{32})[\w+/]{24}/, `$1${'/'.repeat(24)}`)),
      /block 1 of the array "T" is not valid/,
    ));
});

const VARIANTS = {
  'a declaration and a byte-order mark': `\ufeff<?xml version="1.0"?>\n${plain}`,
  'UTF-16': Buffer.from(`\ufeff<?xml version="1.0" encoding="UTF-16"?>${plain}`, 'utf16le'),
  CRLF: plain.replaceAll('\n', '\r\n'),
  'single quotes and spaces around =': plain.replaceAll('"', "'").replaceAll('=', ' = '),
  'comments, even among the numbers': `<!-- <a> -->${plain.replace('1 2 3 4', '1 2<!-- 9 > --> 3 4')}`,
  'a document type': `<!DOCTYPE VTKFile [<!ENTITY a "b">]>${plain}`,
  CDATA: plain.replace('1 2 3 4', '<![CDATA[1 2 3 4]]>'),
  'a compressor on text': plain.replace(
    '<VTKFile',
    '<VTKFile compressor="vtkUnknown" version="99.1"',
  ),
  'an empty NumberOfComponents': plain.replace('Name="T"', 'Name="T" NumberOfComponents=""'),
  'values in any letter case': plain.replaceAll('ascii', 'ASCII').replace('Float64', 'float64'),
  'information keys': plain.replace(
    '1 2 3 4',
    '1 2 3 4<InformationKey name="R"><Value index="0">9</Value></InformationKey>',
  ),
  'an empty piece': plain.replace(
    '<Piece',
    '<Piece NumberOfPoints="0" NumberOfCells="0"><Points><DataArray/></Points></Piece><Piece',
  ),
  'ids as floats': plain.replace(
    'Int64" Name="offsets" format="ascii" >4',
    'Float64" Name="offsets" format="ascii">4.0',
  ),
};

test.each(Object.entries(VARIANTS))('reads a file with %s', async (_, content) => {
  const { data, warnings } = await openWithWarnings(content);
  expect([cellsOf(data), pointValues(data, 'T'), warnings]).toEqual([
    [[0, 1, 2, 3]],
    [1, 2, 3, 4],
    [],
  ]);
});

describe('arrays', () => {
  const named = (...names) =>
    tetraVtu(names.map((name) => ascii('Int8', name, '1 2 3 4')).join(''));

  test('names may be empty, hold entities or any letters, and are only names', async () => {
    const grid = await open(
      named('', '', 'σ&#x3b5;&#233;&amp;lt;', '__proto__', '&lt;img onerror=&quot;x&quot;>'),
    );
    expect(grid.pointData.names).toEqual([
      '',
      'Array 1',
      'σεé&lt;',
      '__proto__',
      '<img onerror="x">',
    ]);
  });

  test('names are read in the declared encoding, or else as Latin-1', async () => {
    const file = Buffer.from(named('\xe4'), 'latin1');
    expect((await open(file)).pointData.names).toEqual(['ä']);
    expect(
      (await open(bytes('<?xml version="1.0" encoding="windows-1251"?>', file))).pointData.names,
    ).toEqual(['д']);
  });

  test('strings are bytes that end with a zero', async () => {
    const image = await open(
      imageRow(3, '<Array type="String" Name="s" format="ascii">97 0 0 -61 -87 0</Array>'),
    );
    expect(pointValues(image, 's')).toEqual(['a', '', 'é']);
  });

  test.each(
    [
      imageRow(2, ascii('Int32', 'T', '1 2 3')),
      appendedRow(2, bytes(...payload(pack('Int32', [1, 2, 3])))),
      appendedRow(2, bytes(...payload(pack('Int32', [1, 2, 3, 4, 5]), { blockSize: 12 })), ZLIB),
    ].map((file) => [file]),
  )('one that is too long is cut, with a warning (%#)', async (file) => {
    const { data, warnings } = await openWithWarnings(file);
    expect([pointValues(data, 'T'), warnings]).toEqual([
      [1, 2],
      [expect.stringContaining('more than its 2 values')],
    ]);
  });

  test('ghosts are read even if they were not asked for', async () => {
    const grid = await open(tetraVtu(ascii('UInt8', 'vtkGhostType', '0 0 0 1')), { arrays: [] });
    expect(grid.pointData.names).toEqual(['vtkGhostType']);
  });

  test('unwanted ones are skipped unparsed', async () => {
    const grid = await open(tetraVtu(ascii('Int8', 'bad', 'x') + ascii('Int8', 'T', '1 2 3 4')), {
      arrays: ['T'],
    });
    expect(grid.pointData.names).toEqual(['T']);
  });

  test('one file may hold several time steps', async () => {
    const arrays =
      ascii('Int8', 'T', '1 1 1 1', 'TimeStep="0"') +
      ascii('Int8', 'T', '2 2 2 2', 'TimeStep="1 2"');
    const file = vtkFile('UnstructuredGrid', tetraPiece(arrays), { whole: 'TimeValues="0 0.5 1"' });
    expect((await readInformation(bytes(file))).timeSteps).toEqual([0, 0.5, 1]);
    expect([
      pointValues(await open(file), 'T')[0],
      pointValues(await open(file, { time: 1 }), 'T')[0],
    ]).toEqual([1, 2]);
  });
});

describe('geometry', () => {
  const grid = (count, cellCount, cellList, root = '') =>
    vtkFile(
      'UnstructuredGrid',
      `<Piece NumberOfPoints="${count}" NumberOfCells="${cellCount}">${points('0 '.repeat(3 * count))}${cellList}</Piece>`,
      { root },
    );
  const ids = (name, values) => ascii('Int32', name, values);
  const upTo = (count) => Array.from({ length: count }, (_, i) => i);

  test("a piece's extent inside a larger whole, turned by a Direction", async () => {
    const whole =
      'WholeExtent="0 9 0 9 0 0" Origin="1 0 0" Spacing="2 1 1" Direction="0 -1 0 1 0 0 0 0 1"';
    const image = await open(vtkFile('ImageData', '<Piece Extent="2 3 4 5 0 0"/>', { whole }));
    expect([image.extent, image.point(0)]).toEqual([
      [2, 3, 4, 5, 0, 0],
      [-3, 4, 0],
    ]);
  });

  test.each([
    [
      'a stream of faces',
      ids('faces', '2 3 0 1 2 3 0 1 3 2 3 0 1 3 4 0 1 2 4') + ids('faceoffsets', '9 -1 19'),
    ],
    [
      'shared faces',
      ids('face_connectivity', '0 1 2 4 0 1 3 0 1 2') +
        ids('face_offsets', '4 7 10') +
        ids('polyhedron_to_faces', '2 1 1 0') +
        ids('polyhedron_offsets', '2 2 4'),
    ],
  ])('polyhedra of mixed size as %s', async (_, arrays) => {
    const { faces } = (
      await open(grid(5, 3, cells('0 1 2 3 4 0 1 2 3 4', '4 5 10', '42 1 42', arrays)))
    ).cells;
    expect([[...faces.cellOffsets], [...faces.offsets], [...faces.connectivity]]).toEqual([
      [0, 2, 2, 4],
      [0, 3, 6, 9, 13],
      [0, 1, 2, 0, 1, 3, 0, 1, 3, 0, 1, 2, 4],
    ]);
  });

  test('Lagrange cells of mixed order are kept, and old hexahedra are renumbered as VTK does', async () => {
    const list = cells([...upTo(6), ...upTo(10), ...upTo(27)].join(' '), '6 16 43', '69 69 72');
    expect(cellsOf(await open(grid(27, 3, list, 'version="2.1"')))).toEqual([
      upTo(6),
      upTo(10),
      upTo(27),
    ]);
    expect(cellsOf(await open(grid(27, 3, list, 'version="1.0"')))[2]).toEqual(
      upTo(27).with(18, 19).with(19, 18),
    );
  });

  test('an id past 32 bits is refused, not wrapped', () => {
    const text = bytes(...payload(pack('Int64', [0, 1, 2, 2 ** 32 + 3]))).toString('base64');
    return expectRefusal(
      open(plain.replace('format="ascii" >0 1 2 3', `format="binary">${text}`)),
      '"connectivity" holds a value',
    );
  });
});

test.each(
  [
    [plain.slice(0, 200), 'test, line 7: expected'],
    [plain.replace('</PointData>', '</CellData>'), 'line 6: expected the end tag of "PointData"'],
    [
      plain.replace('1 2 3 4', '1.0 2.0 3.0'),
      'line 5: the array "T" ends after 3 of its 4 numbers',
    ],
    [plain.replace('Float64', 'Real'), 'for type of the array "T", but found "Real"'],
    [plain.replace('Points="4"', 'Points="-4"'), 'a whole number from 0 up for NumberOfPoints'],
    [plain.replace('Points="4"', 'Points="2000000000"'), 'needs 6000000000 numbers'],
    [plain.replace('"offsets"', '"ends"'), 'expected an array "offsets" in Cells'],
    [plain.replace('>10<', '>42<'), 'expected an array "faceoffsets"'],
    [plain.replace('>10<', '>99<'), 'Cell 0 has the unknown type 99'],
    [plain.replace('ascii" >1 2 3 4', 'binary">IAAAAA!!'), 'the array "T" needs 32 bytes'],
    [
      appendedRow(2, bytes(...payload(pack('Int32', [1])))),
      'the array "T" has 1 values, but needs 2',
    ],
    [appendedRow(1e6, pack('UInt32', [4e6])), 'the array "T" needs 4000000 bytes'],
    [
      appendedRow(1e6, pack('UInt32', [4e9, 8, 0]), ZLIB),
      'the header of the array "T" needs 16000000000 bytes',
    ],
    [appendedRow(1e6, pack('UInt32', [1, 4e6, 0, 4, 0]), ZLIB), 'sizes that zlib cannot make'],
    [
      appendedRow(1, bytes(pack('UInt32', [1, 4, 0, 12]), deflateSync(Buffer.alloc(9))), ZLIB),
      'block 1 of the array "T" is not valid zlib',
    ],
    ['<!DOCTYPE html><html><meta charset=utf-8>', 'this is a web page'],
  ].map(([content, message]) => [message, content]),
)('refuses with: %s', (message, content) => expectRefusal(open(content), message));

test('refuses what is past a limit', async () => {
  await expectRefusal(open(`<VTKFile>${'<a>'.repeat(1e5)}`), 'limit of 128 levels', 'too-large');
  await expectRefusal(
    open(vtkFile('ImageData', '<Piece Extent="0 2000000000 0 0 0 0"/>')),
    'along an axis',
    'too-large',
  );
  const wide = ascii('Int8', 'T', '', 'NumberOfComponents="1000000" ComponentName0="a"');
  await expectRefusal(open(imageRow(0, wide), { maxBytes: 1e6 }), 'maxBytes', 'too-large');
  const zeros = appendedRow(1e5, bytes(...payload(Buffer.alloc(4e5), { blockSize: 32768 })), ZLIB);
  await expectRefusal(open(zeros, { maxBytes: 3e5 }), 'raise the option maxBytes', 'too-large');
});
