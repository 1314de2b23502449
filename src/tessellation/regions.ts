/**
 * Regions of a surface that can be refined one at a time and still fit. Each is refined together
 * with the seeds that touch it, so an edge between regions is judged by the same seed from both sides.
 */
import type { Executor } from '../parallel/executor.ts';
import type { Subject } from './gauge.ts';
import { POINTS, ROW, SEED, STATE, WIDTH } from './pieces.ts';

/** Some seeds, with numbers of their own for them and their points, in the same order. */
export interface Region {
  readonly subject: Subject;
  readonly corners: Float64Array;
  /** For each point, its id in the whole surface. */
  readonly pointIds: Int32Array;
  /** For each point, 1 if other regions have it too. */
  readonly borders: Uint8Array;
  readonly seedBlocks: Int32Array;
  /** For each seed, 0 if it only touches the region. */
  readonly owned: Uint8Array;
}

const OWN = 1;
const FOREIGN = 2;

/** @param blockRegions The region of each block, from 0 up without gaps. */
export function splitRegions(
  executor: Executor,
  subject: Subject,
  corners: Float64Array,
  seedBlocks: Int32Array,
  blockRegions: readonly number[],
): Region[] {
  const { pieces } = subject.seeds;
  const users = new Uint8Array(corners.length / subject.stride);
  const mark = (seed: number, bit: number): void => {
    const at = ROW * seed;
    for (let i = 0; i < (pieces[at + STATE] & WIDTH); i++) users[pieces[at + POINTS + i]] |= bit;
  };
  const touches = (seed: number): boolean => {
    const at = ROW * seed;
    let bits = 0;
    for (let i = 0; i < (pieces[at + STATE] & WIDTH); i++) bits |= users[pieces[at + POINTS + i]];
    return (bits & OWN) !== 0;
  };
  return Array.from(new Set(blockRegions), (region) => {
    const isOwn = (seed: number): boolean => blockRegions[seedBlocks[seed]] === region;
    const seeds: number[] = [];
    const points: number[] = [];
    users.fill(0);
    for (let seed = 0; seed < seedBlocks.length; seed++) if (isOwn(seed)) mark(seed, OWN);
    for (let seed = 0; seed < seedBlocks.length; seed++) if (touches(seed)) seeds.push(seed);
    for (const seed of seeds) if (!isOwn(seed)) mark(seed, FOREIGN);
    for (let id = 0; id < users.length; id++) if (users[id] !== 0) points.push(id);
    const borders = executor.allocate(Uint8Array, points.length);
    for (const [i, id] of points.entries()) borders[i] = Number(users[id] === (OWN | FOREIGN));
    return {
      ...takeSeeds(executor, subject, corners, seeds, points),
      pointIds: Int32Array.from(points),
      borders,
      seedBlocks: Int32Array.from(seeds, (seed) => seedBlocks[seed]),
      owned: Uint8Array.from(seeds, (seed) => Number(isOwn(seed))),
    };
  });
}

function takeSeeds(
  { allocate }: Executor,
  { source, seeds: all, stride }: Subject,
  allCorners: Float64Array,
  taken: readonly number[],
  points: readonly number[],
): Pick<Region, 'subject' | 'corners'> {
  const corners = allocate(Float64Array, stride * points.length);
  const pointMap = new Map<number, number>();
  for (const [i, id] of points.entries()) {
    pointMap.set(id, i);
    for (let k = 0; k < stride; k++) corners[stride * i + k] = allCorners[stride * id + k];
  }
  const seeds = {
    pieces: allocate(Int32Array, ROW * taken.length),
    items: allocate(Int32Array, taken.length),
    cells: allocate(Int32Array, taken.length),
    bends: allocate(Uint8Array, taken.length),
    places: allocate(Int32Array, taken.length),
  };
  const { pieces } = seeds;
  for (const [i, seed] of taken.entries()) {
    seeds.items[i] = all.items[seed];
    seeds.cells[i] = all.cells[seed];
    seeds.bends[i] = all.bends[seed];
    seeds.places[i] = all.places[seed];
    for (let k = 0; k < ROW; k++) pieces[ROW * i + k] = all.pieces[ROW * seed + k];
    pieces[ROW * i + SEED] = i;
    const end = ROW * i + POINTS + (pieces[ROW * i + STATE] & WIDTH);
    for (let at = ROW * i + POINTS; at < end; at++) pieces[at] = pointMap.get(pieces[at]) as number;
  }
  return { subject: { source, seeds, stride }, corners };
}

/** Moves the pieces of a region's own seeds to the front of a list, and returns them. */
export function keepOwned({ owned }: Region, pieces: Int32Array): Int32Array {
  let to = 0;
  for (let at = 0; at < pieces.length; at += ROW) {
    if (!owned[pieces[at + SEED]]) continue;
    for (let k = 0; k < ROW; k++) pieces[to++] = pieces[at + k];
  }
  return pieces.subarray(0, to);
}
