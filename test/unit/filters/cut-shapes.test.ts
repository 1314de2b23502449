import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ImageGrid, StructuredGrid } from '../../../src/data/grids.ts';
import { UnstructuredGrid } from '../../../src/data/meshes.ts';
import { clip } from '../../../src/filters/clip.ts';
import { contour } from '../../../src/filters/contour.ts';
import { slice } from '../../../src/filters/slice.ts';
import { surface } from '../../../src/filters/surface.ts';
import {
  allPolygons,
  area,
  cellIds,
  cellVolume,
  length,
  openEdges,
  volume,
} from '../../geometry/measure.ts';
import { mixedMesh, seededRandom, withField } from '../../geometry/mixed-mesh.ts';

describe('a box', () => {
  const interval = fc
    .tuple(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 6, max: 11 }))
    .map((ends) => ends.map((end) => end / 4));

  test('cuts mixed cells exactly, and leaves no face inside', () => {
    const property = fc.property(
      fc.integer(),
      interval,
      interval,
      interval,
      (seed, ...intervals) => {
        const mesh = mixedMesh(seed);
        const bounds = intervals.flat();
        const [a, b, c] = intervals.map(([low, high]) => high - low);
        const [outside, inside] = [false, true].map((invert) => clip(mesh, { bounds, invert }));
        const skin = slice(mesh, { bounds });
        expect(volume(inside)).toBeCloseTo(a * b * c, 9);
        expect(volume(outside)).toBeCloseTo(27 - a * b * c, 9);
        expect(area(skin)).toBeCloseTo(2 * (a * b + b * c + c * a), 9);
        expect(area(surface(outside))).toBeCloseTo(54 + area(skin), 9);
        expect(openEdges(skin)).toEqual([]);
        const shares = new Float64Array(mesh.cellCount);
        for (const kept of [outside, inside]) {
          for (const cell of cellIds(kept))
            shares[kept.sourceCellIds[cell]] += cellVolume(kept, cell);
        }
        expect(shares.every((share, cell) => Math.abs(share - cellVolume(mesh, cell)) < 1e-9)).toBe(
          true,
        );
      },
    );
    fc.assert(property, { seed: 11, numRuns: 8 });
  });

  test('is exact to rounding in single precision, within one cell, and past the bounds', () => {
    const { points } = new ImageGrid({
      dimensions: [3, 3, 3],
      spacing: [1.1, 1.1, 1.1],
      origin: [-1, 5, -1],
    });
    const grid = new StructuredGrid({ dimensions: [3, 3, 3], points: Float32Array.from(points) });
    expect(volume(clip(grid, { bounds: [-0.3, 0, 5.1, 5.7, 0.3, 0.7], invert: true }))).toBeCloseTo(
      0.072,
      6,
    );
    expect(volume(clip(grid, { bounds: [0, Infinity, -9, 9, -9, 9] }))).toBeCloseTo(2.2 ** 2, 5);
    expect(clip(grid, { bounds: [7, 8, 0, 1, 0, 1], invert: true }).cellCount).toBe(0);
  });

  test('slices a sheet in a closed line', () => {
    const sheet = new ImageGrid({ dimensions: [4, 4, 1] });
    expect(length(slice(sheet, { bounds: [0.5, 2.5, 1, 2.5, -1, 1] }))).toBeCloseTo(7, 9);
  });
});

describe('other shapes', () => {
  const grid = new ImageGrid({ dimensions: [21, 21, 21], origin: [-10, -10, -10] });

  test('a sphere has its volume and area', () => {
    expect(
      volume(clip(grid, { radius: 8.2, invert: true })) / ((4 / 3) * Math.PI * 8.2 ** 3),
    ).toBeCloseTo(0.99, 1.8);
    expect(area(slice(grid, { radius: 8.2 })) / (4 * Math.PI * 8.2 ** 2)).toBeCloseTo(1, 1.8);
  });

  test.each(['abs(x) + abs(y) - 4.5', (x, y) => Math.abs(x) + Math.abs(y) - 4.5])(
    'the function %s gives its prism',
    (shape) => {
      expect(volume(clip(grid, { function: shape, invert: true }))).toBeCloseTo(
        20 * 2 * 4.5 ** 2,
        6,
      );
    },
  );

  test('several slices lie at their offsets, or in the middles of equal slabs', () => {
    const heights = (options) => [
      ...new Set(slice(grid, { normal: 'z', ...options }).points.filter((_, i) => i % 3 === 2)),
    ];
    expect(heights({ origin: [0, 0, 1], offsets: [-2.5, 4] })).toEqual([-1.5, 5]);
    expect(heights({ origin: [0, 0, 1], count: 4 })).toEqual([-7.5, -2.5, 2.5, 7.5]);
  });

  test('whole cells are those that reach the kept side', () => {
    expect(volume(clip(grid, { origin: [7.5, 0, 0], wholeCells: true }))).toBeCloseTo(1200);
    expect(volume(clip(grid, { origin: [7, 0, 0], wholeCells: true }))).toBeCloseTo(1200);
    const speck = clip(grid, {
      bounds: [0.2, 0.4, 0.2, 0.4, 0.2, 1.4],
      invert: true,
      wholeCells: true,
    });
    expect([...speck.sourceCellIds]).toEqual([4210, 4610]);
  });

  test('options that ask for two shapes are refused', () => {
    expect(() => clip(grid, { radius: 1, function: 'x' })).toThrow(
      'function or radius, but only one',
    );
    expect(() => clip(grid, { radius: 1, value: 2 })).toThrow('goes with an array');
    expect(() => slice(grid, { radius: 1, count: 2 })).toThrow('need a plane');
  });
});

test("a grid's contour has the triangles of the same cells listed one by one", () => {
  const across = fc.constantFrom(2, 3, 31, 32, 33, 64, 66);
  const few = fc.integer({ min: 2, max: 4 });
  const property = fc.property(fc.integer(), fc.tuple(across, few, few), (seed, dimensions) => {
    const random = seededRandom(seed);
    const image = withField(new ImageGrid({ dimensions, spacing: [1, 2, 3] }), 'f', () => random());
    const { points, pointData } = image;
    const hexahedra = new StructuredGrid({ dimensions, points });
    const connectivity = cellIds(image).flatMap((cell) => hexahedra.cellPointIds(cell));
    const listed = new UnstructuredGrid({ points, cells: { types: 12, connectivity }, pointData });
    const [fast, general] = [image, listed].map((dataset) => {
      const level = contour(dataset, { values: 0.5 });
      const place = (id) => level.point(id).map((x) => x.toFixed(7));
      return [
        level.pointCount,
        allPolygons(level).map((ids, i) => `${level.sourceCellIds[i]} ${ids.map(place)}`),
      ];
    });
    expect(fast).toEqual(general);
  });
  fc.assert(property, { seed: 5, numRuns: 20 });
});

describe('ghosts', () => {
  const row = (attributes, values) => {
    const grid = new ImageGrid({ dimensions: [4, 2, 2] });
    grid[attributes].set(
      'vtkGhostType',
      Uint8Array.from({ length: attributes === 'cellData' ? 3 : 16 }, (_, i) => values[i] ?? 0),
    );
    return grid;
  };

  test('a duplicate cell covers a face and shows none', () => {
    expect(area(surface(row('cellData', [0, 0, 1])))).toBe(9);
  });

  test('a hidden cell, or one with a hidden point, is absent', () => {
    expect(area(surface(row('cellData', [0, 32, 0])))).toBe(12);
    expect(area(surface(row('pointData', [2])))).toBe(10);
    expect(area(slice(row('cellData', [0, 32, 0]), { normal: 'z' }))).toBe(2);
  });
});
