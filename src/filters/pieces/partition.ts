/** Recursive coordinate bisection (Berger and Bokhari, 1987), down the one branch that is needed. */
import { CellCursor, cellSourceOf } from '../../data/cell-source.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';

/** Where an item lies, seen from one piece. `Foreign` belongs to no piece of this dataset. */
export const Side = { Earlier: 0, Own: 1, Later: 2, Foreign: 3 } as const;

/** Three coordinates for each cell: the mean of its points. */
export function centersOf(mesh: PolyData | UnstructuredGrid): Float64Array {
  const { points, cellCount } = mesh;
  const cursor = new CellCursor(cellSourceOf(mesh));
  const centers = new Float64Array(3 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const { ids, start, size } = cursor.moveTo(cell);
    for (let k = start; k < start + size; k++) {
      for (let a = 0; a < 3; a++) centers[3 * cell + a] += points[3 * ids[k] + a] / size;
    }
  }
  return centers;
}

/**
 * Gives each item that is not `Foreign` its side. The pieces are compact, and equal in size.
 * @param cuts Stops after so many, and calls `Own` all that is then left on the piece's side.
 */
export function partition(
  centers: ArrayLike<number>,
  sides: Uint8Array,
  piece: number,
  pieces: number,
  cuts = Infinity,
): void {
  let items = new Int32Array(sides.length);
  let count = 0;
  for (let id = 0; id < sides.length; id++) if (sides[id] !== Side.Foreign) items[count++] = id;
  items = items.subarray(0, count);
  const keys = new Float64Array(count);
  for (let first = 0, left = pieces, cut = 0; left > 1 && cut < cuts; cut++) {
    const lower = left >> 1;
    const split = Math.round((items.length * lower) / left);
    const axis = longestAxis(centers, items);
    for (let i = 0; i < items.length; i++) keys[i] = centers[3 * items[i] + axis] || 0;
    select(keys, items, split);
    if (piece < first + lower) {
      for (const id of items.subarray(split)) sides[id] = Side.Later;
      [items, left] = [items.subarray(0, split), lower];
    } else {
      for (const id of items.subarray(0, split)) sides[id] = Side.Earlier;
      [items, first, left] = [items.subarray(split), first + lower, left - lower];
    }
  }
  for (const id of items) sides[id] = Side.Own;
}

function longestAxis(centers: ArrayLike<number>, items: Int32Array): number {
  const lengths = [0, 1, 2].map((axis) => {
    let [min, max] = [Infinity, -Infinity];
    for (let i = 0; i < items.length; i++) {
      const value = centers[3 * items[i] + axis];
      if (value < min) min = value;
      if (value > max) max = value;
    }
    return max - min || 0;
  });
  return lengths.indexOf(Math.max(...lengths));
}

/** Hoare's selection: moves the items with the `count` least keys to the front. Ids break ties. */
function select(keys: Float64Array, items: Int32Array, count: number): void {
  for (let low = 0, high = items.length - 1; low < high && count <= high; ) {
    const middle = (low + high) >>> 1;
    const key = keys[middle];
    const id = items[middle];
    let [i, j] = [low, high];
    while (i <= j) {
      while (keys[i] < key || (keys[i] === key && items[i] < id)) i++;
      while (keys[j] > key || (keys[j] === key && items[j] > id)) j--;
      if (i > j) break;
      const heldKey = keys[i];
      const heldItem = items[i];
      keys[i] = keys[j];
      items[i++] = items[j];
      keys[j] = heldKey;
      items[j--] = heldItem;
    }
    if (count <= j) high = j;
    else if (count >= i) low = i;
    else return;
  }
}
