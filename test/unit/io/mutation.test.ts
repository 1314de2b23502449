/**
 * Damaged files must either read or throw the library's own error. For a longer run:
 * CELLWRIGHT_MUTATIONS=20000 CELLWRIGHT_SEED=7 npx vitest run --project unit test/unit/io/mutation
 */
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkCells } from '../../../src/data/cells.ts';
import { datasetsOf, MultiBlock } from '../../../src/data/data-object.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { readInformation } from '../../../src/io/read.ts';
import { readWith } from '../../../src/io/read-with.ts';
import { encodeFiles } from '../../../src/io/write.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { ascii, bytes, fileSet, legacy, tetraVtu, vtkFile } from './files.ts';
import { ENCODINGS, roof, SAMPLES, withArrays } from './samples.ts';

const numRuns = Number(process.env.CELLWRIGHT_MUTATIONS ?? 60);
const seed = Number(process.env.CELLWRIGHT_SEED ?? 4);

const tree = new MultiBlock({ blocks: [roof(), new MultiBlock({ blocks: [SAMPLES.vti()] })] });
const gridPiece = (extent) =>
  `<Piece Extent="${extent} 0 1 0 0"><PointData>${ascii('Int8', 'T', '1 2 3 4')}</PointData><CellData>${ascii('Int8', 'c', '1')}</CellData></Piece>`;
const written = [
  ...Object.entries(SAMPLES).flatMap(([format, make]) => [
    [`a.${format}`, make(), { encoding: 'ascii' }],
    [`${format}.vtk`, make(), { encoding: 'ascii' }],
  ]),
  ...ENCODINGS.map((options) => ['arrays.vtu', withArrays(SAMPLES.vtu()), options]),
  ...ENCODINGS.slice(0, 2).flatMap((options) => [
    ['arrays.vtk', withArrays(SAMPLES.vtp()), options],
    ['a.stl', roof(), options],
    ['a.ply', roof(), options],
  ]),
  ['a.obj', roof(), {}],
  ['a.vtm', tree, {}],
  ['a.pvtu', SAMPLES.vtu(), { pieces: 2 }],
  ['a.pvd', [{ time: 0, data: roof() }], {}],
];

/** Sets of files, of which the last is damaged and read. */
const originals = [
  ...(await Promise.all(written.map((args) => encodeFiles(...args)))),
  ...['lz4', 'lzma'].map((codec) =>
    fileSet({
      [`${codec}.vti`]: readFileSync(new URL(`compressed-${codec}.vti`, import.meta.url)),
    }),
  ),
  fileSet({ 'a.vtu.gz': gzipSync(tetraVtu()) }),
  fileSet({ 'a.vtu': tetraVtu(), 'a.series': '{"files": [{"name": "a.vtu", "time": 1}]}' }),
  fileSet({ 'pieces.vti': vtkFile('ImageData', gridPiece('0 1') + gridPiece('1 2')) }),
  fileSet({
    'a.vti': vtkFile('ImageData', gridPiece('0 1')),
    'a.pvti': vtkFile('PImageData', '<Piece Extent="0 1 0 1 0 0" Source="a.vti"/>', {
      whole: 'Spacing="1 1 1"',
    }),
  }),
  fileSet({
    'nested.vtk': legacy(
      'ASCII',
      'DATASET MULTIBLOCK\nCHILDREN 1\nCHILD 0\n',
      legacy(
        'ASCII',
        'DATASET POLYDATA\nPOINTS 1 float\n0 0 0\nVERTICES 2 1\nOFFSETS int\n0 1\nCONNECTIVITY int\n0\nENDCHILD\n',
      ),
    ),
  }),
];

const WORDS = [
  '',
  '0',
  '1',
  '-1',
  '3',
  '42',
  '255',
  '65536',
  '2147483647',
  '4294967296',
  '1e30',
  '0.5',
  'nan',
  'String',
  'Bit',
  'string',
  'bit',
  'Int64',
  '<',
  '"',
  '%',
  '..',
  '/',
];

const mutations = fc.array(
  fc.record({
    kind: fc.constantFrom(
      'byte',
      'integer',
      'word',
      'word',
      'word',
      'word',
      'cut',
      'drop',
      'repeat',
    ),
    place: fc.noBias(fc.nat(1e6)),
    size: fc.noBias(fc.nat(255)),
  }),
  { minLength: 1, maxLength: 3 },
);

function mutate(data, { kind, place, size }) {
  const at = place % (data.length + 1);
  const splice = (start, length, insert) =>
    bytes(data.subarray(0, start), insert, data.subarray(start + length));
  if (kind === 'byte') return splice(at, 1, [size]);
  if (kind === 'integer') return splice(at, 4, [size, 255, 255, size]);
  if (kind === 'cut') return data.subarray(0, at);
  if (kind === 'drop') return splice(at, size, []);
  if (kind === 'repeat') return splice(at, 0, data.subarray(at, at + size));
  const words = [...data.toString('latin1').matchAll(size % 2 ? /(?<![\w.])[\d.]+/g : /\w+/g)];
  const word = words[place % words.length];
  return word ? splice(word.index, word[0].length, WORDS[size % WORDS.length]) : data;
}

/** More than any file of a few kilobytes can honestly hold, and far below the default budget. */
const MOST_BYTES = 2 ** 26;

async function expectOwnError(promise) {
  try {
    return await promise;
  } catch (error) {
    if (!(error instanceof CellwrightError) || error.code === 'internal') throw error;
    expect(error.message).toMatch(/^[^\n]{1,600}$/);
    return undefined;
  }
}

test.each(originals.map((files) => [files.at(-1).path, files]))(
  'a damaged %s (%#) reads or is refused',
  async (entry, files) => {
    const property = fc.asyncProperty(mutations, async (changes) => {
      const damaged = files.with(-1, {
        path: entry,
        data: changes.reduce(mutate, bytes(files.at(-1).data)),
      });
      let allocated = 0;
      const allocate = (type, length) => {
        allocated += length * type.BYTES_PER_ELEMENT;
        expect(allocated).toBeLessThan(MOST_BYTES);
        return inlineExecutor.allocate(type, length);
      };
      const data = await expectOwnError(
        readWith({ ...inlineExecutor, allocate }, damaged, { entry, onWarning() {} }),
      );
      for (const dataset of data ? datasetsOf(data) : [])
        if (dataset.cells) checkCells(dataset.cells, dataset.pointCount);
      await expectOwnError(readInformation(damaged, { entry }));
    });
    await fc.assert(property, { seed, numRuns });
  },
  30_000 + 20 * numRuns,
);
