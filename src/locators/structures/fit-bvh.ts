/** The layout of a bounding-volume hierarchy, and the fitting of its boxes to the cells. */
import { copyArray } from '../../data/array-types.ts';
import { type Bounds, centerOfBounds } from '../../data/bounds.ts';
import { defineKernel, type Executor } from '../../parallel/executor.ts';
import { clearBox, growBox } from '../box.ts';
import { CellReader, type Geometry } from '../cell-reader.ts';
import { openLeafFitter } from './fit-leaf.ts';
import { LAST_STEP, packBox, packSteps } from './packed-box.ts';

/** A node is its box as six floats, a link and a count. Siblings lie side by side. */
export const NODE_WORDS = 8;
/** A leaf's first place in `cells`, or else the first child, which comes after its parent. */
export const LINK = 6;
/** The cells in a leaf, or else -1. */
export const COUNT = 7;

export interface Bvh {
  readonly kind: 'bvh';
  readonly level: number;
  /** Boxes are measured from here, so that single precision serves far from the origin too. */
  readonly origin: Float64Array;
  readonly nodes: Int32Array;
  readonly cells: Int32Array;
  /** The packed box of each entry of `cells`, within its leaf's. */
  readonly cellBoxes: Int32Array | undefined;
}

export function boxesOfNodes({ buffer, byteOffset, length }: Int32Array): Float32Array {
  return new Float32Array(buffer, byteOffset, length);
}

/** Enough that rounding to single precision never moves a side inwards. */
const OUTWARDS = 2 ** -23;
const LEAST_FLOAT = 2 ** -126;

const scales = new Float64Array(3);

/** Readies `packCorner` for the leaf whose box starts at `at`. */
export function measureLeaf(boxes: Float32Array, at: number): void {
  for (let axis = 0; axis < 3; axis++) {
    scales[axis] = (LAST_STEP + 1) / (boxes[at + 2 * axis + 1] - boxes[at + 2 * axis]);
  }
}

function stepInLeaf(offset: number, axis: number): number {
  const step = offset * scales[axis];
  return step > 0 ? (step < LAST_STEP ? step | 0 : LAST_STEP) : 0;
}

/** The steps within a leaf of the corner whose x, y and z are every other entry from `first`. */
export function packCorner(
  boxes: Float32Array,
  at: number,
  from: Float64Array,
  first: number,
): number {
  return packSteps(
    stepInLeaf(from[first] - boxes[at], 0),
    stepInLeaf(from[first + 2] - boxes[at + 2], 1),
    stepInLeaf(from[first + 4] - boxes[at + 4], 2),
  );
}

const cellBox = new Float64Array(6);
const leafBox = new Float64Array(6);

const fitLeaves = defineKernel(
  'fitLeaves',
  (args: { geometry: Geometry; bvh: Bvh }, start, end) => {
    const { geometry, bvh } = args;
    const fitPlain = openLeafFitter(args);
    const { nodes, cells, cellBoxes, origin } = bvh;
    const boxes = boxesOfNodes(nodes);
    const reader = new CellReader(geometry);
    let held = new Float64Array(0);
    for (let at = NODE_WORDS * start; at < NODE_WORDS * end; at += NODE_WORDS) {
      const first = nodes[at + LINK];
      const count = nodes[at + COUNT];
      if (count < 0 || fitPlain?.(at, first, count)) continue;
      if (held.length < 6 * count) held = new Float64Array(12 * count);
      clearBox(leafBox);
      for (let i = 0; i < count; i++) {
        reader.bounds(cells[first + i], cellBox);
        for (let side = 0; side < 6; side++) held[6 * i + side] = cellBox[side] - origin[side >> 1];
        growBox(leafBox, held, 6 * i);
      }
      for (let side = 0; side < 6; side++) {
        const value = leafBox[side];
        const margin = Number.isFinite(value) ? Math.abs(value) * OUTWARDS + LEAST_FLOAT : 0;
        boxes[at + side] = side & 1 ? value + margin : value - margin;
      }
      if (cellBoxes === undefined) continue;
      measureLeaf(boxes, at);
      for (let i = 0; i < count; i++) {
        const low = packCorner(boxes, at, held, 6 * i);
        cellBoxes[first + i] = packBox(low, packCorner(boxes, at, held, 6 * i + 1));
      }
    }
  },
);

function fitBranches(nodes: Int32Array, boxes: Float32Array): void {
  for (let at = nodes.length - NODE_WORDS; at >= 0; at -= NODE_WORDS) {
    if (nodes[at + COUNT] >= 0) continue;
    const left = NODE_WORDS * nodes[at + LINK];
    const right = left + NODE_WORDS;
    for (let side = 0; side < 6; side += 2) {
      boxes[at + side] = Math.min(boxes[left + side], boxes[right + side]);
      boxes[at + side + 1] = Math.max(boxes[left + side + 1], boxes[right + side + 1]);
    }
  }
}

const NODES_PER_SHARD = 4096;

/** Writes every box of a hierarchy whose links are in place. */
export function fitBvh(executor: Executor, geometry: Geometry, bvh: Bvh): Bvh {
  executor.run(fitLeaves, { geometry, bvh }, bvh.nodes.length / NODE_WORDS, NODES_PER_SHARD);
  fitBranches(bvh.nodes, boxesOfNodes(bvh.nodes));
  return bvh;
}

/** The same tree round moved points. The old one stays whole, for whoever is still reading it. */
export function refitBvh(executor: Executor, geometry: Geometry, bounds: Bounds, old: Bvh): Bvh {
  return fitBvh(executor, geometry, {
    ...old,
    origin: Float64Array.from(centerOfBounds(bounds)),
    nodes: copyArray(old.nodes, executor.allocate),
    cellBoxes: old.cellBoxes && executor.allocate(Int32Array, old.cells.length),
  });
}
