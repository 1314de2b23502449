import { describe, expect, it } from 'vitest';
import * as api from '../../../app/api/sources.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { SOURCES } from '../../../src/sources/catalog.ts';
import { allPolygons, area, areaVector, cellIds, openEdges } from '../../geometry/measure.ts';
import { expectAllClose } from '../../support/close-to.ts';
import reference from './shapes-reference.json';

const sources = { ...api };
const { arrow, cone, cube, cylinder, disk, plane, pointCloud, sampleFunction, sphere } = sources;
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const enclosed = (shape) =>
  allPolygons(shape).reduce(
    (sum, ids) => sum + dot(areaVector(shape, ids), shape.point(ids[0])) / 3,
    0,
  );

describe('shapes', () => {
  it.each(reference)('$name $options is what VTK makes', (expected) => {
    const shape = sources[expected.name](expected.options);
    expectAllClose(shape.points, expected.points, 2e-6);
    const cells = cellIds(shape).map((cell) => [shape.cellType(cell), ...shape.cellPointIds(cell)]);
    expect(cells).toEqual(expected.cells);
    for (const role of ['normals', 'textureCoords']) {
      expectAllClose(shape.pointData.getRole(role)?.values ?? [], expected[role] ?? [], 2e-6);
    }
  });

  it.each(Object.keys(SOURCES))('%s needs no options', (name) => {
    expect(sources[name]().cellCount).toBeGreaterThan(0);
  });

  it.each([[[1, 2, -2]], [[-1, 0, 0]], [[0, -1, 0]], [[1, 1e-5, 0]]])(
    'point along %j',
    (direction) => {
      const tip = direction.map((part) => (2 * part) / Math.hypot(...direction));
      const pyramid = cone({ direction, height: 4, radius: 1, resolution: 4 });
      expectAllClose(pyramid.point(0), tip);
      expect(enclosed(pyramid)).toBeCloseTo(8 / 3, 12);
      const prism = cylinder({ direction, height: 4, radius: 1, resolution: 4 });
      expect(enclosed(prism)).toBeCloseTo(8, 12);
      expect(dot(prism.point(0), tip)).toBeCloseTo(4, 12);
      expectAllClose(arrow({ direction, length: 2, shaftResolution: 3 }).point(12), tip);
    },
  );

  it('closes the sphere, and fills a disk that has no hole', () => {
    expect(openEdges(sphere())).toHaveLength(0);
    const square = disk({
      innerRadius: 0,
      outerRadius: 1,
      circumferentialResolution: 4,
      radialResolution: 2,
    });
    expect([square.pointCount, square.cellType(0), square.cellType(1)]).toEqual([9, 5, 9]);
    expect(area(square)).toBeCloseTo(2, 12);
  });

  it('refuses options that make no shape', () => {
    expect(() => sphere({ radius: -1 })).toThrow('radius of sphere must be a number of 0 or more');
    expect(() => sphere({ phiResolution: 1e9 })).toThrow('from 3 to 4096');
    expect(() => plane({ size: [1, 2, 3] })).toThrow('or 2 of them');
    expect(() => cube({ bounds: [0, Infinity, 0, 1, 0, 1] })).toThrow('six finite numbers');
    expect(() => disk({ innerRadius: 2 })).toThrow('at most its outerRadius');
  });
});

describe('pointCloud', () => {
  const radii = (cloud) => cellIds(cloud).map((id) => Math.hypot(...cloud.point(id)));

  it('fills a ball evenly, or lies on its surface', () => {
    const cloud = pointCloud({ count: 8000, radius: 2 });
    expect(Math.max(...radii(cloud))).toBeLessThanOrEqual(2);
    expect(radii(cloud).filter((radius) => radius < 1).length / 1000).toBeCloseTo(1, 0.7);
    const octant = cellIds(cloud).filter((id) => cloud.point(id).every((part) => part > 0));
    expect(octant.length / 1000).toBeCloseTo(1, 0.7);
    expectAllClose(radii(pointCloud({ count: 3, distribution: 'shell' })), [0.5, 0.5, 0.5]);
  });

  it('follows its seed', () => {
    expect(pointCloud({ seed: 4 }).points).toEqual(pointCloud({ seed: 4 }).points);
    expect(pointCloud({ seed: 4 }).points).not.toEqual(pointCloud({ seed: 5 }).points);
  });
});

describe('sampleFunction', () => {
  const grid = { bounds: [0, 3, -1, 1, 2, 4], dimensions: [31, 29, 21] } as const;
  const gyroid = (x, y, z) => Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z);
  const formula = 'sin(x) * cos(y) + sin(y) * cos(z)';

  it.each([formula, gyroid])('samples %s over several shards', (expression) => {
    const image = sampleFunction({ ...grid, expression });
    expectAllClose(image.bounds, grid.bounds);
    const expected = Array.from({ length: 31 * 29 * 21 }, (_, id) => gyroid(...image.point(id)));
    expectAllClose(image.pointData.getRole('scalars').values, expected);
  });

  it('makes any part of its grid alone, also an empty one', () => {
    const part = (extent, expression) =>
      SOURCES.sampleFunction
        .run({ ...grid, expression }, inlineExecutor, extent)
        .pointData.get('scalars');
    expect(SOURCES.sampleFunction.wholeExtent(grid)).toEqual([0, 30, 0, 28, 0, 20]);
    expectAllClose(part([10, 11, 14, 14, 20, 20], 'coords').values, [1, 0, 4, 1.1, 0, 4]);
    const empty = part([0, -1, 0, -1, 0, -1], (x, y) => [x, y]);
    expect([empty.tupleCount, empty.components]).toEqual([0, 2]);
  });

  it('refuses a function that returns no number, and a grid too large to index', () => {
    expect(() => sampleFunction({ expression: () => undefined })).toThrow('must return a number');
    expect(() => sampleFunction({ expression: (x) => (x > 0 ? 1 : [1, 2]) })).toThrow('2 numbers');
    expect(() => sampleFunction({ dimensions: 5000 })).toThrow('holds at most');
  });
});
