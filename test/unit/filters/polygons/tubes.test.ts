import { expect, test } from 'vitest';
import { mergePoints, normals, tubes } from '../../../../app/index.ts';
import { allPolygons, area, areaVector, cellIds, openEdges } from '../../../geometry/measure.ts';
import { meshOf } from '../../../geometry/mixed-mesh.ts';

const polyline = (points, ids = [...points.keys()], init = {}) => meshOf(points, [[4, ids]], init);
const enclosed = (mesh) =>
  allPolygons(mesh)
    .flatMap((ids) => areaVector(mesh, ids).map((part, k) => part * mesh.point(ids[0])[k]))
    .reduce((a, b) => a + b) / 3;

test('a tube keeps its width round bends, and is closed and faces outwards', () => {
  const path = [
    [0, 0, 0],
    [2, 0, 0],
    [2, 0, 0],
    [2, 3, 0],
    [NaN, 0, 0],
    [2, 3, 4],
  ];
  const tube = tubes(polyline(path), { radius: 0.5, sides: 6 });
  const section = 3 * 0.25 * Math.sin(Math.PI / 3);
  expect(enclosed(tube)).toBeCloseTo(9 * section, 9);
  expect(area(tube)).toBeCloseTo(9 * 3 + 2 * section, 9);
  expect(openEdges(mergePoints(tube))).toEqual([]);
  const faces = normals(tube, { orient: 'none' }).cellData.get('Normals').values;
  const corners = tube.pointData.getRole('normals').values;
  for (const cell of cellIds(tube)) {
    for (const id of tube.cellPointIds(cell)) {
      const dot = [0, 1, 2].reduce((sum, k) => sum + faces[3 * cell + k] * corners[3 * id + k], 0);
      expect(dot).toBeGreaterThan(0.5);
    }
  }
});

test('a knot closes on itself without a wrung seam', () => {
  const points = Array.from({ length: 200 }, (_, i) => {
    const t = (2 * Math.PI * i) / 200;
    return [Math.sin(t) + 2 * Math.sin(2 * t), Math.cos(t) - 2 * Math.cos(2 * t), Math.sin(3 * t)];
  });
  const tube = tubes(polyline(points, [...points.keys(), 0]), { radius: 0.2, sides: 8 });
  expect([tube.cellCount, openEdges(tube).length]).toEqual([1600, 0]);
  const { values } = tube.pointData.get('Normals');
  for (let ring = 0; ring < 200; ring++) {
    const step = [0, 1, 2].map((k) => values[24 * ring + k] - values[24 * ((ring + 1) % 200) + k]);
    expect(Math.hypot(...step)).toBeLessThan(0.15);
  }
});

test('a line that doubles back gives finite points', () => {
  const tube = tubes(
    polyline(
      [
        [0, 0, 0],
        [0, 0, 1],
      ],
      [0, 1, 0],
    ),
  );
  expect(tube.pointCount).toBe(100);
  expect(tube.points.every(Number.isFinite)).toBe(true);
});

test('an array varies the radius, and is carried along', () => {
  const line = polyline(
    [
      [0, 0, 0],
      [1, 0, 0],
    ],
    [0, 1],
    { pointData: { q: Int8Array.of(2, 4) } },
  );
  const tube = tubes(line, { array: 'q', radius: 1, radiusFactor: 3, sides: 4, capping: false });
  expect(tube.pointData.get('q').values).toEqual(Int8Array.of(2, 2, 2, 2, 4, 4, 4, 4));
  expect([0, 7].map((id) => Math.hypot(...tube.point(id).slice(1)))).toEqual([1, 3]);
});
