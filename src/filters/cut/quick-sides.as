// Finds the side of each point that is clearly above or below a level, a vector at a time, and
// lists the others for find-sides.ts to settle. This is AssemblyScript: see `npm run wasm`.

const BELOW = 1;
const ABOVE = 2;

// A byte for each point goes to `sides`, and the index of each doubtful one to `doubts`. The
// exported loops return the number of those.
let sides: usize;
let doubts: usize;

export function aim(sidesAt: usize, doubtsAt: usize): void {
  sides = sidesAt;
  doubts = doubtsAt;
}

/** Adds to a list the indices below `count` that `bits` stands for, and returns its new length. */
@inline function listBits(list: usize, length: i32, bits: i32, first: i32, count: i32): i32 {
  for (; bits != 0 && first + ctz(bits) < count; bits &= bits - 1) {
    store<i32>(list + 4 * length++, first + ctz(bits));
  }
  return length;
}

@inline function maskOf<T>(lanes: v128): i32 {
  return sizeof<T>() == 4 ? i32x4.bitmask(lanes) : i64x2.bitmask(lanes);
}

/** Moves each of four bits to a byte of its own. */
@inline function spread(bits: i32): i32 {
  return (bits * 0x00204081) & 0x01010101;
}

/** Writes the sides of one vector of points, and returns a bit for each doubtful one. */
@inline function compare<T>(to: usize, heights: v128, lows: v128, highs: v128): i32 {
  const above = maskOf<T>(v128.gt<T>(heights, highs));
  const below = maskOf<T>(v128.lt<T>(heights, lows));
  store<i32>(to, ABOVE * spread(above) + BELOW * spread(below));
  return (above | below) ^ (sizeof<T>() == 4 ? 15 : 3);
}

/** Rounding to a single keeps the order of numbers, so only a value that equals it is in doubt. */
@inline function byValue<T>(from: usize, count: i32, value: T): i32 {
  const to = sides;
  const level = v128.splat<T>(value);
  let length = 0;
  for (let i = 0; i < count; i += 16 / <i32>sizeof<T>()) {
    const bits = compare<T>(to + i, v128.load(from + i * sizeof<T>()), level, level);
    if (bits != 0) length = listBits(doubts, length, bits, i, count);
  }
  return length;
}

export function singlesByValue(from: usize, count: i32, value: f32): i32 {
  return byValue<f32>(from, count, value);
}

export function doublesByValue(from: usize, count: i32, value: f64): i32 {
  return byValue<f64>(from, count, value);
}

/** Takes the heights as `n · p - offset`, which is right to within `doubt · (|x| + |y| + |z| + size)`. */
@inline function byPlane<T>(
  from: usize, count: i32, nx: T, ny: T, nz: T, offset: T, size: T, doubt: T,
): i32 {
  const to = sides;
  let length = 0;
  for (let i = 0; i < count; i += 16 / <i32>sizeof<T>(), from += 48) {
    let x: v128, y: v128, z: v128;
    if (sizeof<T>() == 4) {
      const a = v128.load(from), b = v128.load(from, 12);
      const c = v128.load(from, 24), d = v128.load(from, 36);
      const ab = f32x4.shuffle(a, b, 0, 4, 1, 5), cd = f32x4.shuffle(c, d, 0, 4, 1, 5);
      x = f64x2.shuffle(ab, cd, 0, 2);
      y = f64x2.shuffle(ab, cd, 1, 3);
      z = f64x2.shuffle(f32x4.shuffle(a, b, 2, 6, 3, 7), f32x4.shuffle(c, d, 2, 6, 3, 7), 0, 2);
    } else {
      x = f64x2.shuffle(v128.load(from), v128.load(from, 24), 0, 2);
      y = f64x2.shuffle(v128.load(from), v128.load(from, 24), 1, 3);
      z = f64x2.shuffle(v128.load(from, 16), v128.load(from, 40), 0, 2);
    }
    const heights = sum<T>(times<T>(x, nx), times<T>(y, ny), times<T>(z, nz), -offset);
    const margin = times<T>(sum<T>(v128.abs<T>(x), v128.abs<T>(y), v128.abs<T>(z), size), doubt);
    const bits = compare<T>(to + i, heights, v128.neg<T>(margin), margin);
    if (bits != 0) length = listBits(doubts, length, bits, i, count);
  }
  return length;
}

@inline function times<T>(lanes: v128, factor: T): v128 {
  return v128.mul<T>(lanes, v128.splat<T>(factor));
}

@inline function sum<T>(a: v128, b: v128, c: v128, last: T): v128 {
  return v128.add<T>(v128.add<T>(a, b), v128.add<T>(c, v128.splat<T>(last)));
}

export function singlesByPlane(
  from: usize, count: i32, nx: f32, ny: f32, nz: f32, offset: f32, size: f32, doubt: f32,
): i32 {
  return byPlane<f32>(from, count, nx, ny, nz, offset, size, doubt);
}

export function doublesByPlane(
  from: usize, count: i32, nx: f64, ny: f64, nz: f64, offset: f64, size: f64, doubt: f64,
): i32 {
  return byPlane<f64>(from, count, nx, ny, nz, offset, size, doubt);
}

/** For points whose slabs are known. Those in the slabs from `first` to `last` are in doubt. */
export function bySlab(from: usize, count: i32, first: u8, last: u8): i32 {
  const to = sides;
  let length = 0;
  for (let i = 0; i < count; i += 16) {
    const slabs = v128.load(from + i);
    const above = i8x16.gt_u(slabs, i8x16.splat(last));
    const below = i8x16.lt_u(slabs, i8x16.splat(first));
    const ups = v128.and(above, i8x16.splat(<i8>ABOVE));
    v128.store(to + i, v128.or(ups, v128.and(below, i8x16.splat(<i8>BELOW))));
    const bits = i8x16.bitmask(v128.or(above, below)) ^ 0xffff;
    if (bits != 0) length = listBits(doubts, length, bits, i, count);
  }
  return length;
}

/** Lists the cells that reach into the slabs from `first` to `last`, and writes no sides. */
export function findNear(lows: usize, highs: usize, count: i32, first: u8, last: u8): i32 {
  let length = 0;
  for (let i = 0; i < count; i += 16) {
    const fromBelow = i8x16.le_u(v128.load(lows + i), i8x16.splat(last));
    const bits = i8x16.bitmask(v128.and(fromBelow, i8x16.ge_u(v128.load(highs + i), i8x16.splat(first))));
    if (bits != 0) length = listBits(doubts, length, bits, i, count);
  }
  return length;
}
