/**
 * Edge collapse by quadric error, in passes. Each pass sorts the points by the cost of moving onto
 * a neighbour, and moves the cheapest. No point is made, so all point values stay exact.
 */
import type { FloatArray } from '../../../data/array-types.ts';
import { boundsOfPoints, centerOfBounds, diagonalOfBounds } from '../../../data/bounds.ts';
import { countUp } from '../../extract/copy-listed-cells.ts';
import { Collapser } from './collapser.ts';
import { measureError } from './measure-error.ts';
import { TriangleMesh } from './triangle-mesh.ts';

export interface SimplifyOptions {
  /** It stops at this many triangles, or sooner if no more can go without harm. */
  readonly targetCount: number;
  /** Whether all points of open edges stay. Otherwise they may move along those edges. */
  readonly keepBoundary: boolean;
  /** A 1 for each point that must stay. */
  readonly pinned?: Uint8Array;
  /** Told the part of the work that is done, after each pass. */
  readonly progress?: (fraction: number) => void;
}

export interface Simplified {
  /** Triples of the input's point ids, in the input's order. */
  readonly triangles: Int32Array;
  /** For each, the input triangle that was stretched into it. */
  readonly sources: Int32Array;
  /** No point of an input triangle is further than this from the result, in world units. */
  readonly error: number;
}

/** A pass tries at most this part of the points, so that dear moves wait for cheap ones. */
const PASS_SHARE = 0.25;

export function simplifyTriangles(
  points: FloatArray,
  triangles: Int32Array,
  { targetCount, keepBoundary, pinned, progress }: SimplifyOptions,
): Simplified {
  // Quadrics lose their digits far from the origin.
  const bounds = boundsOfPoints(points);
  const center = centerOfBounds(bounds);
  const size = diagonalOfBounds(bounds) || 1;
  const local = new Float64Array(points).map((value, at) => (value - center[at % 3]) / size);
  const mesh = new TriangleMesh(local, triangles);
  const moves = new Moves(mesh, new Collapser(mesh, pinned, keepBoundary));
  const surplus = mesh.count - targetCount;
  for (let idlePasses = 0; mesh.count > targetCount && idlePasses < 2; ) {
    const before = mesh.count;
    moves.runPass(before - targetCount);
    idlePasses = mesh.count < before ? 0 : idlePasses + 1;
    if (idlePasses > 0) moves.stale.fill(1);
    progress?.(Math.min(1 - (mesh.count - targetCount) / surplus, 1));
  }
  return {
    triangles: mesh.ids.slice(0, 3 * mesh.count),
    sources: mesh.sources.slice(0, mesh.count),
    error: size * measureError(mesh, moves.mergedInto),
  };
}

/** Each point's cheapest move. */
class Moves {
  readonly mergedInto: Int32Array;
  /** A 1 for each point whose move must be chosen again. */
  readonly stale: Uint8Array;
  readonly #mesh: TriangleMesh;
  readonly #collapser: Collapser;
  readonly #targets: Int32Array;
  readonly #costs: Float32Array;
  /** A point id in the low word, and the bits of its cost in the high one, which sort as a double. */
  readonly #queue: Float64Array;
  readonly #busy: Uint8Array;

  constructor(mesh: TriangleMesh, collapser: Collapser) {
    const count = mesh.points.length / 3;
    this.mergedInto = countUp(new Int32Array(count));
    this.stale = new Uint8Array(count).fill(1);
    this.#mesh = mesh;
    this.#collapser = collapser;
    this.#targets = new Int32Array(count);
    this.#costs = new Float32Array(count);
    this.#queue = new Float64Array(count);
    this.#busy = new Uint8Array(count);
  }

  runPass(surplus: number): void {
    const mesh = this.#mesh;
    const busy = this.#busy.fill(0);
    const tries = Math.min(Math.ceil(PASS_SHARE * this.#sortMoves()), surplus);
    const words = new Int32Array(this.#queue.buffer);
    for (let i = 0, removed = 0; i < tries && removed < surplus; i++) {
      const from = words[2 * i];
      const to = this.#targets[from];
      if (busy[from] || busy[to]) continue;
      this.#markRingStale(from);
      const count = this.#collapser.collapse(from, to);
      if (count === 0) continue;
      removed += count;
      busy[from] = busy[to] = 1;
      this.mergedInto[from] = to;
    }
    mesh.relink();
  }

  #sortMoves(): number {
    const costs = this.#costs;
    const costBits = new Int32Array(costs.buffer);
    const words = new Int32Array(this.#queue.buffer);
    let count = 0;
    for (let id = 0; id < costs.length; id++) {
      if (this.stale[id]) costs[id] = this.#collapser.choose(id, this.#targets);
      if (costs[id] === Infinity) continue;
      words[2 * count] = id;
      words[2 * count++ + 1] = costBits[id];
    }
    this.stale.fill(0);
    this.#queue.subarray(0, count).sort();
    return count;
  }

  #markRingStale(id: number): void {
    const mesh = this.#mesh;
    this.stale[id] = 1;
    for (let i = mesh.starts[id]; i < mesh.starts[id + 1]; i++) {
      const corner = mesh.corners[i];
      if (!mesh.isRemoved(corner))
        this.stale[mesh.after(corner)] = this.stale[mesh.before(corner)] = 1;
    }
  }
}
