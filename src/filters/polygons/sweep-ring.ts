/**
 * Carries a circle along a path without twisting it, by parallel transport (Hanson and Ma, 1995).
 * At a bend the ring lies in the plane that halves it, stretched so that the tube keeps its width.
 */
import { vec3 } from 'gl-matrix';

/** A sharper bend than this stretch serves gets thinner, instead of growing a spike. */
const MOST_STRETCH = 2;
/** Below this, two unit vectors that are added count as opposite. */
const TINY = 1e-6;

/** gl-matrix would make singles. */
const vector = (): vec3 => new Float64Array(3) as unknown as vec3;
const [before, after, tangent, bend, side, up, first, spoke] = Array.from({ length: 8 }, vector);

/** Writes the direction from one point of the path to the next, round its end if need be. */
function readDirection(out: vec3, path: Float64Array, count: number, from: number): void {
  const a = 3 * (from % count);
  const b = 3 * ((from + 1) % count);
  vec3.set(out, path[b] - path[a], path[b + 1] - path[a + 1], path[b + 2] - path[a + 2]);
  vec3.normalize(out, out);
}

/** Steps to point `i`, and leaves `side` in the plane of its ring. */
function enter(path: Float64Array, count: number, i: number, hasNext: boolean): void {
  vec3.copy(before, after);
  if (hasNext) readDirection(after, path, count, i);
  vec3.add(tangent, before, after);
  if (vec3.length(tangent) < TINY) vec3.copy(tangent, before);
  vec3.normalize(tangent, tangent);
  turnSide(before, tangent);
}

/** Turns `side`, which is square to `from`, by the least rotation that takes `from` to `to`. */
function turnSide(from: vec3, to: vec3): void {
  const scale = 1 + vec3.dot(from, to);
  if (scale < TINY) return;
  vec3.scaleAndAdd(side, side, vec3.add(spoke, from, to), -vec3.dot(side, to) / scale);
}

function begin(path: Float64Array, count: number, isLoop: boolean): void {
  readDirection(after, path, count, isLoop ? count - 1 : 0);
  if (Math.abs(after[2]) < Math.SQRT1_2) vec3.set(side, -after[1], after[0], 0);
  else vec3.set(side, 0, -after[2], after[1]);
  vec3.normalize(side, side);
}

/** The angle by which `side` has turned about the path, when it comes back to where it began. */
function twistOfLoop(path: Float64Array, count: number): number {
  begin(path, count, true);
  vec3.copy(first, side);
  for (let i = 0; i < count; i++) {
    enter(path, count, i, true);
    turnSide(tangent, after);
  }
  return Math.atan2(vec3.dot(vec3.cross(up, first, side), after), vec3.dot(first, side));
}

/**
 * Writes `sides` points for each of the path's `count` points, anticlockwise about its direction:
 * their offsets from the path for a radius of 1, and their normals. Neighbours must not coincide.
 */
export function sweepRing(
  path: Float64Array,
  count: number,
  isLoop: boolean,
  sides: number,
  out: { offsets: Float64Array; normals: Float32Array },
): void {
  const twist = isLoop ? twistOfLoop(path, count) : 0;
  begin(path, count, isLoop);
  for (let i = 0, at = 0; i < count; i++) {
    enter(path, count, i, isLoop || i + 1 < count);
    vec3.cross(up, tangent, side);
    vec3.normalize(bend, vec3.subtract(bend, after, before));
    const stretch = Math.min(1 / vec3.dot(tangent, before), MOST_STRETCH) - 1;
    for (let k = 0; k < sides; k++) {
      const angle = (2 * Math.PI * k) / sides - (twist * i) / count;
      vec3.scaleAndAdd(spoke, vec3.scale(spoke, side, Math.cos(angle)), up, Math.sin(angle));
      const extra = stretch * vec3.dot(spoke, bend);
      for (let axis = 0; axis < 3; axis++, at++) {
        out.normals[at] = spoke[axis];
        out.offsets[at] = spoke[axis] + extra * bend[axis];
      }
    }
    turnSide(tangent, after);
  }
}
