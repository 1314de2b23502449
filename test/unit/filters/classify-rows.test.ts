import fc from 'fast-check';
import { expect, test } from 'vitest';
import { classifyRow, classifyRows, loadKernel } from '../../../src/filters/cut/classify-rows.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';

function rowsOf(scalars, value, nx) {
  const wordsPerRow = ((nx + 31) >> 5) + 1;
  const above = new Int32Array((scalars.length / nx) * wordsPerRow).fill(-1);
  return { scalars, value, nx, wordsPerRow, above };
}

function expectAgreement(scalars, value, nx) {
  const [fast, plain] = [rowsOf(scalars, value, nx), rowsOf(scalars, value, nx)];
  const count = scalars.length / nx;
  const isDecided = Array.from({ length: count }, (_, row) => classifyRow(plain, row)).every(
    Boolean,
  );
  expect(classifyRows(fast, 0, count)).toBe(isDecided);
  if (isDecided)
    expect(Buffer.from(fast.above.buffer).equals(Buffer.from(plain.above.buffer))).toBe(true);
}

test('the WebAssembly kernel loads', () => {
  expect(loadKernel()?.classifySingles).toBeTypeOf('function');
});

test.each([Float32Array, Float64Array])(
  'it agrees with the plain loop on rows of any length: %o',
  (type) => {
    const sizes = fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constantFrom(8192, 16_384, 16_385));
    fc.assert(
      fc.property(fc.integer(), sizes, fc.nat(1), (seed, nx, skip) => {
        const random = seededRandom(seed);
        const length = nx * Math.ceil((40_000 * random()) / nx);
        const scalars = type.from({ length: length + skip }, () => random() - 0.5).subarray(skip);
        if (random() < 0.3) scalars[Math.floor(random() * length)] = random() < 0.5 ? NaN : 0.125;
        expectAgreement(scalars, 0.125, nx);
      }),
      { seed: 3, numRuns: 30 },
    );
  },
);

test('singles next to a level that is no single fall on their true sides', () => {
  const hard = fc.constantFrom(0.1, -0.1, 0, -0, 1e-50, -1e-50, 1e39, -1e39, 2 ** 24 + 1);
  fc.assert(
    fc.property(fc.oneof(hard, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
      for (const step of [-1, 0, 1]) {
        const near = Float32Array.of(value, -value, Infinity, -Infinity);
        new Int32Array(near.buffer)[0] += step;
        for (const scalar of near) expectAgreement(Float32Array.of(scalar), value, 1);
      }
    }),
    { seed: 3, numRuns: 200 },
  );
});
