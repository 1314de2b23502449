// Compares floats with a level, sixteen bytes at a time. This is AssemblyScript, which
// `npm run simd` compiles into classify-rows-binary.ts. A value is above if it is greater than `low`, and
// below if it is less than `high`: the floats of its own type that lie on either side of the level.

/** Two bits for doubles and four for singles: which of the values at `from` are above, or below. */
@inline function above<T>(from: usize, low: v128): i32 {
  const mask = v128.gt<T>(v128.load(from), low);
  return sizeof<T>() == 4 ? i32x4.bitmask(mask) : i64x2.bitmask(mask);
}

@inline function below<T>(from: usize, high: v128): i32 {
  const mask = v128.lt<T>(v128.load(from), high);
  return sizeof<T>() == 4 ? i32x4.bitmask(mask) : i64x2.bitmask(mask);
}

/** Writes a bit for each value that is above. Returns whether every value is on one side. */
function classifyRows<T>(
  from: usize, rowCount: i32, rowLength: i32, to: usize, wordsPerRow: i32, low: T, high: T,
): bool {
  const lanes = 16 / <i32>sizeof<T>();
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
        ups |= above<T>(at, lows) << bit;
        downs |= below<T>(at, highs) << bit;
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
