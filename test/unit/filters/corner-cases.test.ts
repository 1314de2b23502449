import { describe, expect, it } from 'vitest';
import * as cw from '../../../app/index.ts';

describe('a blanked point', () => {
  const row = (vtkGhostType, x = 0) =>
    new cw.ImageGrid({
      dimensions: [3, 1, 1],
      origin: [x, 0, 0],
      pointData: { vtkGhostType: Uint8Array.from(vtkGhostType) },
      cellData: { q: [10, 20] },
    });

  it('keeps its cells out of the means at their other points', () => {
    const { pointData } = cw.cellDataToPointData(row([0, 0, 2]));
    expect([...pointData.require('q').values]).toEqual([10, 10, 0]);
  });

  it.each([0, 0.1])('keeps its cells blanked when points merge within %d', (tolerance) => {
    const joined = cw.append(row([0, 0, 2]), { inputs: row([0, 0, 0], 2), tolerance });
    expect(cw.integrate(joined).cellData.require('Length').values[0]).toBe(3);
  });
});

it("sampled normals do not take the role of a target's own of the same name", () => {
  const points = cw.plane();
  expect(cw.probe(cw.sphere(), { points }).pointData.getRole('normals')).toBeUndefined();
  const field = cw.sampleFunction({ dimensions: 2 });
  expect(cw.probe(field, { points }).pointData.getRole('normals').name).toBe('Normals');
});

it('a face counts once in the normal of a point that it repeats', () => {
  for (const quad of ['0012', '0120']) {
    const fold = new cw.PolyData({
      points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
      cells: {
        types: cw.CellType.Polygon,
        offsets: [0, 4, 7],
        connectivity: [...`${quad}023`].map(Number),
      },
    });
    const [x, , z] = cw.normals(fold).pointData.require('Normals').values;
    expect([x, z]).toEqual([expect.closeTo(Math.SQRT1_2, 6), expect.closeTo(Math.SQRT1_2, 6)]);
  }
});

it('a function on a flat box has one layer of points', () => {
  const grid = cw.sampleFunction({ bounds: [0, 1, 0, 2, 5, 5], dimensions: 4 });
  expect(grid.dimensions).toEqual([4, 4, 1]);
  expect(cw.integrate(grid).cellData.require('Area').values[0]).toBeCloseTo(2, 12);
});

it('tubes refuse a range without an end, over which no radius can grow', () => {
  const path = cw.elevation(cw.line());
  expect(() => cw.tubes(path, { array: 'Elevation', range: [0, Infinity] })).toThrow('finite');
});

it('simplices are their own triangulation, unless they repeat a point or are inside out', () => {
  const mesh = (...connectivity) =>
    new cw.UnstructuredGrid({
      points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1],
      cells: { types: cw.CellType.Tetra, connectivity },
    });
  const sound = mesh(0, 1, 2, 3, 3, 1, 0, 2);
  const [shared, made] = [sound, mesh(0, 1, 2, 3, 3, 1, 0, 2, 0, 1, 1, 2)].map((input) =>
    cw.triangulate(input),
  );
  expect(shared.cells.connectivity).toBe(sound.cells.connectivity);
  expect([shared.cells, shared.sourceCellIds]).toEqual([made.cells, made.sourceCellIds]);
  expect(
    cw.cellSizes(cw.triangulate(mesh(1, 0, 2, 3))).cellData.require('Volume').values[0],
  ).toBeCloseTo(1 / 6, 12);
});
