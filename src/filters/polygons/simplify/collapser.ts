import { vec3 } from 'gl-matrix';
import { addPlane, createQuadrics, mergeQuadric, quadricError } from './quadrics.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

/** How a point may move: anywhere, only along the boundary, or not at all. */
const FREE = 0;
const ON_BOUNDARY = 1;
const PINNED = 2;

/** Breaks ties on flat parts in favour of short edges, which keeps triangles of one size. */
const LENGTH_COST = 1e-5;
/** How much more the course of a boundary counts than the plane of a face. */
const BOUNDARY_WEIGHT = 10;
/** A triangle may not turn by more than 60° in one step, nor shrink to a sliver. */
const LEAST_COSINE = 0.5;
const LEAST_AREA_RATIO = 1e-3;

const [oldNormal, newNormal, edge] = Array.from({ length: 3 }, () => new Float64Array(3));

/**
 * Moves points onto their neighbours. After `collapse(from, to)`, neither may be asked about until
 * the mesh has been relinked; the corners of all other points stay right.
 */
export class Collapser {
  readonly #mesh: TriangleMesh;
  readonly #quadrics: Float64Array;
  readonly #freedom: Uint8Array;
  /** Zero, but while a point's ring is counted: how many of its triangles have each neighbour. */
  readonly #ring: Int32Array;

  constructor(mesh: TriangleMesh, pinned: Uint8Array | undefined, keepBoundary: boolean) {
    const count = mesh.points.length / 3;
    this.#mesh = mesh;
    this.#quadrics = createQuadrics(count);
    this.#freedom = new Uint8Array(count);
    this.#ring = new Int32Array(count);
    for (let id = 0; id < count; id++) {
      const freedom = this.#survey(id);
      const stays = pinned?.[id] || (keepBoundary && freedom === ON_BOUNDARY);
      this.#freedom[id] = stays ? PINNED : freedom;
    }
  }

  /** Writes the cheapest neighbour that a point may move onto, and returns the cost or infinity. */
  choose(from: number, targets: Int32Array): number {
    if (this.#freedom[from] === PINNED) return Infinity;
    const mesh = this.#mesh;
    let least = Infinity;
    this.#countRing(from, 1);
    for (let i = 2 * mesh.starts[from]; i < 2 * mesh.starts[from + 1]; i++) {
      const corner = mesh.corners[i >> 1];
      const to = i & 1 ? mesh.before(corner) : mesh.after(corner);
      const cost =
        quadricError(this.#quadrics, mesh.points, from, to) +
        LENGTH_COST * vec3.squaredLength(mesh.edge(from, to, edge));
      if (!(cost < least && this.#keepsTopology(from, to) && this.#keepsFacing(from, to))) continue;
      least = cost;
      targets[from] = to;
    }
    this.#countRing(from, -1);
    return least;
  }

  /** Returns how many triangles that removed: none if other collapses have since forbidden it. */
  collapse(from: number, to: number): number {
    const mesh = this.#mesh;
    this.#countRing(from, 1);
    const removed =
      this.#keepsTopology(from, to) && this.#keepsFacing(from, to) ? this.#ring[to] : 0;
    this.#countRing(from, -1);
    if (removed === 0) return 0;
    for (let i = mesh.starts[from]; i < mesh.starts[from + 1]; i++) {
      const corner = mesh.corners[i];
      if (mesh.after(corner) === to || mesh.before(corner) === to) mesh.remove(corner);
      else if (!mesh.isRemoved(corner)) mesh.ids[corner] = to;
    }
    mergeQuadric(this.#quadrics, from, to);
    return removed;
  }

  #countRing(id: number, step: number): void {
    const mesh = this.#mesh;
    for (let i = mesh.starts[id]; i < mesh.starts[id + 1]; i++) {
      const corner = mesh.corners[i];
      if (mesh.isRemoved(corner)) continue;
      this.#ring[mesh.after(corner)] += step;
      this.#ring[mesh.before(corner)] += step;
    }
  }

  /** Sums a point's quadric, and finds how it may move. */
  #survey(id: number): number {
    const mesh = this.#mesh;
    let openEdges = 0;
    let branches = false;
    this.#countRing(id, 1);
    for (let i = mesh.starts[id]; i < mesh.starts[id + 1]; i++) {
      const a = mesh.after(mesh.corners[i]);
      const b = mesh.before(mesh.corners[i]);
      addPlane(this.#quadrics, mesh.points, id, mesh.normal(id, a, b, oldNormal));
      for (let k = 0; k < 2; k++) {
        const other = k === 0 ? a : b;
        branches ||= this.#ring[other] > 2 || other === id;
        if (this.#ring[other] !== 1) continue;
        openEdges++;
        vec3.normalize(newNormal, vec3.cross(newNormal, mesh.edge(id, other, edge), oldNormal));
        vec3.scale(newNormal, newNormal, BOUNDARY_WEIGHT * vec3.squaredLength(edge));
        addPlane(this.#quadrics, mesh.points, id, newNormal);
      }
    }
    this.#countRing(id, -1);
    if (branches || openEdges > 2) return PINNED;
    return openEdges === 0 ? FREE : ON_BOUNDARY;
  }

  /**
   * The link condition (Dey and others, 1999): the ends of an edge may share no neighbours but the
   * tips of its triangles. The ring of `from` must be counted.
   */
  #keepsTopology(from: number, to: number): boolean {
    const mesh = this.#mesh;
    const ring = this.#ring;
    if (ring[to] !== (this.#freedom[from] === FREE ? 2 : 1)) return false;
    let tipA = -1;
    let tipB = -1;
    let others = 0;
    for (let i = mesh.starts[from]; i < mesh.starts[from + 1]; i++) {
      const a = mesh.after(mesh.corners[i]);
      const b = mesh.before(mesh.corners[i]);
      if (a === to || b === to) {
        tipB = tipA;
        tipA = a + b - to;
      } else if (a >= 0) others++;
    }
    let remaining = others;
    for (let i = mesh.starts[to]; i < mesh.starts[to + 1]; i++) {
      const a = mesh.after(mesh.corners[i]);
      const b = mesh.before(mesh.corners[i]);
      if (a < 0 || a === from || b === from) continue;
      if (ring[a] > 0 && a !== tipA && a !== tipB) return false;
      if (ring[b] > 0 && b !== tipA && b !== tipB) return false;
      // A tetrahedron would fold flat.
      if (ring[a] > 0 && ring[b] > 0 && others === 1) return false;
      remaining++;
    }
    return remaining > 0 && tipA !== tipB;
  }

  #keepsFacing(from: number, to: number): boolean {
    const mesh = this.#mesh;
    for (let i = mesh.starts[from]; i < mesh.starts[from + 1]; i++) {
      const a = mesh.after(mesh.corners[i]);
      const b = mesh.before(mesh.corners[i]);
      if (a < 0 || a === to || b === to) continue;
      const was = vec3.squaredLength(mesh.normal(from, a, b, oldNormal));
      const is = vec3.squaredLength(mesh.normal(to, a, b, newNormal));
      if (is < LEAST_AREA_RATIO ** 2 * was) return false;
      if (vec3.dot(oldNormal, newNormal) < LEAST_COSINE * Math.sqrt(was * is)) return false;
    }
    return true;
  }
}
