import type { FloatArray } from '../data/array-types.ts';

/** Gives numbers from 0 up to, but not including, 1. */
export type Random = () => number;

/** An odd step that visits every 32-bit state: 2³² over the golden ratio. */
const STEP = 0x9e3779b9;

/** MurmurHash3's finaliser, in which every bit of the input reaches every bit of the output. */
function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** The same numbers on every platform. Streams of one seed are unrelated to each other. */
export function createRandom(seed: number, stream = 0): Random {
  let state = scramble(seed) | 0;
  const key = scramble(state ^ scramble(stream + 1));
  return () => {
    state = (state + STEP) | 0;
    return scramble(scramble(state) ^ key) / 2 ** 32;
  };
}

/** Writes a direction, with all equally likely. */
export function writeUnitVector(random: Random, out: FloatArray, at: number): void {
  const z = 2 * random() - 1;
  const angle = 2 * Math.PI * random();
  const radius = Math.sqrt(1 - z * z);
  out[at] = radius * Math.cos(angle);
  out[at + 1] = radius * Math.sin(angle);
  out[at + 2] = z;
}
