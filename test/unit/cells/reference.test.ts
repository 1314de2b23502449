import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Cell, CellPosition, tetra, triangle } from '../../../app/api/cells.ts';

const reference = JSON.parse(readFileSync(new URL('cell-reference.json', import.meta.url), 'utf8'));

/** VTK's own iterations and constants have about six digits. */
function expectNear(ours, theirs, label, tolerance = 2e-5) {
  const [a, b] = [ours, theirs].map((value) => (value.length ? [...value].flat() : [value]));
  const worst = Math.max(...b.map((value, i) => Math.abs(value - a[i])));
  expect.soft(worst, label).toBeLessThan(tolerance);
}

/** docs/cells.md gives the reason for each case that is left out here. */
describe.each(reference.cells)('a $form $name', (vtk) => {
  const cell = new Cell({ type: vtk.type, points: vtk.points.flat(), faces: vtk.listedFaces });
  const at = new CellPosition();
  const is = (...names) => names.includes(vtk.name);
  const isWarped = vtk.form === 'distorted' && cell.faces.some(({ length }) => length > 3);
  const isPrism = is('PentagonalPrism', 'HexagonalPrism');
  const hasOtherWeights = is('HexagonalPrism') || (is('Polyhedron') && vtk.form === 'sheared');

  if (!(is('HexagonalPrism') && isWarped))
    test('maps parametric coordinates as in VTK', () => {
      // On an odd triangle of a strip, VTK's location does not invert its own position.
      const p = is('TriangleStrip') ? vtk.inside.coords : vtk.p;
      expectNear(cell.evaluateLocation(p, undefined, vtk.subId), vtk.inside.x, 'location');
      expect(cell.evaluatePosition(vtk.inside.x, at)).toBe('inside');
      expect(at.subId).toBe(vtk.inside.subId);
      expectNear(at.parametricCoords, p, 'coords');
      expectNear(cell.parametricCenter, vtk.center.slice(0, cell.dimension), 'center');
    });

  if (!hasOtherWeights)
    test('interpolates as in VTK', () => {
      cell.evaluatePosition(vtk.inside.x, at);
      expectNear(at.weights, vtk.subId > 0 ? vtk.inside.weights : vtk.weights, 'weights');
      if (cell.dimension === 1) return;
      const gradient = cell.derivatives(vtk.p, vtk.values, undefined, vtk.subId);
      // VTK takes one-sided differences in these.
      expectNear(gradient, vtk.gradient, 'gradient', is('Polygon', 'Polyhedron') ? 1e-3 : 2e-5);
    });

  test('has VTK’s size and first hit, which VTK finds on flattened faces', () => {
    expectNear(cell.size / vtk.size, 1, 'size', isWarped ? 0.04 : 1e-6);
    expect(cell.intersectLine(vtk.line.start, vtk.line.end, at, 1e-6)).toBe(true);
    expectNear(at.t, vtk.line.t, 'line', isWarped ? 0.003 : 2e-5);
  });

  if (!isPrism)
    test('has VTK’s closest point, or a nearer one', () => {
      const { x, status, closest } = vtk.outside;
      expect(cell.evaluatePosition(x, at)).toBe(status ? 'inside' : 'outside');
      if (!is('Quad', 'Hexahedron', 'Wedge', 'Pyramid')) expectNear(at.point, closest, 'closest');
      const distance = Math.hypot(...x.map((value, k) => value - closest[k]));
      expect(Math.sqrt(at.squaredDistance)).toBeLessThan(distance + 1e-6);
    });

  if (!(isPrism || is('Wedge')))
    test('has VTK’s closest boundary', () => {
      expect(new Set(cell.closestBoundary(vtk.p, vtk.subId))).toEqual(new Set(vtk.boundary));
    });

  if (vtk.edges)
    test('has VTK’s topology', () => {
      const faces = is('Voxel') ? vtk.faces.map(([a, b, c, d]) => [a, b, d, c]) : vtk.faces;
      expect([cell.edges, cell.faces]).toEqual([vtk.edges, faces]);
      if (vtk.parametricCoords) expectNear(cell.parametricCoords, vtk.parametricCoords, 'corners');
      // VTK names face 3 here, which does not have the edge.
      if (is('Wedge')) vtk.adjacency.edgeFaces[2] = [0, 4];
      if (vtk.adjacency) expect(cell.adjacency).toEqual(vtk.adjacency);
    });
});

test('the geometry of a tetrahedron and of a triangle is as in VTK', () => {
  const vtk = reference.simplices;
  const points = vtk.points.flat();
  expectNear(tetra.circumsphere(points), vtk.circumsphere, 'circumsphere', 1e-8);
  expectNear(tetra.insphere(points), vtk.insphere, 'insphere', 1e-8);
  expectNear(tetra.barycentricCoords(points, vtk.x), vtk.weights, 'weights', 1e-8);
  expectNear(tetra.volume(points), vtk.volume, 'volume', 1e-8);
  expectNear(triangle.projectTo2D(points), vtk.flat, 'projection', 1e-8);
  expectNear(triangle.normal(points), vtk.normal, 'normal', 1e-8);
  expectNear(triangle.area(points), vtk.area, 'area', 1e-8);
  expectNear(triangle.quadric(points), vtk.quadric, 'quadric', 1e-8);
});
