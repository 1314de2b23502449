import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CellBuffer } from '../../../src/cells/cell-buffer.ts';
import { intersectLine } from '../../../src/cells/intersect-line.ts';
import { evaluateLocation, fieldDerivatives } from '../../../src/cells/mapping.ts';
import { CellPosition, evaluatePosition } from '../../../src/cells/position.ts';
import { Simplices } from '../../../src/cells/split-face.ts';
import { triangulateCell } from '../../../src/cells/triangulate.ts';
import { CellCursor, cellSourceOf } from '../../../src/data/cell-source.ts';
import { pointSourceOf } from '../../../src/data/dataset.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';
import { distort, meshOfSample, SAMPLE_CELLS } from '../../geometry/sample-cells.ts';

const load = (mesh) =>
  new CellBuffer().load(new CellCursor(cellSourceOf(mesh)).moveTo(0), pointSourceOf(mesh));
const forSeeds = (check) => fc.assert(fc.property(fc.nat(), check), { seed: 3, numRuns: 25 });
const gap = (a, b) => Math.hypot(...[0, 1, 2].map((k) => a[k] - b[k]));
const blend = (points, weights) =>
  [0, 1, 2].map((k) => points.reduce((sum, point, i) => sum + weights[i] * point[k], 0));

describe.each(Object.entries(SAMPLE_CELLS))('%s', (_, sample) => {
  /** A distorted cell, and a place well within one of its simplices. */
  function setUp(seed) {
    const random = seededRandom(seed + 1);
    const mesh = meshOfSample(distort(sample, seed));
    const cell = load(mesh);
    const points = [...cell.ids.subarray(0, cell.size)].map((id) => mesh.point(id));
    const simplices = new Simplices();
    triangulateCell(cell, simplices);
    const centers = simplices.centers.map((list) =>
      blend(
        list.map((i) => points[i]),
        list.map(() => 1 / list.length),
      ),
    );
    const corners = simplices.toLoops()[Math.floor(random() * simplices.count)];
    const shares = corners.map(() => 1 + random());
    const total = shares.reduce((a, b) => a + b);
    const x = blend(
      corners.map((i) => [...points, ...centers][i]),
      shares.map((s) => s / total),
    );
    const at = new CellPosition();
    const found = evaluatePosition(cell, x, at);
    const far = x.map((value) => value + 8 * (random() - 0.5));
    return { cell, points, at, found, far, x };
  }

  test('weights sum to one, and position and location invert each other', () =>
    forSeeds((seed) => {
      const { cell, points, at, found, x } = setUp(seed);
      expect(found).toBe('inside');
      expect(gap(at.point, x)).toBeLessThan(sample === SAMPLE_CELLS.quad ? 0.1 : 1e-9);
      expect(at.weights.subarray(0, cell.size).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      expect(gap(blend(points, at.weights), at.point)).toBeLessThan(1e-7);
      const back = new Float64Array(3);
      evaluateLocation(cell, at.parametricCoords, back, at.subId);
      expect(gap(back, at.point)).toBeLessThan(1e-7);
    }));

  test('each of its own points is inside, and has all the weight', () =>
    forSeeds((seed) => {
      const { cell, points, at } = setUp(seed);
      for (const [i, point] of points.entries()) {
        expect(evaluatePosition(cell, point, at)).toBe('inside');
        expect(at.weights[i]).toBeCloseTo(1, 6);
      }
    }));

  test('the closest point is in the cell, and no other point of it is nearer', () =>
    forSeeds((seed) => {
      const { cell, points, at, far } = setUp(seed);
      const others = [...points, [...at.point]];
      evaluatePosition(cell, far, at);
      const distance = gap(at.point, far);
      expect(at.squaredDistance).toBeCloseTo(distance ** 2, 9);
      for (const other of others) expect(gap(other, far)).toBeGreaterThan(distance - 1e-9);
      evaluatePosition(cell, [...at.point], at);
      expect(at.squaredDistance).toBeLessThan(1e-14);
    }));

  test('a line aimed at it hits it no later than its target', () =>
    forSeeds((seed) => {
      const { cell, points, at, far } = setUp(seed);
      const target = [...at.point];
      const start = far.map((value, k) => value + (k === 2 ? 12 : 0));
      const end = target.map((value, k) => 2 * value - start[k]);
      expect(intersectLine(cell, start, end, 0, at)).toBe(true);
      expect(at.t).toBeLessThan(0.5 + 1e-8);
      expect(gap(blend([start, end], [1 - at.t, at.t]), at.point)).toBeLessThan(1e-7);
      expect(gap(blend(points, at.weights), at.point)).toBeLessThan(1e-6);
      const short = blend([start, end], [1 - 0.99 * at.t, 0.99 * at.t]);
      expect(intersectLine(cell, start, short, 0, at)).toBe(false);
    }));

  if (sample.type >= 10)
    test('the derivatives of a linear field are exact', () =>
      forSeeds((seed) => {
        const { cell, points, at } = setUp(seed);
        const values = points.map(([x, y, z]) => 2 * x - 3 * y + z + 7);
        const gradient = new Float64Array(3);
        fieldDerivatives(cell, at.parametricCoords, values, 1, gradient);
        expect(gap(gradient, [2, -3, 1])).toBeLessThan(1e-8);
      }));
});
