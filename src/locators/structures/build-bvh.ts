/**
 * A bounding-volume hierarchy over cells in Morton order, split where the codes' highest bit
 * changes (Lauterbach and others, "Fast BVH Construction on GPUs", 2009). Cells that share a code
 * get new codes within their own box, so a strongly graded mesh is split as well as an even one.
 */
import { type Bounds, centerOfBounds } from '../../data/bounds.ts';
import { readPoint } from '../../data/point-source.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { clearBox } from '../box.ts';
import { CellReader, type Geometry } from '../cell-reader.ts';
import { type Bvh, COUNT, fitBvh, LINK, NODE_WORDS } from './fit-bvh.ts';
import { frameOf, mortonCode, sortCodes } from './morton.ts';
import { type BuildSettings, DEEPEST_LEVEL } from './settings.ts';

const CELLS_PER_LEAF = 8;

const center = new Float64Array(3);

/** Writes to `center` the mean of a cell's points. */
function findCenter({ cursor, geometry }: CellReader, cell: number): void {
  const { ids, start, size } = cursor.moveTo(cell);
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = start; i < start + size; i++) {
    readPoint(geometry.points, ids[i], center, 0);
    x += center[0];
    y += center[1];
    z += center[2];
  }
  center[0] = x / size;
  center[1] = y / size;
  center[2] = z / size;
}

const encodeCells = defineKernel(
  'encodeCells',
  (args: { geometry: Geometry; frame: Float64Array; codes: Int32Array }, start, end) => {
    const { frame, codes } = args;
    const reader = new CellReader(args.geometry);
    for (let cell = start; cell < end; cell++) {
      findCenter(reader, cell);
      codes[cell] = mortonCode(frame, center);
    }
  },
);

/** Sorts a run of cells by new codes within their own box. False if they are all in one place. */
function encodeAgain(reader: CellReader, cells: Int32Array, codes: Int32Array): boolean {
  const box = new Float64Array(6);
  clearBox(box);
  for (const cell of cells) {
    findCenter(reader, cell);
    if (!Number.isFinite(center[0] + center[1] + center[2])) continue;
    for (let axis = 0; axis < 3; axis++) {
      box[2 * axis] = Math.min(box[2 * axis], center[axis]);
      box[2 * axis + 1] = Math.max(box[2 * axis + 1], center[axis]);
    }
  }
  const frame = frameOf(box);
  if (frame[3] === 0) return false;
  // Sorting a code above an id as one 64-bit number needs no comparison function.
  const pairs = new Int32Array(2 * cells.length);
  for (let i = 0; i < cells.length; i++) {
    findCenter(reader, cells[i]);
    pairs[2 * i] = cells[i];
    pairs[2 * i + 1] = mortonCode(frame, center);
  }
  new BigInt64Array(pairs.buffer).sort();
  for (let i = 0; i < cells.length; i++) {
    cells[i] = pairs[2 * i];
    codes[i] = pairs[2 * i + 1];
  }
  return codes[0] !== codes[codes.length - 1];
}

/** The first of some sorted codes, not all equal, that has their highest differing bit set. */
function findSplit(codes: Int32Array, start: number, end: number): number {
  const bit = 1 << (31 - Math.clz32(codes[start] ^ codes[end - 1]));
  let low = start;
  let high = end - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (codes[middle] & bit) high = middle;
    else low = middle + 1;
  }
  return low;
}

const linkNodes = defineKernel(
  'linkNodes',
  ({ links, nodes }: { links: Int32Array; nodes: Int32Array }, start, end) => {
    for (let node = start; node < end; node++) {
      nodes[NODE_WORDS * node + LINK] = links[2 * node];
      nodes[NODE_WORDS * node + COUNT] = links[2 * node + 1];
    }
  },
);

export function buildBvh(
  workspace: Workspace,
  geometry: Geometry,
  bounds: Bounds,
  settings: BuildSettings,
): Bvh {
  const { level: fixed = 'auto', maxLevel = DEEPEST_LEVEL, cellsPerNode } = settings;
  const leafSize = fixed === 'auto' ? (cellsPerNode ?? CELLS_PER_LEAF) : 1;
  const lastLevel = fixed === 'auto' ? maxLevel : Math.min(fixed, maxLevel);
  const { cellCount } = geometry;
  const codes = workspace.scratch(Int32Array, cellCount);
  workspace.run(encodeCells, { geometry, frame: frameOf(bounds), codes }, cellCount);
  const cells = sortCodes(workspace, codes, workspace.allocate(Int32Array, cellCount));

  const reader = new CellReader(geometry);
  // Only the part that is used is ever touched.
  const links = workspace.scratch(Int32Array, 4 * cellCount + 2);
  let nodeCount = 1;
  let level = 0;
  const split = (node: number, start: number, end: number, depth: number): void => {
    if (end - start <= leafSize || depth === lastLevel) {
      links[2 * node] = start;
      links[2 * node + 1] = end - start;
      level = Math.max(level, depth);
      return;
    }
    const differ =
      codes[start] !== codes[end - 1] ||
      encodeAgain(reader, cells.subarray(start, end), codes.subarray(start, end));
    const middle = differ ? findSplit(codes, start, end) : (start + end) >>> 1;
    const child = nodeCount;
    nodeCount += 2;
    links[2 * node] = child;
    links[2 * node + 1] = -1;
    split(child, start, middle, depth + 1);
    split(child + 1, middle, end, depth + 1);
  };
  split(0, 0, cellCount, 0);

  const nodes = workspace.allocate(Int32Array, NODE_WORDS * nodeCount);
  workspace.run(linkNodes, { links, nodes }, nodeCount);
  const cellBoxes =
    settings.cacheCellBounds === false ? undefined : workspace.allocate(Int32Array, cellCount);
  const origin = Float64Array.from(centerOfBounds(bounds));
  return fitBvh(workspace, geometry, { kind: 'bvh', level, origin, nodes, cells, cellBoxes });
}
