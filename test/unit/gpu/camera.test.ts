import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { EMPTY_BOUNDS } from '../../../src/data/bounds.ts';
import {
  azimuthPose,
  clearCorner,
  clippingRange,
  dollyPose,
  elevationPose,
  fitPose,
  orbitPose,
  panPose,
  projectionMatrix,
  rollPose,
  viewMatrix,
} from '../../../src/gpu/camera.ts';
import reference from './camera-reference.json';

const front = { position: [0, 0, 10], focalPoint: [0, 0, 0], viewUp: [0, 1, 0], viewAngle: 30 };
const view = (pose) => viewMatrix(new Float64Array(16), pose);

function expectClose(actual, expected) {
  for (const [i, value] of [...expected].entries()) {
    expect(Math.abs(actual[i] - value)).toBeLessThan(1e-9 * Math.max(Math.abs(value), 1));
  }
}

function project(point, pose, aspect, range) {
  const matrix = projectionMatrix(new Float64Array(16), pose, aspect, range);
  return vec3.transformMat4([], point, mat4.multiply(matrix, matrix, view(pose)));
}

describe.each(reference)('from $pose.position', ({ pose, ...vtk }) => {
  test('the projection is that of vtkCamera', () => {
    expectClose(projectionMatrix(new Float64Array(16), pose, 1.5, [0.5, 40]), vtk.projection);
  });

  test('so is a parallel projection that has been fitted', () => {
    const fitted = fitPose({ ...pose, parallel: true }, [-1, 2, 0, 5, 3, 3.5], 1.5);
    expectClose(projectionMatrix(new Float64Array(16), fitted, 1.5, [0.5, 40]), vtk.parallel);
  });

  test.each([
    ['still', pose],
    ['steps', azimuthPose(elevationPose(pose, 20), 70)],
    ['orbit', orbitPose(pose, 35, -50)],
    ['roll', rollPose(pose, 25)],
    ['dolly', dollyPose(pose, 1.6)],
    ['fit', fitPose({ ...pose, viewAngle: 30 }, [-1, 2, 0, 5, 3, 3.5], 1.5)],
  ])('the view is that of vtkCamera: %s', (name, moved) => {
    expectClose(view(moved), vtk[name].view);
    expectClose(moved.focalPoint, vtk[name].focalPoint);
  });
});

test('a fitted box is wholly in view, at any scale and in any shape of window', () => {
  const angle = fc.integer({ min: -180, max: 180 });
  const side = fc.integer({ min: 0, max: 9 });
  const power = fc.integer({ min: -12, max: 12 });
  const aspect = fc.constantFrom(0.2, 1, 3);
  fc.assert(
    fc.property(
      angle,
      angle,
      fc.tuple(side, side, side),
      power,
      aspect,
      (a, e, sides, power, aspect) => {
        const bounds = sides.flatMap((side) => [10 ** power, (1 + side) * 10 ** power]);
        const pose = fitPose(orbitPose(front, a, e), bounds, aspect);
        for (let corner = 0; corner < 8; corner++) {
          const point = [0, 1, 2].map((axis) => bounds[2 * axis + ((corner >> axis) & 1)]);
          const seen = project(point, pose, aspect, clippingRange(pose, bounds));
          expect(Math.max(...seen.map(Math.abs))).toBeLessThanOrEqual(1 + 1e-9);
        }
      },
    ),
    { seed: 1 },
  );
});

test('the clipping range is within two percent of the bounds', () => {
  const [near, far] = clippingRange(front, [-1, 1, -1, 1, -2, 3]);
  expect(near / 7).toBeGreaterThan(0.98);
  expect(far / 12).toBeLessThan(1.02);
});

test.each([
  ['empty', EMPTY_BOUNDS],
  ['around the camera', [-50, 50, -50, 50, -50, 50]],
  ['behind the camera', [0, 1, 0, 1, 20, 30]],
])('the focal point is in range when the bounds are %s', (_, bounds) => {
  const [near, far] = clippingRange(front, bounds);
  expect(0 < near && near < 10 && 10 < far && far < Infinity).toBe(true);
});

test('orbiting over both poles comes back to the start', () => {
  let pose = front;
  for (let step = 0; step < 8; step++) pose = orbitPose(pose, 0, 45);
  expectClose(view(pose), view(front));
});

test('a pan moves the scene the other way by that share of the height', () => {
  const [x, y] = project([0, 0, 0], panPose(front, 0.25, -0.1), 2, [1, 20]);
  expectClose([x, y], [-0.25, 0.2]);
});

test.each([
  { viewUp: [0, 0, 1] },
  { viewUp: [0, 0, 0] },
  { position: [0, 5, 0] },
  { position: [0, 0, 0] },
])('a pose with %j still gives a rigid view', (change) => {
  const pose = { ...front, ...change };
  for (const moved of [pose, orbitPose(pose, 10, 10), fitPose(pose, [0, 1, 0, 1, 0, 1], 1)]) {
    expect(mat4.determinant(view(moved))).toBeCloseTo(1, 12);
  }
});

test('endless zooming keeps the direction of view', () => {
  let pose = { ...front, position: [7, 4, 4], focalPoint: [4, 4, 4] };
  for (let step = 0; step < 200; step++) pose = dollyPose(pose, 2);
  expectClose(view(pose).slice(0, 12), [0, 0, 1, 0, 0, 1, 0, 0, -1, 0, 0, 0]);
});

test.each([false, true])('a box just clears a corner that it covered (parallel %s)', (parallel) => {
  const pose = { ...front, parallel };
  const box = [-2, 2, -2.5, 2.5, -1, 1];
  const cleared = clearCorner(pose, box, [0.1, -0.6]);
  expect(project([2, -2.5, 1], cleared, 1, [1, 99])[1]).toBeCloseTo(-0.6, 9);
  expect(clearCorner(pose, box, [0.95, -0.6])).toBe(pose);
});
