import { expect, test } from 'vitest';
import { streamlines } from '../../../../app/api/locators.ts';
import { extractCells, ImageGrid, PolyData } from '../../../../app/index.ts';
import { mixedMesh, withField } from '../../../geometry/mixed-mesh.ts';

const from = (...points) => ({ seeds: new PolyData({ points: points.flat() }) });
const onPoints = (lines, name) => [...lines.pointData.get(name).values];
const reasons = (lines) => [...lines.cellData.get('ReasonForTermination').values];
const endOf = (lines, line) => lines.point(lines.cellPointIds(line).at(-1));
const near = (point, digits) => point.map((at) => expect.closeTo(at, digits));
const box = (field, dimensions = [4, 4, 4]) => withField(new ImageGrid({ dimensions }), 'v', field);

const helix = ([x, y]) => [1.5 - y, x - 1.5, 0.1];

test.each([
  ['mixed cells', () => withField(mixedMesh(1, { jitter: 0.15 }), 'v', helix)],
  ['an image', () => box(helix)],
])('a helix through %s is followed both ways, to the boundary', (_, make) => {
  const lines = streamlines(make(), from([2.5, 1.5, 1]));
  const times = onPoints(lines, 'IntegrationTime');
  for (const [id, t] of times.entries()) {
    expect(lines.point(id)).toEqual(near([1.5 + Math.cos(t), 1.5 + Math.sin(t), 1 + 0.1 * t], 3));
  }
  expect([Math.min(...times), Math.max(...times)]).toEqual(near([-10, 20], 3));
  expect(reasons(lines)).toEqual([1, 1]);
  expect(onPoints(lines, 'v').slice(-3)).toEqual(near(helix(endOf(lines, 1)), 4));
});

test('a smaller error takes more steps, and lands nearer', () => {
  const circle = box(([x, y]) => [1.5 - y, x - 1.5, 0]);
  const [coarse, fine] = [1e-3, 1e-10].map((maxError) => {
    const options = { direction: 'forward', maxLength: 2 * Math.PI, maxError, minStep: 1e-4 };
    const lines = streamlines(circle, { ...from([2.5, 1.5, 1]), ...options });
    const [x, y] = endOf(lines, 0);
    expect(reasons(lines)).toEqual([4]);
    return { steps: lines.pointCount, miss: Math.hypot(x - 2.5, y - 1.5) };
  });
  expect(fine.steps).toBeGreaterThan(5 * coarse.steps);
  expect(fine.miss).toBeLessThan(1e-9);
  expect(coarse.miss).toBeLessThan(1e-2);
});

test('a line ends at a sink, after its steps, or at a value that is not finite', () => {
  const seed = { ...from([0.2, 0.4, 0.5]), direction: 'forward' };
  const sunk = streamlines(
    box((p) => p.map((at) => 1.5 - at)),
    seed,
  );
  expect(reasons(sunk)).toEqual([6]);
  expect(endOf(sunk, 0)).toEqual(near([1.5, 1.5, 1.5], 1));
  const counted = streamlines(
    box(() => [1, 0, 0]),
    { ...seed, maxSteps: 600, maxStep: 1e-3 },
  );
  expect([counted.pointCount, ...reasons(counted)]).toEqual([601, 5]);
  const broken = streamlines(
    box(([x]) => [x > 2 ? NaN : 1, 0, 0]),
    seed,
  );
  expect(reasons(broken)).toEqual([3]);
  expect(endOf(broken, 0)).toEqual(near([2, 0.4, 0.5], 4));
});

test('seeds outside or at rest give no line, and the rest keep their ids', () => {
  const field = box(([, y]) => [y, 0, 0]);
  const lines = streamlines(field, from([9, 9, 9], [1, 0, 1], [1, 1, 1], [NaN, 0, 0]));
  expect([...lines.cellData.get('SeedIds').values]).toEqual([2, 2]);
  expect(streamlines(extractCells(field, { ids: [] })).pointData.names).toEqual([
    'v',
    'IntegrationTime',
  ]);
});

test('on a flat dataset the default seeds land on it, and the lines stay in it', () => {
  const lines = streamlines(
    box(() => [1, 0, 5], [4, 4, 1]),
    { seedCount: 1100, initialStep: 1, minStep: 1 },
  );
  expect(lines.cellCount).toBe(2200);
  expect(lines.bounds.slice(4)).toEqual([0, 0]);
  expect([endOf(lines, 0)[0], endOf(lines, 2199)[0]]).toEqual(near([3, 0], 4));
});

test('vectors on cells are followed too', () => {
  const grid = new ImageGrid({ dimensions: [3, 2, 2], cellData: { v: [1, 0, 0, 2, 1, 0] } });
  const lines = streamlines(grid, { ...from([0.5, 0.25, 0.5]), direction: 'forward' });
  expect(endOf(lines, 0)).toEqual(near([2, 0.75, 0.5], 2));
});

test('bad options are refused by name', () => {
  expect(() => streamlines(box(() => 1))).toThrow('3 components');
  expect(() =>
    streamlines(
      box(() => 1),
      { array: 'v' },
    ),
  ).toThrow('"v" has 1');
  expect(() => streamlines(box(helix), { minStep: 2, maxStep: 1 })).toThrow('minStep');
});
