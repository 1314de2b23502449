import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  cellCenters,
  cellSizes,
  gradient,
  integrate,
  triangulate,
} from '../../../app/api/measure-filters.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { MultiBlock } from '../../../src/data/data-object.ts';
import { DUPLICATE_CELL, GHOST_ARRAY, HIDDEN_CELL } from '../../../src/data/ghosts.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../../src/data/grids.ts';
import { PolyData, UnstructuredGrid } from '../../../src/data/meshes.ts';
import { surface } from '../../../src/filters/surface.ts';
import { area, cellIds, cellVolume, solidFaces, volume } from '../../geometry/measure.ts';
import { meshOf, mixedMesh, withField } from '../../geometry/mixed-mesh.ts';
import { meshOfSample, SAMPLE_CELLS } from '../../geometry/sample-cells.ts';

const forSeeds = (check) => fc.assert(fc.property(fc.nat(), check), { seed: 7, numRuns: 6 });
const near = (values) => [...values].map((value) => expect.closeTo(value, 7));
const valuesOf = (arrays, name) => [...arrays.get(name).values];
const linear = ([x, y, z]) => 2 * x - 3 * y + z + 1;
const flow = ([x, y, z]) => [x + 2 * y, 3 * z - y, 5 * x + 4 * z];
const repeat = (tuple, count) => Array.from({ length: count }, () => tuple).flat();
const image = (dimensions) => new ImageGrid({ dimensions });

describe('triangulate', () => {
  test('fills a mixed mesh with tetrahedra that agree on every face', () =>
    forSeeds((seed) => {
      const mesh = mixedMesh(seed, { jitter: 0.15 });
      mesh.cellData.set('id', Int32Array.from(cellIds(mesh)));
      const output = triangulate(mesh);
      expect(new Set(output.cells.types)).toEqual(new Set([CellType.Tetra]));
      expect(Math.min(...cellIds(output).map((cell) => cellVolume(output, cell)))).toBeGreaterThan(
        0,
      );
      expect([volume(output), area(surface(output))]).toEqual(near([27, 54]));
      expect(output.cellData.get('id').values).toEqual(output.sourceCellIds);
    }));

  test('gives a twisted prism a point inside, with interpolated values', () => {
    const ring = (turn, z) =>
      [0, 1, 2].map((i) => [Math.cos(2.094 * i + turn), Math.sin(2.094 * i + turn), z]);
    const faces = '021 345 014 043 125 154 203 235'.split(' ').map((word) => [...word].map(Number));
    const mesh = withField(meshOf([...ring(0, 0), ...ring(0.5, 1)], [[42, faces]]), 'f', linear);
    const output = triangulate(mesh);
    expect(output.pointCount).toBe(7);
    expect(Math.min(...cellIds(output).map((cell) => cellVolume(output, cell)))).toBeGreaterThan(0);
    expect([volume(output), valuesOf(output.pointData, 'f')[6]]).toEqual(
      near([volume(mesh), linear(output.point(6))]),
    );
  });

  test('splits grids and polygonal data, and drops what has collapsed', () => {
    const grid = triangulate(image([3, 3, 3]));
    expect([grid.cellCount, volume(grid)]).toEqual(near([48, 8]));
    const strip = new PolyData({
      points: SAMPLE_CELLS.strip.points.flat(),
      cells: {
        types: [CellType.TriangleStrip, CellType.PolyLine],
        offsets: [0, 4, 7],
        connectivity: [0, 1, 2, 2, 0, 1, 3],
      },
    });
    const output = triangulate(strip);
    expect([output.kind, ...output.cells.types]).toEqual(['polygonal', 5, 3, 3]);
  });
});

test('cellSizes measures each cell by its dimension, and leaves its input alone', () => {
  const mesh = mixedMesh(1, { jitter: 0.2 });
  const { cellData } = cellSizes(mesh, { length: false });
  expect(cellData.names).toEqual(['Area', 'Volume']);
  expect(valuesOf(cellData, 'Volume')).toEqual(
    near(cellIds(mesh).map((cell) => cellVolume(mesh, cell))),
  );
  expect(new Set(valuesOf(cellData, 'Area'))).toEqual(new Set([0]));
  expect(mesh.cellData.size).toBe(0);
  const cloud = cellSizes(meshOfSample(SAMPLE_CELLS.polyVertex), { vertexCount: true });
  expect(valuesOf(cloud.cellData, 'VertexCount')).toEqual([3]);
});

test('cellCenters skips blanked cells, and makes cell arrays point arrays', () => {
  const grid = image([4, 2, 2]);
  grid.cellData.set('id', Int16Array.of(5, 6, 7));
  grid.cellData.set(GHOST_ARRAY, Uint8Array.of(0, HIDDEN_CELL, 0));
  const centers = cellCenters(grid);
  expect([...centers.points]).toEqual([0.5, 0.5, 0.5, 2.5, 0.5, 0.5]);
  expect(centers.pointData.get('id').values).toEqual(Int16Array.of(5, 7));
  expect([...centers.sourceCellIds]).toEqual([0, 2]);
});

describe('integrate', () => {
  test('is exact for a linear field on a mixed mesh', () =>
    forSeeds((seed) => {
      const { points, pointData, cellData } = integrate(withField(mixedMesh(seed), 'f', linear));
      expect([...points, ...valuesOf(pointData, 'f'), ...valuesOf(cellData, 'Volume')]).toEqual(
        near([1.5, 1.5, 1.5, 27, 27]),
      );
    }));

  test('is exact for a trilinear field on hexahedra', () => {
    const grid = withField(image([3, 3, 3]), 'f', ([x, y, z]) => x * y * z);
    expect(valuesOf(integrate(grid).pointData, 'f')).toEqual(near([8]));
    expect(valuesOf(integrate(grid, { mean: true }).pointData, 'f')).toEqual(near([1]));
  });

  test('sums the blocks of the highest dimension, without ghost cells', () => {
    const [a, b] = [image([3, 2, 2]), image([4, 2, 2])];
    a.cellData.set('density', [1, 2]);
    a.cellData.set('onlyHere', [1, 2]);
    b.cellData.set('density', [10, 20, 40]);
    b.cellData.set(GHOST_ARRAY, Uint8Array.of(0, DUPLICATE_CELL, 0));
    const { cellData } = integrate(new MultiBlock({ blocks: [image([9, 9, 1]), a, b] }));
    expect(cellData.names).toEqual(['density', 'Volume']);
    expect([...valuesOf(cellData, 'density'), ...valuesOf(cellData, 'Volume')]).toEqual(
      near([53, 4]),
    );
  });
});

describe('gradient', () => {
  const direction = [0.6, -0.8, 0, 0.8, 0.6, 0, 0, 0, 1];
  const bent = image([4, 3, 3]).points.map((value, i) => value + 0.2 * Math.sin(i));

  test.each([
    ['an image', new ImageGrid({ dimensions: [3, 4, 3], spacing: [1, 2, 0.5], direction })],
    ['a rectilinear grid', new RectilinearGrid({ x: [0, 1, 3], y: [0, 2, 3], z: [1, 2] })],
    ['a curvilinear grid', new StructuredGrid({ dimensions: [4, 3, 3], points: bent })],
    ['a mixed mesh', mixedMesh(4, { jitter: 0.2 })],
    ...['pyramid', 'hexagonalPrism', 'uPolyhedron', 'convexPointSet'].map((name) => [
      name,
      meshOfSample(SAMPLE_CELLS[name]),
    ]),
  ])('of a linear flow is exact on %s', (_, dataset) => {
    const options = { divergence: true, vorticity: true, qCriterion: true };
    const { pointData, pointCount } = gradient(withField(dataset, 'v', flow), options);
    expect(valuesOf(pointData, 'gradient')).toEqual(
      near(repeat([1, 2, 0, 0, -1, 3, 5, 0, 4], pointCount)),
    );
    expect(valuesOf(pointData, 'divergence')).toEqual(near(repeat([4], pointCount)));
    expect(valuesOf(pointData, 'vorticity')).toEqual(near(repeat([-3, -5, -2], pointCount)));
    expect(valuesOf(pointData, 'qCriterion')).toEqual(near(repeat([-9], pointCount)));
  });

  test.each(['strip', 'concavePolygon', 'quad'])('on a %s lies in its plane', (name) => {
    const { pointData, pointCount } = gradient(
      withField(meshOfSample(SAMPLE_CELLS[name]), 'f', linear),
    );
    expect(valuesOf(pointData, 'gradient')).toEqual(near(repeat([2, -3, 0], pointCount)));
  });

  test('of a cell array on a grid is taken between centres, and floats stay floats', () => {
    const grid = new RectilinearGrid({ x: [0, 1, 3, 4], y: [0, 2, 3], z: [0] });
    const centers = cellCenters(grid);
    grid.cellData.set(
      'f',
      Float32Array.from(cellIds(grid), (id) => linear(centers.point(id))),
    );
    expect(gradient(grid).cellData.get('gradient').values).toEqual(
      Float32Array.from(repeat([2, -3, 0], 6)),
    );
  });

  test('of a piece with one level of ghosts is that of the whole', () => {
    const whole = withField(
      mixedMesh(2, { n: 4, jitter: 0.1 }),
      'p',
      ([x, y, z]) => x * x * Math.sin(y + z),
    );
    whole.cellData.set('c', cellIds(whole).map(Math.sin));
    const owned = cellIds(whole).filter((id) =>
      whole.cellPointIds(id).every((p) => whole.point(p)[0] < 1.2),
    );
    const used = new Set(owned.flatMap((id) => whole.cellPointIds(id)));
    const kept = cellIds(whole).filter((id) => whole.cellPointIds(id).some((p) => used.has(p)));
    const cells = kept.map((id) => [
      whole.cellType(id),
      whole.cellType(id) === 42 ? solidFaces(whole, id) : whole.cellPointIds(id),
    ]);
    const cellData = {
      c: kept.map(Math.sin),
      [GHOST_ARRAY]: Uint8Array.from(kept, (id) => Number(!owned.includes(id))),
    };
    const piece = meshOf([...whole.points], cells, { pointData: whole.pointData, cellData });
    const pick = (arrays, ids) =>
      ids.flatMap((id) => valuesOf(arrays, 'gradient').slice(3 * id, 3 * id + 3));
    expect(kept.length).toBeLessThan(whole.cellCount);
    expect(pick(gradient(piece).pointData, [...used])).toEqual(
      pick(gradient(whole).pointData, [...used]),
    );
    expect(
      pick(
        gradient(piece, { array: 'c' }).cellData,
        owned.map((id) => kept.indexOf(id)),
      ),
    ).toEqual(pick(gradient(whole, { array: 'c' }).cellData, owned));
  });

  test('names what it lacks', () => {
    const grid = withField(image([2, 2, 2]), 'f', linear);
    expect(() => gradient(grid, { array: 'f', vorticity: true })).toThrow('3 components');
    expect(() => gradient(grid, { divergence: true })).toThrow('no point or cell array of vectors');
  });
});

test.each([
  new UnstructuredGrid({ points: [], pointData: { f: [] } }),
  new ImageGrid({ dimensions: [0, 0, 0], pointData: { f: [] } }),
])('each filter names its arrays on an empty dataset of kind $kind', (empty) => {
  expect(gradient(empty).pointData.names).toEqual(['f', 'gradient']);
  expect(cellSizes(empty).cellData.names).toEqual(['Length', 'Area', 'Volume']);
  expect(valuesOf(integrate(empty).pointData, 'f')).toEqual([0]);
  expect([triangulate(empty).cellCount, cellCenters(empty).cellCount]).toEqual([0, 0]);
});
