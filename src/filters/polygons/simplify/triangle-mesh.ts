/** Triangles that can be looked up by point, and changed in place. */
export class TriangleMesh {
  readonly points: Float64Array;
  /** Triples of point ids. Those of a triangle that has been removed are negative. */
  readonly ids: Int32Array;
  /** For each triangle, its index in the list that the mesh began with. */
  readonly sources: Int32Array;
  /** Point `p` is at the corners `corners[starts[p]]` up to `corners[starts[p + 1]]`. */
  readonly starts: Int32Array;
  /** Indices into `ids`. */
  readonly corners: Int32Array;
  /** The triangles in `ids`, those removed since the last `relink` included. */
  count: number;

  constructor(points: Float64Array, triangles: Int32Array) {
    this.points = points;
    this.ids = triangles.slice();
    this.count = triangles.length / 3;
    this.sources = new Int32Array(this.count).map((_, triangle) => triangle);
    this.starts = new Int32Array(points.length / 3 + 2);
    this.corners = new Int32Array(triangles.length);
    this.relink();
  }

  /** Closes the gaps that removed triangles left, and lists each point's corners anew. */
  relink(): void {
    const { ids, sources, starts, corners } = this;
    let count = 0;
    for (let triangle = 0; triangle < this.count; triangle++) {
      if (ids[3 * triangle] === REMOVED) continue;
      for (let k = 0; k < 3; k++) ids[3 * count + k] = ids[3 * triangle + k];
      sources[count++] = sources[triangle];
    }
    this.count = count;
    starts.fill(0);
    for (let corner = 0; corner < 3 * count; corner++) starts[ids[corner] + 2]++;
    for (let point = 2; point < starts.length; point++) starts[point] += starts[point - 1];
    for (let corner = 0; corner < 3 * count; corner++) corners[starts[ids[corner] + 1]++] = corner;
  }

  /** The point that follows a corner round its triangle. */
  after(corner: number): number {
    return this.ids[corner % 3 === 2 ? corner - 2 : corner + 1];
  }

  before(corner: number): number {
    return this.ids[corner % 3 === 0 ? corner + 2 : corner - 1];
  }

  isRemoved(corner: number): boolean {
    return this.ids[corner] === REMOVED;
  }

  remove(corner: number): void {
    const first = corner - (corner % 3);
    this.ids[first] = this.ids[first + 1] = this.ids[first + 2] = REMOVED;
  }

  /** Writes the normal of three points, as long as twice their area. */
  normal(a: number, b: number, c: number, out: Float64Array): Float64Array {
    const { points } = this;
    const ux = points[3 * b] - points[3 * a];
    const uy = points[3 * b + 1] - points[3 * a + 1];
    const uz = points[3 * b + 2] - points[3 * a + 2];
    const vx = points[3 * c] - points[3 * a];
    const vy = points[3 * c + 1] - points[3 * a + 1];
    const vz = points[3 * c + 2] - points[3 * a + 2];
    out[0] = uy * vz - uz * vy;
    out[1] = uz * vx - ux * vz;
    out[2] = ux * vy - uy * vx;
    return out;
  }

  /** Writes the vector from point `a` to point `b`. */
  edge(a: number, b: number, out: Float64Array): Float64Array {
    for (let k = 0; k < 3; k++) out[k] = this.points[3 * b + k] - this.points[3 * a + k];
    return out;
  }
}

const REMOVED = -1;
