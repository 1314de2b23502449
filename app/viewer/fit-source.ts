import {
  type Bounds,
  centerOfBounds,
  diagonalOfBounds,
  isEmptyBounds,
} from '../../src/data/bounds.ts';
import { findSource, type Options } from './steps.ts';

/** Options that put a new source in the middle of a box, at a size that shows beside it. */
export function fitSource(name: string, bounds: Bounds): Options {
  const diagonal = diagonalOfBounds(bounds);
  if (isEmptyBounds(bounds) || diagonal === 0) return {};
  const round = (value: number): number => Number(value.toPrecision(4));
  const center = centerOfBounds(bounds).map(round);
  const size = Number((diagonal / 4).toPrecision(1));
  const corner = (side: number): number[] => [0, 2, 4].map((at) => round(bounds[at + side]));
  const fitted: Options = {
    center,
    radius: size,
    outerRadius: size,
    innerRadius: size / 2,
    height: 2 * size,
    size: 2 * size,
    length: 2 * size,
    start: name === 'line' ? corner(0) : center,
    end: corner(1),
  };
  const taken = findSource(name)?.options ?? {};
  return Object.fromEntries(Object.entries(fitted).filter(([option]) => option in taken));
}
