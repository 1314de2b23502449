import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  connectivity,
  extractBlocks,
  extractCells,
  extractExtent,
  ImageGrid,
  MultiBlock,
  threshold,
} from '../../../../app/index.ts';
import { extractExtentFilter } from '../../../../src/filters/extract/extract-extent.ts';
import { cellIds, cellVolume, volume } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh, seededRandom, withField } from '../../../geometry/mixed-mesh.ts';

const row = () => new ImageGrid({ dimensions: [5, 1, 1], cellData: { c: [0, 1, NaN, 3] } });
const sources = (mesh) => [...mesh.sourceCellIds];

describe('threshold', () => {
  test('keeps the cells that a plain search finds, whole', () => {
    const property = fc.property(
      fc.nat(),
      fc.boolean(),
      fc.boolean(),
      (seed, allPoints, invert) => {
        const random = seededRandom(seed);
        const mesh = withField(mixedMesh(seed, { n: 2 }), 'v', () => [random(), random()]);
        const { values } = mesh.pointData.get('v');
        const range = allPoints ? [0.1, 0.95] : [0.4, 0.5];
        const passes = (id) => values[2 * id + 1] >= range[0] && values[2 * id + 1] <= range[1];
        const expected = cellIds(mesh).filter(
          (cell) => mesh.cellPointIds(cell)[allPoints ? 'every' : 'some'](passes) !== invert,
        );
        const kept = threshold(mesh, { component: 1, range, allPoints, invert });
        expect(sources(kept)).toEqual(expected);
        expect(volume(kept)).toBeCloseTo(expected.reduce((sum, c) => sum + cellVolume(mesh, c), 0));
      },
    );
    fc.assert(property, { seed: 2, numRuns: 25 });
  });

  test('includes both ends, and by default drops only NaN', () => {
    expect(sources(threshold(row()))).toEqual([0, 1, 3]);
    expect(sources(threshold(row(), { range: [1, Infinity] }))).toEqual([1, 3]);
    expect(sources(threshold(row(), { range: [1, 1], invert: true }))).toEqual([0, 2, 3]);
  });

  test('tells namesakes apart by association', () => {
    const grid = withField(row(), 'c', () => 9);
    expect(threshold(grid, { array: 'c', range: [9, 9] }).cellCount).toBe(4);
    expect(threshold(grid, { array: 'c', association: 'cell', range: [9, 9] }).cellCount).toBe(0);
  });
});

describe('extractCells', () => {
  test('takes each id once, and refuses one that is not there', () => {
    expect(sources(extractCells(row(), { ids: Int32Array.of(3, 0, 3) }))).toEqual([0, 3]);
    expect(sources(extractCells(row(), { ids: 1, invert: true }))).toEqual([0, 2, 3]);
    expect(() => extractCells(row(), { ids: 4 })).toThrow('There is no cell 4');
    expect(() => extractCells(row(), { ids: [0.5] })).toThrow('whole number');
  });

  test('takes types by name or number', () => {
    const mesh = mixedMesh(1);
    const expected = cellIds(mesh).filter((cell) => [10, 42].includes(mesh.cellType(cell)));
    expect(sources(extractCells(mesh, { types: ['Tetra', 42] }))).toEqual(expected);
    expect(() => extractCells(mesh, { types: 'Brick' })).toThrow('"Brick" is not a cell type');
  });
});

describe('extractBlocks', () => {
  const leaves = (...names) => names.map((name) => ({ name, data: row() }));
  const walls = new MultiBlock({ blocks: leaves('inlet', 'fluid') });
  const tree = new MultiBlock({ blocks: [...leaves('fluid'), { name: 'walls', data: walls }] });
  const paths = ({ blocks }) =>
    blocks.flatMap(({ name, data }) =>
      data.blocks ? paths(data).map((p) => `${name}/${p}`) : name,
    );

  test.each([
    [{}, 'fluid walls/inlet walls/fluid'],
    [{ blocks: 'fluid' }, 'fluid walls/fluid'],
    [{ blocks: '/fluid' }, 'fluid'],
    [{ blocks: 1 }, 'walls/inlet walls/fluid'],
    [{ blocks: ['1/inlet', 0] }, 'fluid walls/inlet'],
    [{ blocks: 'walls/0', invert: true }, 'fluid walls/fluid'],
  ])('%j gives %s', (options, expected) => {
    expect(paths(extractBlocks(tree, options)).join(' ')).toBe(expected);
  });

  test('lists the blocks when one is missing', () => {
    expect(() => extractBlocks(tree, { blocks: 'outlet' })).toThrow(/"outlet".*"walls\/inlet"/);
  });
});

describe('extractExtent', () => {
  const image = new ImageGrid({ dimensions: [9, 9, 9] });

  test('strides from the start of the extent', () => {
    const part = extractExtent(image, { extent: [1, 8, 0, 99, 4, 4], stride: [3, 2, 1] });
    expect(part.dimensions).toEqual([3, 5, 1]);
    expect(part.bounds).toEqual([1, 7, 0, 8, 4, 4]);
  });

  test('asks for no more than its extent', () => {
    const asked = extractExtentFilter.inputExtent(image.extent, { extent: [-5, 2, 3, 99, 4, 4] });
    expect(asked).toEqual([0, 2, 3, 8, 4, 4]);
  });

  test('refuses a mesh, and a stride of nothing', () => {
    expect(() => extractExtent(mixedMesh(1))).toThrow('needs a grid');
    expect(() => extractExtent(image, { stride: 0 })).toThrow('whole number from 1');
  });
});

describe('connectivity', () => {
  const points = Array.from({ length: 8 }, (_, i) => [i, 0, 0]);
  const cells = [
    [3, [0, 1]],
    [3, [2, 3]],
    [0, []],
    [3, [4, 5]],
    [4, [5, 6, 3]],
  ];

  test('numbers regions from the largest', () => {
    const labelled = connectivity(meshOf(points, cells));
    expect([...labelled.cellData.get('RegionId').values]).toEqual([1, 0, 0, 0]);
    expect([...labelled.pointData.get('RegionId').values]).toEqual([1, 1, 0, 0, 0, 0, 0]);
    expect(sources(connectivity(meshOf(points, cells), { largest: true }))).toEqual([1, 3, 4]);
  });

  test('is not joined by hidden cells, nor swayed by ghosts', () => {
    const cellData = { vtkGhostType: Uint8Array.of(1, 0, 0, 0, 32) };
    const { values } = connectivity(meshOf(points, cells, { cellData })).cellData.get('RegionId');
    expect([...values]).toEqual([2, 0, 1]);
  });
});
