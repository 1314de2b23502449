// The loops of grid-contour.ts over rows of bits. This is AssemblyScript: see `npm run wasm`.

/** Cells taken at once. With one more point, their bits fit in 64 that start on a byte. */
const STEP = 56;
/** The layout of voxel-cases.ts. */
const CASE_ROOM = 16;
const TRIANGLE_COUNT = 15;

let nx: i32;
let ny: i32;
let nz: i32;
let rowBytes: usize;
let cases: usize;
/** Where row 0 would be, if the windows that hold a shard's rows and those a layer up reached it. */
let near: usize;
let far: usize;

export function begin(
  x: i32, y: i32, z: i32, bytes: usize, casesAt: usize, start: i32, nearAt: usize, farAt: usize,
): void {
  nx = x;
  ny = y;
  nz = z;
  rowBytes = bytes;
  cases = casesAt;
  near = nearAt - start * bytes;
  far = farAt - start * bytes;
}

/** The bits of a step that stand for one of the next `count` items. */
@inline function maskOf(count: i32): u64 {
  return (<u64>1 << min(count, STEP)) - 1;
}

@inline function hasNextJ(row: i32): bool {
  return row % ny < ny - 1;
}

@inline function hasNextK(row: i32): bool {
  return row < ny * (nz - 1);
}

/** A bit for each cell between four rows of points that has corners on both sides. */
@inline function mixedCells(a: u64, b: u64, c: u64, d: u64): u64 {
  const any = a | b | c | d;
  const all = a & b & c & d;
  return (any | (any >> 1)) ^ (all & (all >> 1));
}

@inline function caseAt(a: u64, b: u64, c: u64, d: u64, i: u64): i32 {
  return <i32>(((a >> i) & 3) | (((b >> i) & 3) << 2) | (((c >> i) & 3) << 4) | (((d >> i) & 3) << 6));
}

/** Lists each cell of a row that the level crosses, as its index and in eight more bits its case. */
@inline function listCrossed(row: i32, to: usize): usize {
  if (!hasNextJ(row) || !hasNextK(row)) return to;
  const next = rowBytes;
  let low = near + row * next, high = far + row * next;
  for (let i = 0, count = nx - 1; i < count; i += STEP, low += STEP / 8, high += STEP / 8) {
    const a = load<u64>(low), b = load<u64>(low + next);
    const c = load<u64>(high), d = load<u64>(high + next);
    for (let bits = mixedCells(a, b, c, d) & maskOf(count - i); bits != 0; bits &= bits - 1, to += 4) {
      store<i32>(to, ((i + <i32>ctz(bits)) << 8) | caseAt(a, b, c, d, ctz(bits)));
    }
  }
  return to;
}

/** A bit for each edge along an axis that starts at one of a step's points and crosses the level. */
@inline function crossingsOf(row: i32, i: i32, axis: i32): u64 {
  const at = row * rowBytes + (i >> 3);
  const own = load<u64>(near + at);
  if (axis == 0) return (own ^ (own >> 1)) & maskOf(nx - 1 - i);
  return (own ^ load<u64>(axis == 1 ? near + at + rowBytes : far + at)) & maskOf(nx - i);
}

/**
 * Counts each row's crossings along i, j and k, and its triangles. Returns 0, or else the first case
 * that is missing from the table, at which it has stopped.
 */
export function countRows(start: i32, end: i32, list: usize, crossings: usize, triangles: usize): i32 {
  for (let row = start; row < end; row++, crossings += 12, triangles += 4) {
    let alongI = 0, alongJ = 0, alongK = 0;
    for (let i = 0; i < nx; i += STEP) {
      alongI += <i32>popcnt(crossingsOf(row, i, 0));
      alongJ += <i32>popcnt(crossingsOf(row, i, 1));
      alongK += <i32>popcnt(crossingsOf(row, i, 2));
    }
    store<i32>(crossings, alongI);
    store<i32>(crossings, hasNextJ(row) ? alongJ : 0, 4);
    store<i32>(crossings, hasNextK(row) ? alongK : 0, 8);
    let total = 0;
    for (let at = list, stop = listCrossed(row, list); at < stop; at += 4) {
      const count = load<u8>(cases + CASE_ROOM * load<u8>(at), TRIANGLE_COUNT);
      if (count == 0) return load<u8>(at);
      total += count;
    }
    store<i32>(triangles, total);
  }
  return 0;
}

@inline function writeAlong(row: i32, axis: i32, stride: i32, to: usize): usize {
  for (let i = 0; i < nx; i += STEP) {
    const first = row * nx + i;
    for (let bits = crossingsOf(row, i, axis); bits != 0; bits &= bits - 1, to += 8) {
      store<i32>(to, first + <i32>ctz(bits));
      store<i32>(to, first + <i32>ctz(bits) + stride, 4);
    }
  }
  return to;
}

/** Writes the two points of each edge that is crossed. */
export function writeEdges(start: i32, end: i32, to: usize): void {
  for (let row = start; row < end; row++) {
    to = writeAlong(row, 0, 1, to);
    if (hasNextJ(row)) to = writeAlong(row, 1, nx, to);
    if (hasNextK(row)) to = writeAlong(row, 2, nx * ny, to);
  }
}

/** Adds one to each lane whose bit is set. */
@inline function advance(points: v128, flags: i32, bits: v128): v128 {
  return i32x4.sub(points, i32x4.eq(v128.and(i32x4.splat(flags), bits), bits));
}

/**
 * `below` and `above` say where the points of each row's three axes start, from the row `start` on
 * and a layer up from it. Returns what `countRows` does.
 */
export function writeTriangles(
  start: i32, end: i32, list: usize, below: usize, above: usize, slots: usize, ids: usize, sources: usize,
): i32 {
  const table = cases;
  for (let row = start; row < end; row++, below += 12, above += 12) {
    const firstCell = (nx - 1) * (row - row / ny);
    // The next point on each line of edges round this row of cells. Only a crossed cell has any.
    let along = i32x4(load<i32>(below), load<i32>(below, 12), load<i32>(above), load<i32>(above, 12));
    let across = i32x4(load<i32>(below, 4), load<i32>(above, 4), load<i32>(below, 8), load<i32>(below, 20));
    for (let at = list, stop = listCrossed(row, list); at < stop; at += 4) {
      const corners = <i32>load<u8>(at);
      v128.store(slots, along);
      v128.store(slots, across, 16);
      along = advance(along, corners ^ (corners >> 1), i32x4(1, 4, 16, 64));
      const flags = ((corners ^ (corners >> 2)) & 0xff) | ((corners ^ (corners >> 4)) << 8);
      across = advance(across, flags, i32x4(1, 16, 256, 1024));
      v128.store(slots, across, 32);

      let read = table + CASE_ROOM * corners;
      const count = <usize>load<u8>(read, TRIANGLE_COUNT);
      if (count == 0) return corners;
      // More than the cell has, which spares most cells a loop. The next one overwrites the rest.
      const source = firstCell + (load<i32>(at) >> 8);
      v128.store(sources, i32x4.splat(source));
      store<i32>(sources, source, 16);
      sources += 4 * count;
      const next = ids + 12 * count;
      for (; ids < next; read += 9, ids += 36) {
        writeTriangle(ids, slots, read);
        writeTriangle(ids + 12, slots, read + 3);
        writeTriangle(ids + 24, slots, read + 6);
      }
      ids = next;
    }
  }
  return 0;
}

@inline function writeTriangle(ids: usize, slots: usize, read: usize): void {
  store<i32>(ids, load<i32>(slots + 4 * load<u8>(read)));
  store<i32>(ids, load<i32>(slots + 4 * load<u8>(read, 1)), 4);
  store<i32>(ids, load<i32>(slots + 4 * load<u8>(read, 2)), 8);
}

/** Where the ids of each triangle from `first` up to `stop` end. */
export function writeEnds(first: i32, stop: i32, to: usize): void {
  let ends = i32x4.add(i32x4.splat(3 * first), i32x4(3, 6, 9, 12));
  for (; first < stop; first += 4, to += 16, ends = i32x4.add(ends, i32x4.splat(12))) {
    v128.store(to, ends);
  }
}
