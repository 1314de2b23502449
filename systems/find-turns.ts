const RADIANS_PER_DEGREE = Math.PI / 180;

/** Of whole degrees from 0 to 449, so that a cosine lies 90 further on. Right angles are exact. */
const SINES = Float64Array.from({ length: 450 }, (_, degrees) =>
  degrees % 180 === 0 ? 0 : Math.sin(degrees * RADIANS_PER_DEGREE),
);

/** The sines and cosines of the three angles, in turn. */
export const turns = new Float64Array(6);

/**
 * `Math.sin` and `Math.cos` would take most of the time. This adds at most half a degree to a whole
 * one, and there three terms of each series are exact to the last digit or two.
 */
export function findTurns(orientation: Float64Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    const degrees = orientation[at + axis];
    if (degrees === 0) {
      turns[2 * axis] = 0;
      turns[2 * axis + 1] = 1;
      continue;
    }
    const whole = Math.floor(degrees + 0.5);
    const index = (whole - 360 * Math.floor(whole / 360)) | 0;
    const rest = (degrees - whole) * RADIANS_PER_DEGREE;
    const square = rest * rest;
    const sine = rest * (1 + square * (-1 / 6 + square * (1 / 120)));
    const cosine = 1 + square * (-1 / 2 + square * (1 / 24));
    turns[2 * axis] = SINES[index] * cosine + SINES[index + 90] * sine;
    turns[2 * axis + 1] = SINES[index + 90] * cosine - SINES[index] * sine;
  }
}
