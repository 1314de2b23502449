/** The first, rough pass of a pick over every actor. Its time goes to reading their bounds. */

import type { World } from '../../components/world.ts';
import { listActors } from '../../systems/update-transforms.ts';

type Actors = Readonly<Uint32Array>;

/** What is kept while no actor moves. */
interface Still {
  readonly tick: number;
  /** A centre and a radius for each actor: a sixth of the memory that their boxes are spread over. */
  spheres?: Float32Array;
}

const stills = new WeakMap<World, Still>();
/** More than rounding to single precision can move a centre, as a part of its size. */
const ROUNDING = 2 ** -22;

function spheresOf(actors: Actors, boxes: Float64Array): Float32Array {
  const spheres = new Float32Array(4 * actors.length);
  for (let i = 0; i < actors.length; i++) {
    let square = 0;
    let size = 0;
    for (let axis = 0, at = 6 * actors[i]; axis < 3; axis++, at += 2) {
      const half = (boxes[at + 1] - boxes[at]) / 2;
      spheres[4 * i + axis] = boxes[at] + half;
      square += half * half;
      size += Math.abs(boxes[at] + half) + half;
    }
    spheres[4 * i + 3] = Math.sqrt(square) + ROUNDING * size;
  }
  return spheres;
}

/** Few actors lie between two opposite planes, so testing both at once is easy to predict. */
function siftSpheres(actors: Actors, spheres: Float32Array, unit: Float64Array): number[] {
  const [ax, ay, az, a, bx, by, bz, b] = unit;
  const found: number[] = [];
  for (let at = 0; at < spheres.length; at += 4) {
    const x = spheres[at];
    const y = spheres[at + 1];
    const z = spheres[at + 2];
    const least = -spheres[at + 3];
    const first = a + ax * x + ay * y + az * z;
    const second = b + bx * x + by * y + bz * z;
    if (!(+(first >= least) & +(second >= least))) continue;
    const third = unit[11] + unit[8] * x + unit[9] * y + unit[10] * z;
    const fourth = unit[15] + unit[12] * x + unit[13] * y + unit[14] * z;
    if (third >= least && fourth >= least) found.push(actors[at >> 2]);
  }
  return found;
}

function siftBoxes(actors: Actors, boxes: Float64Array, planes: Float64Array): number[] {
  const [ax, ay, az, a, bx, by, bz, b] = planes;
  const [axSide, aySide, azSide, , bxSide, bySide, bzSide] = Int32Array.from(
    planes,
    (factor, i) => 2 * (i & 3) + (factor < 0 ? 0 : 1),
  );
  const found: number[] = [];
  for (let i = 0; i < actors.length; i++) {
    const at = 6 * actors[i];
    const first = a + ax * boxes[at + axSide] + ay * boxes[at + aySide] + az * boxes[at + azSide];
    const second = b + bx * boxes[at + bxSide] + by * boxes[at + bySide] + bz * boxes[at + bzSide];
    if (+(first >= 0) & +(second >= 0)) found.push(actors[i]);
  }
  return found;
}

/** Each actor that reaches within the planes, and some others. */
export function siftActors(world: World, planes: Float64Array): number[] {
  const { WorldBounds } = world.components;
  const actors = listActors(world);
  const still = stills.get(world);
  if (still?.tick !== WorldBounds.lastChanged) {
    stills.set(world, { tick: WorldBounds.lastChanged });
    return siftBoxes(actors, WorldBounds.box, planes);
  }
  still.spheres ??= spheresOf(actors, WorldBounds.box);
  const lengthAt = (at: number): number => Math.hypot(planes[at], planes[at + 1], planes[at + 2]);
  const unit = planes.map((factor, i) => factor / lengthAt(i & ~3));
  return siftSpheres(actors, still.spheres, unit);
}
