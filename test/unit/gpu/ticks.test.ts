import fc from 'fast-check';
import { expect, test } from 'vitest';
import { endTicks, logTicks, roundTicks } from '../../../src/gpu/ticks.ts';

const labels = (ticks) => ticks.map(({ label }) => label).join(' ');

test.each([
  [[0, 1], '0 0.2 0.4 0.6 0.8 1.0'],
  [[-37, 112], '0 50 100'],
  [[0, Math.fround(0.7)], '0 0.2 0.4 0.6'],
  [[0, 2.6e8], '0 5e7 1e8 1.5e8 2e8 2.5e8'],
  [[-2e-6, 1e-6], '−2e−6 −1e−6 0 1e−6'],
  [[4512000.2, 4512003.5], '4512001 4512002 4512003'],
  [[7.25, 7.25], '7.25'],
  [[NaN, NaN], ''],
])('the range %j has the ticks %s', (range, expected) => {
  expect(labels(roundTicks(range, 6))).toBe(expected);
});

test.each([
  [[0.012345, 341.72], '0.0123 342'],
  [[100, 2500], '100 2500'],
  [[1e-10, 1.5e20], '1e−10 1.5e20'],
  [[1000.001, 1000.002], '1000.001 1000.002'],
])('the ends of %j read %s', (range, expected) => {
  expect(labels(endTicks(range))).toBe(expected);
});

test('every label is the value at its place, in a range of any size and direction', () => {
  const end = fc.integer({ min: -999, max: 999 });
  const power = fc.integer({ min: -300, max: 290 });
  fc.assert(
    fc.property(end, end, fc.constantFrom(0, 1e9), power, (a, b, shift, power) => {
      fc.pre(a !== b);
      const [from, to] = [a, b].map((value) => (value + shift) * 10 ** power);
      const ticks = roundTicks([from, to], 7);
      expect(ticks.length >= 2 && ticks.length <= 7).toBe(true);
      for (const { label, fraction } of ticks) {
        expect((Number(label.replaceAll('−', '-')) - from) / (to - from)).toBeCloseTo(fraction, 4);
        expect(Math.abs(fraction - 0.5)).toBeLessThan(0.5001);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a log scale has ticks at powers of ten, or at round values within one', () => {
  expect(logTicks([0.01, 100], 3)).toEqual([
    { fraction: 0, label: '0.01' },
    { fraction: 0.5, label: '1' },
    { fraction: 1, label: '100' },
  ]);
  expect(logTicks([2, 8], 4).find(({ label }) => label === '4').fraction).toBeCloseTo(0.5);
});
