import { expect, test } from 'vitest';
import { allEdges, decimate, ImageGrid, PolyData } from '../../../../app/index.ts';
import { allPolygons, area, areaVector, cellIds, openEdges } from '../../../geometry/measure.ts';
import { meshOf, withField } from '../../../geometry/mixed-mesh.ts';
import { torus } from '../../../geometry/torus.ts';

const errorOf = (mesh) => mesh.fieldData.get('DecimationError').values[0];
const euler = (mesh) => mesh.pointCount - allEdges(mesh).cellCount + mesh.cellCount;

test.each([0.5, 0.9, 1])('a torus stays a closed torus at a reduction of %d', (reduction) => {
  const coarse = decimate(
    withField(torus(30), 'position', (point) => [...point]),
    { reduction },
  );
  if (reduction < 1) expect(coarse.cellCount).toBe(Math.round(1800 * (1 - reduction)));
  else expect(coarse.cellCount).toBeLessThan(60);
  expect([openEdges(coarse).length, euler(coarse)]).toEqual([0, 0]);
  expect(coarse.pointData.get('position').values).toEqual(coarse.points);
});

test('the error is the greatest distance of a removed point', () => {
  const fine = torus(14);
  const coarse = decimate(fine, { reduction: 0.8 });
  const samples = allPolygons(coarse).flatMap((ids) => {
    const [a, b, c] = ids.map((id) => coarse.point(id));
    const steps = Array.from({ length: 41 * 41 }, (_, i) => [
      (i % 41) / 40,
      Math.floor(i / 41) / 40,
    ]);
    return steps
      .filter(([s, t]) => s + t <= 1)
      .map(([s, t]) => a.map((x, k) => x + s * (b[k] - x) + t * (c[k] - x)));
  });
  let worst = 0;
  for (let id = 0; id < fine.pointCount; id++) {
    const [x, y, z] = fine.point(id);
    const square = (p) => (p[0] - x) ** 2 + (p[1] - y) ** 2 + (p[2] - z) ** 2;
    worst = Math.max(
      worst,
      samples.reduce((least, p) => Math.min(least, square(p)), Infinity),
    );
  }
  expect(errorOf(coarse)).toBeCloseTo(Math.sqrt(worst), 2);
});

test('a box far from the origin comes down to its corners', () => {
  const box = new ImageGrid({ dimensions: [9, 9, 9], origin: [5e6, 4e6, 0] });
  const coarse = decimate(box, { reduction: 1 - 12 / 768 });
  expect([coarse.pointCount, area(coarse)]).toEqual([8, 384]);
  expect(errorOf(coarse)).toBeLessThan(1e-9);
});

test('a sheet keeps its boundary points, or else their course, and never folds', () => {
  const sheet = new ImageGrid({ dimensions: [11, 11, 1] });
  sheet.cellData.set('id', cellIds(sheet));
  const kept = decimate(sheet, { reduction: 1 });
  const loose = decimate(sheet, { reduction: 0.99, keepBoundary: false });
  expect([openEdges(kept).length, openEdges(loose).length]).toEqual([40, 4]);
  for (const coarse of [kept, loose]) {
    expect(area(coarse)).toBe(100);
    expect(allPolygons(coarse).every((ids) => areaVector(coarse, ids)[2] > 0)).toBe(true);
    expect([...coarse.cellData.get('id').values]).toEqual([...coarse.sourceCellIds]);
  }
});

test('ghosts and lines stay as they are, and stay joined', () => {
  const mesh = torus(12);
  mesh.cellData.set(
    'vtkGhostType',
    Uint8Array.from(cellIds(mesh), (cell) => Number(cell < 12)),
  );
  const coarse = decimate(mesh, { reduction: 0.75, keepBoundary: false });
  expect(coarse.cellData.get('vtkGhostType').values.filter(Boolean).length).toBe(24);
  expect([coarse.cellCount, openEdges(coarse).length]).toEqual([24 + 66, 0]);
  const points = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const faces = [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [0, 3, 2],
  ].map((ids) => [5, ids]);
  const least = decimate(meshOf(points, [[3, [0, 1]], ...faces]), { reduction: 1 });
  expect([...least.sourceCellIds]).toEqual([1, 2, 3, 4, 0]);
});

test('a point that is not a number spoils only its own triangles', () => {
  const { points, cells } = torus(12);
  const coarse = decimate(new PolyData({ points: points.with(0, NaN), cells }));
  expect([coarse.cellCount, Number.isFinite(errorOf(coarse))]).toEqual([144, true]);
});
