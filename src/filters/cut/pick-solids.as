// Does for a shard of tetrahedra or of hexahedra what pick-cells.ts and case-ids.ts do for any
// cells. This is AssemblyScript: see `npm run wasm`.

const UNDEFINED = 8;
const SPOILED = -1;
const IRREGULAR = -2;

/** The points' sides start at address 0, which spares the hottest loop an addition. */
@inline function sideAt(ids: usize, corner: usize): i32 {
  return load<u8>(load<usize>(ids + 4 * corner));
}

@inline function sidesOfFour(ids: usize, first: usize): i32 {
  return (
    sideAt(ids, first) | sideAt(ids, first + 1) |
    sideAt(ids, first + 2) | sideAt(ids, first + 3)
  );
}

/**
 * Lists the cells that are wanted, each as its place and in four more bits its sides, or-ed
 * together. Bit `s` of `wanted` stands for the sides `s`. Returns where the list ends.
 */
@inline function find(
  size: i32, ids: usize, place: i32, stop: i32, wanted: i32, found: usize,
): usize {
  for (let entry = place << 4; entry < stop << 4; entry += 16, ids += 4 * size) {
    const seen = sidesOfFour(ids, 0) | (size > 4 ? sidesOfFour(ids, 4) : 0);
    store<i32>(found, entry | seen);
    found += (wanted << 2 >> seen) & 4;
  }
  return found;
}

export function findWanted(
  size: i32, ids: usize, place: i32, stop: i32, wanted: i32, found: usize,
): usize {
  if (size == 4) return find(4, ids, place, stop, wanted, found);
  return find(8, ids, place, stop, wanted, found);
}

/** Compares each lane of `a` with each of `b`, apart from the one in its own place. */
@inline function matchTurned(a: v128, b: v128): v128 {
  const once = i32x4.eq(a, i32x4.shuffle(b, b, 1, 2, 3, 0));
  const twice = i32x4.eq(a, i32x4.shuffle(b, b, 2, 3, 0, 1));
  return v128.or(v128.or(once, twice), i32x4.eq(a, i32x4.shuffle(b, b, 3, 0, 1, 2)));
}

@inline function repeatsPoint(size: i32, ids: usize): bool {
  const low = v128.load(ids);
  if (size == 4) return v128.any_true(matchTurned(low, low));
  const high = v128.load(ids, 16);
  const within = v128.or(matchTurned(low, low), matchTurned(high, high));
  return v128.any_true(v128.or(within, v128.or(matchTurned(low, high), i32x4.eq(low, high))));
}

@inline function digitsOfFour(ids: usize, first: usize): i32 {
  return (
    27 * (sideAt(ids, first) >> 1) + 9 * (sideAt(ids, first + 1) >> 1) +
    3 * (sideAt(ids, first + 2) >> 1) + (sideAt(ids, first + 3) >> 1)
  );
}

// What `part` reads and writes. `cells` has the id of the cell at each place, less `firstCell`.
let cellsAt: usize;
let wholeCells: usize;
let cutCells: usize;
let caseIds: usize;
let cutIds: usize;
let wholeTotal: i32;
let cutTotal: i32;

export function begin(
  cells: usize, wholeAt: usize, cutAt: usize, caseIdsAt: usize, cutIdsAt: usize,
): void {
  cellsAt = cells;
  wholeCells = wholeAt;
  cutCells = cutAt;
  caseIds = caseIdsAt;
  cutIds = cutIdsAt;
  wholeTotal = cutTotal = 0;
}

export function wholeCount(): i32 {
  return wholeTotal;
}

export function cutCount(): i32 {
  return cutTotal;
}

/** Adds the cells that were found to the whole or the cut ones. `ids` are those of place 0. */
export function part(
  size: i32, firstCase: i32, firstCell: i32, ids: usize, found: usize, end: usize, whole: i32,
): void {
  let wholes = wholeTotal;
  let cuts = cutTotal;
  for (; found < end; found += 4) {
    const place = load<i32>(found) >> 4;
    const seen = load<i32>(found) & 15;
    const cell = firstCell + load<i32>(cellsAt + 4 * place);
    if ((whole >> seen) & 1) {
      store<i32>(wholeCells + 4 * wholes++, cell);
      continue;
    }
    const own = ids + 4 * size * place;
    let digits = digitsOfFour(own, 0);
    if (size > 4) digits = 81 * digits + digitsOfFour(own, 4);
    const caseId = seen & UNDEFINED ? SPOILED : firstCase + digits;
    store<i32>(caseIds + 4 * cuts, repeatsPoint(size, own) ? IRREGULAR : caseId);
    store<i32>(cutCells + 4 * cuts, cell);
    v128.store(cutIds + 4 * size * cuts, v128.load(own));
    v128.store(cutIds + 4 * size * cuts, v128.load(own, 16), 16);
    cuts++;
  }
  wholeTotal = wholes;
  cutTotal = cuts;
}
