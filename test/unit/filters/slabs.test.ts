import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pack } from '../../../src/data/pack.ts';
import { contour, contourFilter } from '../../../src/filters/contour.ts';
import { slice, sliceFilter } from '../../../src/filters/slice.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { mixedMesh, seededRandom, withField } from '../../geometry/mixed-mesh.ts';

const RUNS = { seed: 11, numRuns: 6 };

/** An executor for a node that runs again, which counts the indexes that are made through it. */
function rerunning(inputVersion) {
  const executor = {
    ...inlineExecutor,
    inputVersion,
    indexes: 0,
    run(kernel, ...rest) {
      if (kernel.name === 'findCellSlabs') executor.indexes++;
      inlineExecutor.run(kernel, ...rest);
    },
  };
  return executor;
}

test.each([
  ['a slanted plane', [0.3, -0.5, 0.8]],
  ['a plane through rows of points', [0, 0, 1]],
])('dragging %s makes one index, and gives the bytes of a first slice', (_, normal) => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const mesh = mixedMesh(seed, { jitter: seed & 1 ? 0.2 : 0 });
      const executor = rerunning('a');
      for (const z of [1.3, 0.2, 1, 2, 1 + 1e-16, 2.99, 1.5, -40, 1e9]) {
        const options = { origin: [1, 2, z], normal };
        expect(pack(sliceFilter.run(mesh, options, executor))).toEqual(pack(slice(mesh, options)));
      }
      expect(executor.indexes).toBeGreaterThan(0);
      expect(executor.indexes).toBeLessThanOrEqual(2);
    }),
    RUNS,
  );
});

test.each([
  ['noise', (random) => random() - 0.5, 1],
  ['whole numbers', (random) => Math.floor(3 * random()) - 1, 1],
  ['one value', () => 0, 0],
  ['undefined values', (random) => (random() < 0.3 ? NaN : random() - 0.5), 0],
  ['infinite values', (random) => (random() < 0.3 ? Infinity : random() - 0.5), 0],
])('sliding a contour through %s gives the bytes of a first contour', (_, field, indexes) => {
  fc.assert(
    fc.property(fc.integer(), (seed) => {
      const random = seededRandom(seed);
      const mesh = withField(mixedMesh(seed), 'f', () => field(random));
      const executor = rerunning('a');
      for (const values of [0.3, -0.2, 0, 1, -1, [0.1, 0.4], 7]) {
        const again = contourFilter.run(mesh, { values }, executor);
        expect(pack(again)).toEqual(pack(contour(mesh, { values })));
      }
      expect(executor.indexes).toBe(indexes);
    }),
    RUNS,
  );
});

test('an index does not outlive its version of the input', () => {
  const mesh = mixedMesh(1);
  const options = { origin: [0, 0, 0.7], normal: 'z' };
  for (const _ of [1, 2]) sliceFilter.run(mesh, options, rerunning('a'));
  mesh.points.set(mesh.points.map((x) => 3 - x));
  expect(pack(sliceFilter.run(mesh, options, rerunning('b')))).toEqual(pack(slice(mesh, options)));
});
