// Writes the pieces of cut cells from the records of packed-cases.ts, and numbers the edges that
// they cut. This is AssemblyScript: see `npm run wasm`.

/** The bytes of a record's header. */
const CORNERS = 0;
const EDGES = 1;
const IDS = 2;
const CELLS = 3;

let records: usize;
/** Open addressing, with more entries than edges. An entry is the address of an edge's key, or 0. */
let table: usize;
let tableBits: i32;
/** The two ends of each edge, in the order that they were met. */
let keys: usize;
let keysEnd: usize;
/** The id of the first edge's point. */
let firstId: i32;

export function begin(
  recordsAt: usize, tableAt: usize, bits: i32, keysAt: usize, first: i32,
): void {
  records = recordsAt;
  table = tableAt;
  tableBits = bits;
  keys = keysEnd = keysAt;
  firstId = first;
  memory.fill(table, 0, 4 << bits);
}

export function edgeCount(): i32 {
  return <i32>(keysEnd - keys) >> 3;
}

/** A table of up to this size stays in the processor's cache. */
const CACHED_BITS = 17;
const MIX: u64 = 0x9e3779b97f4a7c15;

@inline function homeOf(key: u64, bits: i32): u32 {
  return <u32>((key * MIX) >> (64 - bits));
}

/** The address of an edge's key. That is `end` if the edge is new, and the caller then moves on. */
@inline function findEdge(entries: usize, bits: i32, end: usize, key: u64): usize {
  // Written beforehand, a new key is found like an old one, without a branch to mispredict.
  store<u64>(end, key);
  for (let place = homeOf(key, bits); ; place = (place + 1) & ((1 << bits) - 1)) {
    const entry = load<usize>(entries + 4 * place);
    const found = select<usize>(entry, end, entry);
    if (load<u64>(found) != key) continue;
    store<usize>(entries + 4 * place, found);
    return found;
  }
}

/** The id of the point on an edge, for the cells that have no record. */
export function pointOn(a: u32, b: u32): i32 {
  const found = findEdge(table, tableBits, keysEnd, <u64>a | (<u64>b << 32));
  if (found == keysEnd) keysEnd += 8;
  return firstId + (<i32>(found - keys) >> 3);
}

// A batch is a list of cells, from `place` up to `stop`, each given as the place of its record.
// Beside it are lists of their point ids, `size` to a cell. Loops take several items at a time, which
// spares them mispredicted ends. What they write past the end of one cell, the next overwrites.

/** Lists the key of each edge that each cell cuts, and returns where the list ends. */
export function listEdges(place: usize, stop: usize, size: usize, ids: usize, to: usize): usize {
  for (const base = records; place < stop; place += 4, ids += 4 * size) {
    const header = base + 4 * load<usize>(place);
    const next = to + 8 * load<u8>(header, EDGES);
    for (let read = header + 4 * load<u8>(header, CORNERS); to < next; read += 16, to += 32) {
      store<u64>(to, keyOf(ids, load<u8>(read, 4), load<u8>(read, 5)));
      store<u64>(to, keyOf(ids, load<u8>(read, 8), load<u8>(read, 9)), 8);
      store<u64>(to, keyOf(ids, load<u8>(read, 12), load<u8>(read, 13)), 16);
      store<u64>(to, keyOf(ids, load<u8>(read, 16), load<u8>(read, 17)), 24);
    }
    to = next;
  }
  return to;
}

@inline function keyOf(ids: usize, a: usize, b: usize): u64 {
  return <u64>load<u32>(ids + 4 * a) | (<u64>load<u32>(ids + 4 * b) << 32);
}

/** Writes the id of the point on each listed edge. */
export function findPoints(start: usize, stop: usize, to: usize): void {
  const entries = table, bits = tableBits, base = firstId - (<i32>keys >> 3);
  // Pulls the entries into the processor's cache, with many loads in flight at once.
  let sum = 0;
  for (let at = start; at < stop && bits > CACHED_BITS; at += 8) {
    sum |= load<i32>(entries + 4 * homeOf(load<u64>(at), bits));
  }
  store<i32>(to, sum);
  let end = keysEnd;
  for (let at = start; at < stop; at += 8, to += 4) {
    const found = findEdge(entries, bits, end, load<u64>(at));
    end += <usize>(found == end) << 3;
    store<i32>(to, base + (<i32>found >> 3));
  }
  keysEnd = end;
}

/** The id of the next centre, where its members go, and where the size of its list goes. */
let center: i32;
let members: usize;
let memberCounts: usize;

export function aimCenters(firstCenter: i32, membersAt: usize, countsAt: usize): void {
  center = firstCenter;
  members = membersAt;
  memberCounts = countsAt;
}

export function nextCenter(): i32 {
  return center;
}

@inline function writeCenter(header: usize, slots: usize): void {
  const count = load<usize>(header - 4);
  for (let read = header - 4 - 4 * count; read < header - 4; read += 4, members += 4) {
    store<i32>(members, load<i32>(slots + 4 * load<usize>(read)));
  }
  store<usize>(memberCounts, count);
  memberCounts += 4;
  store<i32>(slots, center++);
}

/**
 * Writes the connectivity. `kept` has the output's id for each point of the cells. A cell's centre
 * and kept corners are put before its `points` on edges, so there must be room before the first.
 */
export function writeIds(
  place: usize, stop: usize, size: usize, kept: usize, points: usize, to: usize,
): void {
  for (const base = records; place < stop; place += 4, kept += 4 * size) {
    const header = base + 4 * load<usize>(place);
    const slots = points - 4 * load<u8>(header, CORNERS) - 4;
    let read = header;
    for (let slot = slots + 4; slot < points; read += 4, slot += 4) {
      store<i32>(slot, load<i32>(kept + 4 * load<u8>(read, 4)));
    }
    if (load<usize>(header - 4) > 0) writeCenter(header, slots);
    read += 4 * load<u8>(header, EDGES);
    points += 4 * load<u8>(header, EDGES);
    const next = to + 4 * load<u8>(header, IDS);
    for (; to < next; read += 24, to += 24) {
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 4)));
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 8)), 4);
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 12)), 8);
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 16)), 12);
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 20)), 16);
      store<i32>(to, load<i32>(slots + 4 * load<u8>(read, 24)), 20);
    }
    to = next;
  }
}

/** The other columns, for pieces whose ids start at `offset`. Returns the number of pieces. */
export function writeKinds(
  place: usize, stop: usize, cells: usize, offset: i32, types: usize, ends: usize, sources: usize,
): i32 {
  let count = 0;
  for (const base = records; place < stop; place += 4, cells += 4) {
    const header = base + 4 * load<usize>(place);
    const slotCount = <i32>load<u8>(header, CORNERS) + load<u8>(header, EDGES);
    let read = header + 4 * (slotCount + load<u8>(header, IDS));
    const next = count + load<u8>(header, CELLS);
    for (let end = offset; count < next; count += 2, read += 8) {
      store<u8>(types + count, load<u8>(read, 4));
      store<u8>(types + count, load<u8>(read, 8), 1);
      store<i32>(ends + 4 * count, (end += load<u8>(read, 5)));
      store<i32>(ends + 4 * count, (end += load<u8>(read, 9)), 4);
      store<i32>(sources + 4 * count, load<i32>(cells));
      store<i32>(sources + 4 * count, load<i32>(cells), 4);
    }
    count = next;
    offset += load<u8>(header, IDS);
  }
  return count;
}
