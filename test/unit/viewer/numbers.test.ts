import fc from 'fast-check';
import { expect, test } from 'vitest';
import { abbreviate, formatNumber, parseNumber } from '../../../app/viewer/number-text.ts';
import { sectionOf, travelOf } from '../../../app/viewer/plane/plane.ts';

test('a number that is shown reads back as nearly itself', () => {
  const values = fc.tuple(
    fc.double({ min: -9, max: 9, noNaN: true }),
    fc.integer({ min: -30, max: 30 }),
  );
  const property = fc.property(values, ([mantissa, exponent]) => {
    const value = Number(mantissa.toFixed(12)) * 10 ** exponent;
    const errorOf = (text: string) => Math.abs(parseNumber(text) - value);
    expect(errorOf(formatNumber(value))).toBeLessThanOrEqual(5.1e-6 * Math.abs(value));
    expect(errorOf(abbreviate(value, 7))).toBeLessThanOrEqual(0.051 * Math.abs(value));
  });
  fc.assert(property, { seed: 1 });
});

test('a narrow box keeps the size of a number, and drops its last digits', () => {
  const shown = [8107770.25, -8107770.25, 0.0215831, 5.35516e-8, 12].map((n) => abbreviate(n, 7));
  expect(shown).toEqual(['8107770', '-8.11e6', '0.02158', '5.36e-8', '12']);
});

test("a plane across a cube's diagonal travels its length, and crosses it in a hexagon", () => {
  const part = Math.sqrt(1 / 3);
  const plane = {
    origin: [3, 0, 0],
    normal: [-part, -part, -part],
    bounds: [0, 2, 0, 2, 0, 2],
  } as const;
  expect(travelOf(plane)).toEqual([expect.closeTo(0), expect.closeTo(Math.sqrt(12))]);
  expect(sectionOf(plane).map(([x, y, z]) => x + y + z)).toEqual(Array(6).fill(expect.closeTo(3)));
});
