import {
  type Bvh,
  boxesOfNodes,
  COUNT,
  LINK,
  measureLeaf,
  NODE_WORDS,
  packCorner,
} from './fit-bvh.ts';
import { LAST_STEP, packedBoxMeets, sideOfBox } from './packed-box.ts';
import type { Ray } from './ray.ts';
import type { CellList, Index, Query } from './search.ts';
import { DEEPEST_LEVEL } from './settings.ts';

const box = new Float64Array(6);

export class BvhIndex implements Index {
  readonly #bvh: Bvh;
  readonly #boxes: Float32Array;
  /** The nodes that wait their turn, by their first word, and the rank of each. */
  readonly #stack = new Int32Array(DEEPEST_LEVEL + 2);
  readonly #ranks = new Float64Array(DEEPEST_LEVEL + 2);

  constructor(bvh: Bvh) {
    this.#bvh = bvh;
    this.#boxes = boxesOfNodes(bvh.nodes);
  }

  collect(within: Float64Array, found: CellList): void {
    const { nodes, cells, cellBoxes, origin } = this.#bvh;
    const boxes = this.#boxes;
    const stack = this.#stack;
    for (let side = 0; side < 6; side++) box[side] = within[side] - origin[side >> 1];
    stack[0] = 0;
    for (let size = 1; size > 0; ) {
      const at = stack[--size];
      if (boxes[at] > box[1] || boxes[at + 1] < box[0]) continue;
      if (boxes[at + 2] > box[3] || boxes[at + 3] < box[2]) continue;
      if (boxes[at + 4] > box[5] || boxes[at + 5] < box[4]) continue;
      const link = nodes[at + LINK];
      const count = nodes[at + COUNT];
      if (count < 0) {
        stack[size++] = NODE_WORDS * (link + 1);
        stack[size++] = NODE_WORDS * link;
        continue;
      }
      measureLeaf(boxes, at);
      const low = packCorner(boxes, at, box, 0);
      const high = packCorner(boxes, at, box, 1);
      for (let i = link; i < link + count; i++) {
        if (cellBoxes === undefined || packedBoxMeets(cellBoxes[i], low, high)) found.add(cells[i]);
      }
    }
  }

  search(query: Query): void {
    const { nodes, cells } = this.#bvh;
    const stack = this.#stack;
    const ranks = this.#ranks;
    stack[0] = 0;
    ranks[0] = this.#rank(query, 0);
    for (let size = 1; size > 0; ) {
      const at = stack[--size];
      if (!(ranks[size] <= query.limit)) continue;
      const link = nodes[at + LINK];
      const count = nodes[at + COUNT];
      for (let i = link; i < link + count; i++) query.visit(cells[i]);
      if (count >= 0) continue;
      const left = this.#rank(query, NODE_WORDS * link);
      const right = this.#rank(query, NODE_WORDS * (link + 1));
      const nearer = right < left ? 1 : 0;
      stack[size] = NODE_WORDS * (link + 1 - nearer);
      ranks[size++] = nearer ? left : right;
      stack[size] = NODE_WORDS * (link + nearer);
      ranks[size++] = nearer ? right : left;
    }
  }

  /** The same as `search`, with the ray's test of a box written out. */
  cast(ray: Ray): void {
    const { nodes, cells, cellBoxes, origin } = this.#bvh;
    const { start, rates, reach } = ray;
    const boxes = this.#boxes;
    const stack = this.#stack;
    const ranks = this.#ranks;
    const rateX = rates[0];
    const rateY = rates[1];
    const rateZ = rates[2];
    // The side of a box that the ray comes to first, along each axis.
    const x = rateX < 0 ? 1 : 0;
    const y = rateY < 0 ? 3 : 2;
    const z = rateZ < 0 ? 5 : 4;
    // Moving the start has the effect of widening each box by the ray's reach.
    const nearX = start[0] - origin[0] + (rateX < 0 ? -reach : reach);
    const nearY = start[1] - origin[1] + (rateY < 0 ? -reach : reach);
    const nearZ = start[2] - origin[2] + (rateZ < 0 ? -reach : reach);
    const farX = start[0] - origin[0] - (rateX < 0 ? -reach : reach);
    const farY = start[1] - origin[1] - (rateY < 0 ? -reach : reach);
    const farZ = start[2] - origin[2] - (rateZ < 0 ? -reach : reach);
    let limit = ray.limit;
    stack[0] = 0;
    ranks[0] = 0;
    for (let size = 1; size > 0; ) {
      const parent = stack[--size];
      if (ranks[size] > limit) continue;
      const link = nodes[parent + LINK];
      const count = nodes[parent + COUNT];
      if (count >= 0) {
        const stepX = (boxes[parent + 1] - boxes[parent]) / (LAST_STEP + 1);
        const stepY = (boxes[parent + 3] - boxes[parent + 2]) / (LAST_STEP + 1);
        const stepZ = (boxes[parent + 5] - boxes[parent + 4]) / (LAST_STEP + 1);
        for (let i = link; i < link + count; i++) {
          if (cellBoxes !== undefined) {
            const packed = cellBoxes[i];
            const inX = (boxes[parent] + stepX * sideOfBox(packed, x) - nearX) * rateX;
            const inY = (boxes[parent + 2] + stepY * sideOfBox(packed, y) - nearY) * rateY;
            const inZ = (boxes[parent + 4] + stepZ * sideOfBox(packed, z) - nearZ) * rateZ;
            const outX = (boxes[parent] + stepX * sideOfBox(packed, x ^ 1) - farX) * rateX;
            const outY = (boxes[parent + 2] + stepY * sideOfBox(packed, y ^ 1) - farY) * rateY;
            const outZ = (boxes[parent + 4] + stepZ * sideOfBox(packed, z ^ 1) - farZ) * rateZ;
            if (Math.max(inX, inY, inZ, 0) > Math.min(outX, outY, outZ, limit)) continue;
          }
          ray.visit(cells[i]);
          limit = ray.limit;
        }
        continue;
      }
      const before = size;
      for (let at = NODE_WORDS * link, end = at + 2 * NODE_WORDS; at < end; at += NODE_WORDS) {
        const inX = (boxes[at + x] - nearX) * rateX;
        const inY = (boxes[at + y] - nearY) * rateY;
        const inZ = (boxes[at + z] - nearZ) * rateZ;
        const entry = Math.max(inX, inY, inZ, 0);
        if (entry > limit || entry > (boxes[at + (x ^ 1)] - farX) * rateX) continue;
        if (entry > (boxes[at + (y ^ 1)] - farY) * rateY) continue;
        if (entry > (boxes[at + (z ^ 1)] - farZ) * rateZ) continue;
        let place = size++;
        if (place > before && entry > ranks[before]) {
          stack[place] = stack[before];
          ranks[place--] = ranks[before];
        }
        stack[place] = at;
        ranks[place] = entry;
      }
    }
  }

  eachBox(level: number, take: (box: Float64Array) => void): void {
    const { nodes } = this.#bvh;
    const descend = (at: number, depth: number): void => {
      if (depth < level && nodes[at + COUNT] < 0) {
        descend(NODE_WORDS * nodes[at + LINK], depth + 1);
        descend(NODE_WORDS * (nodes[at + LINK] + 1), depth + 1);
      } else if (this.#readBox(at)) take(box);
    };
    descend(0, 0);
  }

  /** False if the node has only empty cells. */
  #readBox(at: number): boolean {
    const { origin } = this.#bvh;
    for (let side = 0; side < 6; side++) box[side] = this.#boxes[at + side] + origin[side >> 1];
    return box[0] <= box[1];
  }

  #rank(query: Query, at: number): number {
    return this.#readBox(at) ? query.rank(box) : NaN;
  }
}
