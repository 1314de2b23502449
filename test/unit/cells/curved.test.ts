import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Cell, CellPosition } from '../../../app/api/cells.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { read } from '../../../src/io/read.ts';
import { CURVED_REFERENCE, CURVED_SAMPLES, curvedMesh } from '../../geometry/curved-cells.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';

const farthest = (a, b) => Math.max(...Array.from(b, (value, i) => Math.abs(value - a[i])));
const bend = ([x, y, z]) => [
  x + 0.12 * Math.sin(2 * y + z + 1),
  y + 0.15 * Math.sin(3 * x + 0.4) + 0.05 * z * z,
  z + 0.1 * Math.cos(2.5 * x - 2 * y),
];

describe.each(CURVED_SAMPLES)('a $label', (sample) => {
  const straight = Cell.of(curvedMesh(sample), 0);
  const bent = Cell.of(curvedMesh(sample, [bend]), 0);
  const { p, dimension } = sample;

  test('has VTK’s nodes, shape functions, edges and faces', () => {
    expect(farthest(bent.shapeFunctions(p), sample.weights)).toBeLessThan(1e-11);
    if (sample.type !== CellType.TriquadraticPyramid) {
      expect(farthest(bent.parametricCoords, sample.nodes)).toBeLessThan(1e-6);
    }
    if (sample.edges) expect([bent.edges, bent.faces]).toEqual([sample.edges, sample.faces]);
  });

  test('has the derivatives of its shape functions', () => {
    const slopes = bent.shapeDerivatives(p);
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [-1e-6, 1e-6].map((by) =>
        bent.shapeFunctions(p.with(axis, p[axis] + by)),
      );
      const expected = high.map((value, i) => (value - low[i]) / 2e-6);
      expect(
        farthest(
          slopes.filter((_, i) => i % 3 === axis),
          expected,
        ),
      ).toBeLessThan(1e-7);
    }
  });

  test('finds a position again, and where a line meets it', () => {
    const at = new CellPosition();
    const x = bent.evaluateLocation(p);
    expect(bent.evaluatePosition(x, at)).toBe('inside');
    expect(farthest(at.parametricCoords, p)).toBeLessThan(1e-8);
    const onBase = bent.evaluateLocation([p[0], p[1], 0]);
    const [start, end] = [-1, 1].map((by) => onBase.with(2, onBase[2] + by));
    expect(bent.intersectLine(start, end, at, 1e-8)).toBe(true);
    expect(at.t).toBeCloseTo(0.5, 7);
  });

  test('has its size, which its simplices fill with every point and without overlap', () => {
    expect(straight.size).toBeCloseTo(sample.size, 11);
    const { simplices } = straight.triangulate();
    const type = [0, CellType.Line, CellType.Triangle, CellType.Tetra][dimension];
    const sizes = simplices.map(
      (simplex) => new Cell({ type, points: simplex.flatMap((i) => sample.points[i]) }).size,
    );
    expect(Math.min(...sizes)).toBeGreaterThan(1e-6);
    expect(sizes.reduce((sum, size) => sum + size)).toBeCloseTo(sample.size, 11);
    if (sample.type < CellType.BezierCurve)
      expect(new Set(simplices.flat()).size).toBe(sample.points.length);
  });

  test('has bounds that hold it, and that it nearly reaches', () => {
    const random = seededRandom(5);
    const reached = [Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity];
    const step = () => Math.min(Math.max(Math.round(16 * random() - 2) / 12, 0), 1);
    for (let i = 0; i < 1500; i++) {
      const q = [0, 1, 2].map((axis) => (axis < dimension ? step() : 0));
      if (sample.type === CellType.CubicLine) q[0] = 2 * q[0] - 1;
      if (bent.parametricDistance(q) > 1e-12) continue;
      for (const [k, x] of bent.evaluateLocation(q).entries()) {
        reached[2 * k] = Math.min(reached[2 * k], x);
        reached[2 * k + 1] = Math.max(reached[2 * k + 1], x);
      }
    }
    const margins = bent.bounds.map((bound, i) => (i % 2 ? 1 : -1) * (bound - reached[i]));
    expect(Math.min(...margins)).toBeGreaterThan(-1e-12);
    expect(Math.max(...margins)).toBeLessThan(0.04);
  });
});

test('the bounds of a parabola reach past its points', () => {
  const cell = new Cell({ type: CellType.QuadraticEdge, points: [0, 0, 0, 1, 1, 0, 0.5, 1, 0] });
  expect(farthest(cell.bounds, [0, 1, 0, 9 / 8, 0, 0])).toBeLessThan(1e-6);
});

test('a rational Bézier curve is an exact arc', () => {
  const points = [
    [1, 0, 0],
    [0, 1, 0],
    [1, 1, 0],
  ];
  const RationalWeights = ([x, y]) => (x * y ? Math.SQRT1_2 : 1);
  const arc = Cell.of(
    curvedMesh({ type: CellType.BezierCurve, points }, undefined, { RationalWeights }),
    0,
  );
  for (const r of [0.1, 0.5, 0.77])
    expect(Math.hypot(...arc.evaluateLocation([r, 0, 0]))).toBeCloseTo(1, 14);
  expect(arc.size).toBeCloseTo(Math.PI / 2, 8);
});

test('a hexahedron from an XML file before version 2.1 has its nodes in the order that VTK reads', async () => {
  const mesh = await read(fileURLToPath(new URL('hexahedron-0.1.vtu', import.meta.url)));
  expect([...Cell.of(mesh, 0).pointIds]).toEqual(CURVED_REFERENCE.oldHexahedron);
  expect(CURVED_REFERENCE.oldHexahedron).not.toEqual([...Array(60).keys()]);
});

test('a Lagrange cell whose degrees are unknown is refused, and takes them as an option', () => {
  const sample = CURVED_SAMPLES.find(({ degrees }) => `${degrees}` === '2,3,4');
  const init = { type: sample.type, points: sample.points.flat() };
  expect(() => new Cell(init).size).toThrow(/60 points.*HigherOrderDegrees/);
  expect(new Cell({ ...init, degrees: [2, 3, 4] }).size).toBeCloseTo(1, 12);
});
