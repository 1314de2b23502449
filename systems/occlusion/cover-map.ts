import { pairEdges } from './pair-edges.ts';

/** The side of a tile, in CSS pixels, unless a large view would have too many. */
const TILE_PIXELS = 4;
const MOST_TILES_ACROSS = 160;

/** Tiles are taken to be this many CSS pixels larger all round, for the GPU's rounding. */
const SLACK_PIXELS = 1;

/** Of the depth range of 2: well above what single precision and a 24-bit buffer lose. */
const DEPTH_SLACK = 1e-4;

const [TOUCHED, COVERED, SPOILT] = [1, 2, 4];

/**
 * For each tile of a view, a depth behind which nothing in the whole tile can show.
 *
 * A tile need not lie within one triangle. The triangles of a mesh that face the same way cover a
 * point as many times as their open edges wind round it. So if they cover a tile's centre, and no
 * open edge touches the tile, they cover all of it, no further off than any that touches it.
 */
export class CoverMap {
  #columns = 0;
  #rows = 0;
  /** Tiles in half the view's width and height, and in one CSS pixel. */
  #halfWidth = 0;
  #halfHeight = 0;
  #perPixel = 0;
  #depths = new Float32Array(0);
  /** Of the triangles that are being added: each tile's flags, and their furthest depth in it. */
  #flags = new Uint8Array(0);
  #furthest = new Float32Array(0);
  #touched: number[] = [];
  /** Each corner's x and y in tiles and its depth, and each triangle's side: 1, -1, or 0 if unused. */
  #corners = new Float64Array(0);
  #sides = new Int8Array(0);

  clear(width: number, height: number): void {
    const pixels = Math.max(TILE_PIXELS, Math.max(width, height) / MOST_TILES_ACROSS);
    this.#perPixel = 1 / pixels;
    this.#halfWidth = width / pixels / 2;
    this.#halfHeight = height / pixels / 2;
    this.#columns = Math.ceil(width / pixels);
    this.#rows = Math.ceil(height / pixels);
    const count = this.#columns * this.#rows;
    if (this.#depths.length < count) {
      this.#depths = new Float32Array(count);
      this.#flags = new Uint8Array(count);
      this.#furthest = new Float32Array(count).fill(-1);
    }
    this.#depths.fill(Infinity);
  }

  /** Adds opaque triangles, with three positions each. Those that are cut in depth count for nothing. */
  add(positions: Float32Array, toClip: Float64Array): void {
    const count = positions.length / 9;
    if (this.#sides.length < count) {
      this.#sides = new Int8Array(count);
      this.#corners = new Float64Array(9 * count);
    }
    for (let triangle = 0; triangle < count; triangle++) this.#project(positions, toClip, triangle);
    const twins = pairEdges(positions);
    for (const side of [1, -1]) {
      for (let triangle = 0; triangle < count; triangle++) {
        if (this.#sides[triangle] === side) this.#fill(triangle, side, twins);
      }
      for (const tile of this.#touched) {
        if (this.#flags[tile] === (TOUCHED | COVERED)) {
          this.#depths[tile] = Math.min(this.#depths[tile], this.#furthest[tile] + DEPTH_SLACK);
        }
        this.#flags[tile] = 0;
        this.#furthest[tile] = -1;
      }
      this.#touched.length = 0;
    }
  }

  /**
   * Whether nothing in a box can show, even if it is drawn `reach` CSS pixels wider.
   * @param lift What drawing may add to clip z and to clip w, for each unit of w.
   */
  hides(
    boxes: Float64Array,
    box: number,
    m: Float64Array,
    reach: number,
    lift: readonly number[],
  ): boolean {
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    let nearest = Infinity;
    for (let corner = 0; corner < 8; corner++) {
      const x = boxes[box + (corner & 1)];
      const y = boxes[box + 2 + ((corner >> 1) & 1)];
      const z = boxes[box + 4 + (corner >> 2)];
      const w = m[3] * x + m[7] * y + m[11] * z + m[15];
      if (!(w > 0)) return false;
      const across = (m[0] * x + m[4] * y + m[8] * z + m[12]) / w;
      const up = (m[1] * x + m[5] * y + m[9] * z + m[13]) / w;
      left = Math.min(left, across);
      right = Math.max(right, across);
      bottom = Math.min(bottom, up);
      top = Math.max(top, up);
      nearest = Math.min(nearest, (m[2] * x + m[6] * y + m[10] * z + m[14]) / w);
    }
    nearest = Math.min(nearest, (nearest + lift[0]) / Math.max(1 + lift[1], 0.1));
    const margin = reach * this.#perPixel;
    const firstColumn = Math.max(0, Math.floor((left + 1) * this.#halfWidth - margin));
    const lastColumn = Math.min(this.#columns - 1, (right + 1) * this.#halfWidth + margin);
    const firstRow = Math.max(0, Math.floor((bottom + 1) * this.#halfHeight - margin));
    const lastRow = Math.min(this.#rows - 1, (top + 1) * this.#halfHeight + margin);
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        if (!(this.#depths[row * this.#columns + column] < nearest)) return false;
      }
    }
    return true;
  }

  #project(positions: Float32Array, m: Float64Array, triangle: number): void {
    const out = this.#corners;
    const first = 9 * triangle;
    this.#sides[triangle] = 0;
    for (let at = first; at < first + 9; at += 3) {
      const x = positions[at];
      const y = positions[at + 1];
      const z = positions[at + 2];
      const w = m[3] * x + m[7] * y + m[11] * z + m[15];
      const depth = (m[2] * x + m[6] * y + m[10] * z + m[14]) / w;
      if (!(w > 0 && Math.abs(depth) < 1 - DEPTH_SLACK)) return;
      out[at] = ((m[0] * x + m[4] * y + m[8] * z + m[12]) / w + 1) * this.#halfWidth;
      out[at + 1] = ((m[1] * x + m[5] * y + m[9] * z + m[13]) / w + 1) * this.#halfHeight;
      out[at + 2] = depth;
    }
    this.#sides[triangle] = Math.sign(twiceArea(out, first));
  }

  #fill(triangle: number, side: number, twins: Int32Array): void {
    const p = this.#corners;
    const a = 9 * triangle;
    const half = 0.5 + SLACK_PIXELS * this.#perPixel;
    const area = twiceArea(p, a);
    const riseB = p[a + 5] - p[a + 2];
    const riseC = p[a + 8] - p[a + 2];
    const slopeX = (riseB * (p[a + 7] - p[a + 1]) - riseC * (p[a + 4] - p[a + 1])) / area;
    const slopeY = (riseC * (p[a + 3] - p[a]) - riseB * (p[a + 6] - p[a])) / area;
    const atCenter = p[a + 2] + half * (Math.abs(slopeX) + Math.abs(slopeY));
    const deepest = Math.max(p[a + 2], p[a + 5], p[a + 8]);
    const firstColumn = Math.max(0, Math.ceil(Math.min(p[a], p[a + 3], p[a + 6]) - 0.5 - half));
    const lastColumn = Math.min(this.#columns - 1, Math.max(p[a], p[a + 3], p[a + 6]) - 0.5 + half);
    const firstRow = Math.max(0, Math.ceil(Math.min(p[a + 1], p[a + 4], p[a + 7]) - 0.5 - half));
    const lastRow = Math.min(this.#rows - 1, Math.max(p[a + 1], p[a + 4], p[a + 7]) - 0.5 + half);
    let openEdges = 0;
    for (let edge = 0; edge < 3; edge++) {
      const twin = twins[3 * triangle + edge];
      if (twin < 0 || this.#sides[twin] !== side) openEdges |= 1 << edge;
    }
    for (let row = firstRow; row <= lastRow; row++) {
      for (let column = firstColumn; column <= lastColumn; column++) {
        const x = column + 0.5;
        const y = row + 0.5;
        const flags = meetTile(p, a, side, openEdges, x, y, half);
        if (flags === 0) continue;
        const tile = row * this.#columns + column;
        if (this.#flags[tile] === 0) this.#touched.push(tile);
        this.#flags[tile] |= flags;
        const inPlane = atCenter + slopeX * (x - p[a]) + slopeY * (y - p[a + 1]);
        this.#furthest[tile] = Math.max(this.#furthest[tile], Math.min(inPlane, deepest));
      }
    }
  }
}

function twiceArea(p: Float64Array, a: number): number {
  return (p[a + 3] - p[a]) * (p[a + 7] - p[a + 1]) - (p[a + 6] - p[a]) * (p[a + 4] - p[a + 1]);
}

/** How a triangle meets the square of the given centre and half side. */
function meetTile(
  p: Float64Array,
  first: number,
  side: number,
  openEdges: number,
  x: number,
  y: number,
  half: number,
): number {
  let flags = TOUCHED | COVERED;
  for (let edge = 0; edge < 3; edge++) {
    const from = first + 3 * edge;
    const to = edge === 2 ? first : from + 3;
    const dx = p[to] - p[from];
    const dy = p[to + 1] - p[from + 1];
    const inside = side * (dx * (y - p[from + 1]) - dy * (x - p[from]));
    const extent = half * (Math.abs(dx) + Math.abs(dy));
    if (inside < -extent) return 0;
    if (inside < 0) flags &= ~COVERED;
    if (inside <= extent && (openEdges >> edge) & 1) flags |= SPOILT;
  }
  return flags;
}
