// Adds the faces of tetrahedra and hexahedra to the sums of boundary-points.ts, which start at address
// 0. This is AssemblyScript: see `npm run wasm`. Each lane is a corner, or a face.

const TETRA = 10;
const HEXAHEDRON = 12;

@inline function fold(lanes: v128, bits: i32): v128 {
  return v128.xor(lanes, i32x4.shr_u(lanes, bits));
}

@inline function scramble(ids: v128): v128 {
  const once = i32x4.mul(i32x4.add(ids, i32x4.splat(1)), i32x4.splat(0x9e3779b1));
  return fold(i32x4.mul(fold(once, 15), i32x4.splat(0x85ebca6b)), 13);
}

@inline function secondLane(first: v128): v128 {
  return i32x4.mul(fold(first, 15), i32x4.splat(0xc2b2ae35));
}

@inline function next(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 1, 2, 3, 0);
}

@inline function opposite(lanes: v128): v128 {
  return i32x4.shuffle(lanes, lanes, 2, 3, 0, 1);
}

@inline function sumOfAll(lanes: v128): v128 {
  const pairs = i32x4.add(lanes, next(lanes));
  return i32x4.add(pairs, opposite(pairs));
}

/** For each lane, the xor of the three others. */
@inline function others(lanes: v128): v128 {
  return v128.xor(next(v128.xor(lanes, next(lanes))), opposite(next(lanes)));
}

/** For each corner of a ring, the xor of the side that starts at it and the one that ends there. */
@inline function beside(sides: v128): v128 {
  return v128.xor(sides, i32x4.shuffle(sides, sides, 3, 0, 1, 2));
}

@inline function addTo(id: usize, hash: u64): void {
  store<u64>(8 * id, load<u64>(8 * id) ^ hash);
}

@inline function addCorners(ids: usize, first: v128, second: v128): void {
  const low = i32x4.shuffle(first, second, 0, 4, 1, 5), high = i32x4.shuffle(first, second, 2, 6, 3, 7);
  addTo(load<usize>(ids), i64x2.extract_lane(low, 0));
  addTo(load<usize>(ids, 4), i64x2.extract_lane(low, 1));
  addTo(load<usize>(ids, 8), i64x2.extract_lane(high, 0));
  addTo(load<usize>(ids, 12), i64x2.extract_lane(high, 1));
}

/** `ids` is where id 0 would be. Goes on from `cell` up to one of another kind, and returns that. */
export function addFaces(cell: i32, count: i32, types: usize, offsets: usize, ids: usize): i32 {
  for (; cell < count; cell++) {
    const own = ids + 4 * load<usize>(offsets + 4 * cell);
    const lower = v128.load(own), upper = v128.load(own, 16);
    if (load<u8>(types + cell) == TETRA) {
      // Each face is in the lane of the corner that it lacks.
      const faces = i32x4.sub(sumOfAll(scramble(lower)), scramble(lower));
      addCorners(own, others(faces), others(secondLane(faces)));
      continue;
    }
    const repeats = v128.or(i32x4.eq(lower, next(lower)), i32x4.eq(upper, next(upper)));
    if (load<u8>(types + cell) != HEXAHEDRON || v128.any_true(v128.or(repeats, i32x4.eq(lower, upper)))) break;
    const edges = i32x4.add(scramble(lower), scramble(upper));
    const sides = i32x4.add(edges, next(edges));
    const first = beside(sides), second = beside(secondLane(sides));
    const bottom = sumOfAll(scramble(lower)), top = sumOfAll(scramble(upper));
    addCorners(own, v128.xor(first, bottom), v128.xor(second, secondLane(bottom)));
    addCorners(own + 16, v128.xor(first, top), v128.xor(second, secondLane(top)));
  }
  return cell;
}
