import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PointLocator } from '../../../app/api/locators.ts';
import { ImageGrid } from '../../../app/index.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';

const SEED = 6;
const CLOUDS = [
  (random) => [random(), random(), random()],
  (random) => [0, 1, 2].map(() => Math.floor(5 * random()) / 4),
  (random) => [4e6 + random(), 7, random()],
  (random) => [0, 1, 2].map(() => random() ** 12),
];

function byDistance(points, x, radius = Infinity) {
  const square = (p) => p.reduce((sum, at, k) => sum + (at - x[k]) * (at - x[k]), 0);
  const near = [...points.keys()].filter((id) => square(points[id]) <= radius * radius);
  return near.sort((a, b) => square(points[a]) - square(points[b]) || a - b);
}

test(`queries and insertions equal brute force (seed ${SEED})`, () => {
  const cases = [fc.integer(), fc.constantFrom(...CLOUDS), fc.nat(200), fc.constantFrom(0, 0.05)];
  const property = fc.property(...cases, (seed, cloud, count, tolerance) => {
    const random = seededRandom(seed);
    const points = Array.from({ length: count }, () => cloud(random));
    const locator = new PointLocator(points.flat(), { tolerance });
    for (let i = 0; i < 150; i++) {
      const x = cloud(random);
      if (i % 10 === 0) {
        const order = byDistance(points, x);
        expect(locator.nearest(x)).toBe(order[0]);
        expect([...locator.kNearest(x, 7)]).toEqual(order.slice(0, 7));
        expect([...locator.withinRadius(x, 0.25)]).toEqual(byDistance(points, x, 0.25));
      }
      expect(locator.insert(x)).toBe(byDistance(points, x, tolerance)[0] ?? points.push(x) - 1);
    }
    expect([...locator.points]).toEqual(points.flat());
  });
  fc.assert(property, { seed: SEED, numRuns: 16 });
});

test('it takes a dataset, passes over points that are not finite, and can keep duplicates', () => {
  expect(new PointLocator(new ImageGrid({ dimensions: [3, 3, 3] })).nearest([1.1, 0.9, 5])).toBe(
    22,
  );
  const locator = new PointLocator([NaN, 0, 0, 1, 0, 0]);
  expect(locator.add([1, 0, 0])).toBe(2);
  expect([...locator.kNearest([0, 0, 0], 5)]).toEqual([1, 2]);
  expect(locator.nearest([0, 0, 0], { radius: 0.5 })).toBeUndefined();
  expect(() => locator.insert([0, Infinity, 0])).toThrow('three finite numbers');
  expect(() => locator.kNearest([0, 0, 0])).toThrow('count');
});
