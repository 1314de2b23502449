import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CellwrightError } from '../../../src/errors.ts';
import { eigenvalues } from '../../../src/expression/eigenvalues.ts';
import { compileFieldFunction } from '../../../src/expression/field-function.ts';

const at235 = (text: string) => compileFieldFunction(text)(2, 3, 5);

describe('a formula', () => {
  it.each([
    ['1 + 2 * 3 - 4 / 8', 6.5],
    ['10 - 3 - 2', 5],
    ['-x^2', -4],
    ['2^3^2', 512],
    ['x ** -1 + y^3 + x^4', 43.5],
    ['1.5e1 + .5 + 2.', 17.5],
    ['z % y', 2],
    ['x < y && y <= 3 && z > y && z >= 5 && x != y && !(x == y)', 1],
    ['x > y || 0', 0],
    ['x > y ? 1 : y > z ? 2 : 3', 3],
    ['if(x, y, nan)', 3],
    ['if(nan, 1, 2) + isnan(sqrt(-1))', 3],
    ['min(z, x, y) + max(coords) + clamp(z, 0, 4)', 11],
    ['sin(pi / 6) + cos(pi) + ln(e) + log10(1000) + log2(8)', 6.5],
    ['atan2(1, -1)', 0.75 * Math.PI],
    ['round(-2.5) + floor(-0.5) + ceil(0.5) + abs(-1)', -2],
    ['mag([x, y, 6])', 7],
    ['dot(coords, [1, 10, 100])', 532],
    ['cross(iHat, jHat).z + cross(coords, iHat)[1]', 6],
    ['(2 * coords + 1).Y', 7],
    ['sum(normalize([3, 4])) + sum(normalize([0, 0]))', 1.4],
    ['[1, 2, 3, 4, 5, 6].zx + [1, 2, 3, 4, 5, 6, 7, 8, 9].zx', 13],
    ['vonMises([7, 0, 0, 0, 0, 0])', 7],
    ['vonMises([1, 2, 0, 0, 1, 0, 0, 0, 1])', Math.sqrt(3)],
    ['dot(principal([2, 2, 7, 1, 0, 0]), [100, 10, 1])', 731],
    ['tresca([0, 0, 0, 0, 4, 0])', 8],
    ['det([1, 2, 3, 0, 1, 4, 5, 6, 0]) + trace([1, 2, 3, 4, 5, 6])', 7],
    ['matmul([1, 2, 3, 4, 5, 6, 7, 8, 9], coords).y', 53],
    ['matmul([1, 2, 3, 4, 5, 6, 7, 8, 9], [0, 1, 0, 0, 0, 0, 0, 0, 0]).zy', 7],
    [`"x" + 'y'`, 5],
    [`${'x+'.repeat(5000)}1`, 10_001],
  ])('gives case %# its value', (text, value) => expect(at235(text)).toBeCloseTo(value, 12));

  it.each([
    ['', 'column 1: expected a value, but found the end'],
    ['x + * y', 'column 5: expected a value, but found "*"'],
    ['2x', 'column 2: expected an operator'],
    ['(x + 1', 'column 7: expected ")"'],
    ['x + w', 'column 5: there is no variable "w"; there are x, y, z'],
    ['constructor(1)', 'column 1: there is no function "constructor"'],
    ['1 + atan2(x)', 'column 5: atan2 takes 2 arguments, not 1'],
    ['coords + [1, 2]', 'column 8: 3 components cannot be paired with 2'],
    ['coords.w', 'column 8: there is no component "w"'],
    ['vonMises(coords)', 'a tensor has 6 or 9 components'],
    ['coords', 'must give one number'],
    ['0 < x < 1', 'column 7: comparisons do not chain'],
    ['x = 1', 'write =='],
    ['"x', 'column 1: this quote is never closed'],
    ['('.repeat(5000), 'nested more than 100'],
    ['-'.repeat(5000), 'nested more than 100'],
    ['1?1:'.repeat(4000), 'nested more than 100'],
    ['1'.repeat(30_000), 'too long'],
  ])('refuses mistake %# by its column', (text, message) => {
    expect(() => at235(text)).toThrow(message);
  });

  it('is compiled or refused, whatever its tokens', () => {
    const token = fc.constantFrom(...'x 1 coords ( ) [ ] , . + - ^ ? : < min cross "'.split(' '));
    const check = (tokens: string[]) => {
      let outcome: unknown;
      try {
        outcome = at235(tokens.join(' '));
      } catch (error) {
        outcome = error;
      }
      return typeof outcome === 'number' || outcome instanceof CellwrightError;
    };
    fc.assert(fc.property(fc.array(token), check), { seed: 1, numRuns: 1000 });
  });
});

it('finds the eigenvalues that a tensor was built from, also repeated ones', () => {
  const whole = fc.integer({ min: -3, max: 3 });
  const triple = fc.tuple(whole, whole, whole);
  const property = fc.property(triple, triple, (values, axis) => {
    const square = axis.reduce((sum, a) => sum + a * a, 0) || 1;
    const mirror = (i: number, j: number) => Number(i === j) - (2 * axis[i] * axis[j]) / square;
    const entry = (i: number, j: number) =>
      values.reduce((sum, value, k) => sum + value * mirror(i, k) * mirror(j, k), 0);
    const tensor = [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(1, 2), entry(0, 2)];
    const found = eigenvalues(Float64Array.from(tensor));
    for (const [k, value] of values.toSorted((a, b) => b - a).entries()) {
      expect(found[k]).toBeCloseTo(value, 13);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
