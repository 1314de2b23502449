import fc from 'fast-check';
import { vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { triangulatePolygon } from '../../../src/cells/triangulate-polygon.ts';

function triangulate(corners) {
  const out = new Int32Array(3 * corners.length);
  const count = triangulatePolygon(Float64Array.from(corners.flat()), corners.length, out);
  return Array.from({ length: count }, (_, i) => [...out.subarray(3 * i, 3 * i + 3)]);
}

function signedArea(ring) {
  return ring.reduce(
    (sum, [x, y], i) => sum + (ring.at(i - 1)[0] * y - ring.at(i - 1)[1] * x) / 2,
    0,
  );
}

/** Triangles that wind as the outline does and have its area in all must tile it. */
function expectTiling(ring, place = ([x, y]) => [x, y, 0]) {
  const shares = triangulate(ring.map(place)).map(
    (triangle) => signedArea(triangle.map((corner) => ring[corner])) / signedArea(ring),
  );
  expect(Math.min(...shares)).toBeGreaterThan(-1e-9);
  expect(shares.reduce((a, b) => a + b)).toBeCloseTo(1, 9);
}

const inPlane = (xy) =>
  Array.from({ length: xy.length / 2 }, (_, i) => [xy[2 * i], xy[2 * i + 1], 0]);

test('a convex polygon becomes a fan', () => {
  const triangles = triangulate(inPlane([0, 0, 2, 0, 3, 1, 1, 3, -1, 1]));
  expect(triangles.join(' ')).toBe('0,1,2 0,2,3 0,3,4');
});

test('a star is tiled in its own winding, in any plane', () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 24 });
  const tilt = fc.integer({ min: 0, max: 360 }).map((degrees) => (degrees * Math.PI) / 180);
  fc.assert(
    fc.property(radii, tilt, tilt, (radii, aboutX, aboutY) => {
      const step = (2 * Math.PI) / radii.length;
      const ring = radii.map((radius, i) => [
        radius * Math.cos(i * step),
        radius * Math.sin(i * step),
      ]);
      const pivot = [5, 6, 7];
      expectTiling(ring, ([x, y]) =>
        vec3.rotateY([], vec3.rotateX([], [x, y, 0], pivot, aboutX), pivot, aboutY),
      );
    }),
    { seed: 1 },
  );
});

test('a repeated corner does not hide a notch', () => {
  expectTiling(inPlane([0, 0, 4, 0, 4, 4, 3, 1, 3, 1, 0, 4]));
});

test.each([
  ['no corners', [], 0],
  ['two corners', [0, 0, 1, 0], 0],
  ['corners on a line', [0, 0, 1, 0, 3, 0, 2, 0], 2],
  ['a corner that is NaN', [0, 0, 1, 0, NaN, 1, 0, 1], 2],
])('an outline with %s gives a fan or nothing', (_, xy, count) => {
  expect(triangulate(inPlane(xy))).toHaveLength(count);
});
