import { expect } from 'vitest';

/** Expects two lists of numbers to agree, within a tolerance that grows with values above 1. */
export function expectAllClose(actual, expected, tolerance = 1e-12) {
  const wanted = Array.from(expected, Number);
  const snapped = Array.from(actual, Number).map((value, i) =>
    Math.abs(value - wanted[i]) <= tolerance * Math.max(1, Math.abs(wanted[i])) ? wanted[i] : value,
  );
  expect(snapped).toEqual(wanted);
}
