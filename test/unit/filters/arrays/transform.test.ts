import { describe, expect, it } from 'vitest';
import { transform, warpByScalar, warpByVector } from '../../../../app/api/array-filters.ts';
import { deepCopy, ImageGrid, PolyData, UnstructuredGrid } from '../../../../app/api/data.ts';
import { cube, plane, sphere } from '../../../../app/api/sources.ts';
import { allPolygons, areaVector, cellIds, cellVolume, volume } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh, withField } from '../../../geometry/mixed-mesh.ts';
import { expectAllClose } from '../../../support/close-to.ts';
import nodes from './nodes-reference.json';

function pointWith(role, values) {
  const point = new PolyData({ points: [1, 2, 3] });
  point.pointData.add({ name: 'a', values, components: values.length }, role);
  return point;
}
const follow = (role, values, options) =>
  transform(pointWith(role, values), options).pointData.get('a').values;

describe('transform', () => {
  it('applies the matrix, and then scales, turns and moves', () => {
    const point = new PolyData({ points: [1, 2, 3] });
    const matrix = [1, 1, 0, 5, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    const options = {
      matrix,
      scale: [2, 1, 1],
      rotate: [0, 0, 90],
      pivot: [1, 0, 0],
      translate: [0, 0, 1],
    };
    expect(transform(point, options).point(0)).toEqual([-1, 14, 4]);
    expect(transform(point, { rotate: [90, 90, 0] }).point(0)).toEqual([3, 1, 2]);
    expect(() => transform(point, { matrix: matrix.with(12, 1) })).toThrow('row by row');
  });

  it('stretches vectors, keeps normals square to the surface, and only turns tensors', () => {
    const options = { scale: [2, 1, 1], rotate: [0, 0, 90], translate: [9, 9, 9] };
    expectAllClose(follow('vectors', [1, 1, 0], options), [-1, 2, 0]);
    expectAllClose(follow('normals', [8, 3, 0], options), [-0.6, 0.8, 0]);
    expectAllClose(follow('normals', [0, 0, 1], { scale: [1, 1, 0] }), [0, 0, 1]);
    expectAllClose(follow('tensors', [1, 2, 3, 4, 5, 6], options), [2, 1, 3, -4, 6, -5]);
    const full = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    expectAllClose(follow('tensors', full, options), [5, -4, -6, -2, 1, 3, -8, 7, 9]);
    expectAllClose(follow('tensors', full, { scale: 1e-6 }), full);
    expectAllClose(follow(undefined, [1, 1, 0], options), [1, 1, 0]);
    expectAllClose(follow(undefined, [1, 1, 0], { ...options, allArrays: true }), [-1, 2, 0]);
  });

  it('keeps an image an image unless it is sheared', () => {
    const image = new ImageGrid({
      extent: [1, 3, 0, 1, -1, 1],
      origin: [1, 2, 3],
      spacing: [1, 2, 3],
    });
    const options = { scale: [2, 3, 4], rotate: [10, 20, 30], translate: [1, 0, 0] };
    const moved = transform(image, options);
    expect(moved.kind).toBe('image');
    expectAllClose(moved.points, transform(new PolyData({ points: image.points }), options).points);
    expect(transform(moved, { scale: [2, 1, 1] }).kind).toBe('structured');
  });
});

describe('a mirror', () => {
  const mirror = { scale: [1, -1, 1] } as const;

  it('keeps the volume of each cell of a mixed mesh, and leaves its input alone', () => {
    const mesh = mixedMesh(3, { jitter: 0.2 });
    const before = deepCopy(mesh);
    const volumes = (grid) => cellIds(grid).map((cell) => cellVolume(grid, cell));
    expectAllClose(volumes(transform(mesh, mirror)), volumes(before));
    expect([mesh.points, mesh.cells]).toEqual([before.points, before.cells]);
  });

  it('keeps a grid the right way out, with its values in their places', () => {
    const image = new ImageGrid({ dimensions: [4, 3, 2], cellData: { id: [0, 1, 2, 3, 4, 5] } });
    withField(image, 'x', ([x]) => x);
    const grid = transform(image, mirror);
    expect(volume(grid)).toBeCloseTo(6, 12);
    expectAllClose(
      grid.pointData.get('x').values,
      grid.points.filter((_, i) => i % 3 === 0),
    );
    expectAllClose(grid.cellData.get('id').values, [2, 1, 0, 5, 4, 3]);
    expectAllClose(grid.sourceCellIds, [2, 1, 0, 5, 4, 3]);
  });

  it('winds polygons and strips the way that their normals point', () => {
    const box = transform(cube(), mirror);
    const normals = box.pointData.getRole('normals').values;
    for (const ids of allPolygons(box))
      expectAllClose(areaVector(box, ids), normals.subarray(3 * ids[0], 3 * ids[0] + 3));
    const points = [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0, 0, 2, 0];
    const flat = transform(
      meshOf(points, [
        [6, [0, 1, 2, 3]],
        [6, [0, 1, 2, 3, 4]],
        [7, [0, 1, 3, 4, 2]],
      ]),
      mirror,
    );
    expectAllClose(
      allPolygons(flat).map((ids) => areaVector(flat, ids)[2]),
      [0, 0.5, 0.5, 0.5, 0.5, 0.5, 1.5],
    );
  });

  it('keeps the middle nodes of a quadratic polygon on their edges', () => {
    const mesh = meshOf(new Array(24).fill(0), [[36, [0, 1, 2, 3, 4, 5, 6, 7]]]);
    expect(transform(mesh, mirror).cellPointIds(0)).toEqual([0, 3, 2, 1, 7, 6, 5, 4]);
  });

  it.each(nodes)(
    'reflects the nodes of type $type, case %#, onto each other',
    ({ type, degrees, coords }) => {
      const size = coords.length / 3;
      const cell = new UnstructuredGrid({
        points: coords,
        cells: { types: type, offsets: [0, size], connectivity: [...Array(size).keys()] },
        cellData: degrees ? { HigherOrderDegrees: degrees } : {},
      });
      const reflect = ([r, s, t]) => {
        if ([5, 22, 34, 69, 76, 10, 24, 71, 78].includes(type)) return [1 - r - s - t, s, t];
        return [13, 15, 16, 26, 31, 32, 73].includes(type) ? [r, s, 1 - t] : [1 - r, s, t];
      };
      const order = transform(cell, mirror).cellPointIds(0);
      // VTK puts a pyramid's apex over its first corner, so only its base reflects in place.
      const checked = order
        .map((_, id) => id)
        .filter((id) => ![14, 27].includes(type) || coords[3 * id + 2] === 0);
      expectAllClose(
        checked.flatMap((id) => cell.point(order[id])),
        checked.flatMap((id) => reflect(cell.point(id))),
        1e-5,
      );
    },
  );
});

describe('a warp', () => {
  it('moves by vectors of two or three components, but not by NaN', () => {
    const image = new ImageGrid({
      dimensions: [2, 1, 1],
      pointData: { flat: [1, 2, 3, 4], u: [1, 1, 1, NaN, 0, 2] },
    });
    const warped = warpByVector(image, { factor: 2 });
    expect([warped.kind, ...warped.points]).toEqual(['structured', 2, 2, 2, 1, 0, 4]);
    expectAllClose(warpByVector(image, { array: 'flat' }).points, [1, 2, 0, 4, 4, 0]);
    expect(() => warpByVector(sphere())).toThrow('no point array of vectors');
  });

  it('moves along the normals or a direction, and retires the normals', () => {
    const ball = sphere({ radius: 1 });
    withField(ball, 'h', () => 2);
    const grown = warpByScalar(ball, { factor: 0.5 });
    expectAllClose(
      grown.points,
      ball.points.map((part) => 2 * part),
      1e-6,
    );
    expect(grown.pointData.getRole('normals')).toBeUndefined();
    expect(ball.pointData.getRole('normals')).toBeDefined();
    const sheet = warpByScalar(plane(), { array: 'TCoords', component: 0, normal: [0, 0, -5] });
    expectAllClose(sheet.bounds, [-0.5, 0.5, -0.5, 0.5, -1, 0]);
  });
});
