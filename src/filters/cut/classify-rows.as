// Compares floats with a level, many at a time. This is AssemblyScript: see `npm run wasm`.
// A value is above if it is greater than `low`, and below if it is less than `high`: the floats of
// its own type that lie on either side of the level.

/** A bit for each of sixteen singles that is greater than `level`, or else less. */
@inline function compareSixteen(from: usize, level: v128, isGreater: bool): i32 {
  const first = i16x8.narrow_i32x4_s(
    compareFour(from, level, isGreater), compareFour(from + 16, level, isGreater));
  const second = i16x8.narrow_i32x4_s(
    compareFour(from + 32, level, isGreater), compareFour(from + 48, level, isGreater));
  return i8x16.bitmask(i8x16.narrow_i16x8_s(first, second));
}

@inline function compareFour(from: usize, level: v128, isGreater: bool): v128 {
  return isGreater ? f32x4.gt(v128.load(from), level) : f32x4.lt(v128.load(from), level);
}

/** Writes a bit for each value that is above. Returns whether every value is on one side. */
function classifyRows<T>(
  from: usize, rowCount: i32, rowLength: i32, to: usize, wordsPerRow: i32, low: T, high: T,
): bool {
  const lanes = sizeof<T>() == 4 ? 16 : 2;
  const lows = v128.splat<T>(low);
  const highs = v128.splat<T>(high);
  let undecided = 0;
  for (let row = 0; row < rowCount; row++) {
    for (let word = 0; word < wordsPerRow; word++, to += 4) {
      const rest = min(rowLength - 32 * word, 32);
      let ups = 0;
      let downs = 0;
      for (let bit = 0; bit < rest; bit += lanes) {
        const at = from + (32 * word + bit) * sizeof<T>();
        if (sizeof<T>() == 4) {
          ups |= compareSixteen(at, lows, true) << bit;
          downs |= compareSixteen(at, highs, false) << bit;
        } else {
          ups |= i64x2.bitmask(f64x2.gt(v128.load(at), lows)) << bit;
          downs |= i64x2.bitmask(f64x2.lt(v128.load(at), highs)) << bit;
        }
      }
      // The last vector of a row may reach into the next.
      const inRow = rest == 32 ? -1 : ~(-1 << max(rest, 0));
      undecided |= ~(ups | downs) & inRow;
      store<i32>(to, ups & inRow);
    }
    from += rowLength * sizeof<T>();
  }
  return undecided == 0;
}

export function classifySingles(
  from: usize, rowCount: i32, rowLength: i32, to: usize, wordsPerRow: i32, low: f32, high: f32,
): bool {
  return classifyRows<f32>(from, rowCount, rowLength, to, wordsPerRow, low, high);
}

export function classifyDoubles(
  from: usize, rowCount: i32, rowLength: i32, to: usize, wordsPerRow: i32, low: f64, high: f64,
): bool {
  return classifyRows<f64>(from, rowCount, rowLength, to, wordsPerRow, low, high);
}
