// Does for cells that lie within their points what `binCells` in build-bins.ts does for any. This is
// AssemblyScript: see `npm run wasm`. The points' steps along x, y and z start at address 0.

const STEP_BITS = 4;
const LAST_PLAIN_TYPE = 16;

/** The first three lanes, as in packed-box.ts. */
@inline function packSteps(lanes: v128): i32 {
  return i32x4.extract_lane(lanes, 0) | (i32x4.extract_lane(lanes, 1) << 10) | (i32x4.extract_lane(lanes, 2) << 20);
}

/** `ids` is where id 0 would be. Returns the number of cells that it left out, with the key -1. */
export function binCells(
  count: i32, types: usize, offsets: usize, ids: usize, tiers: usize, keys: usize, values: usize,
): i32 {
  let left = 0;
  for (let cell = 0; cell < count; cell++, offsets += 4) {
    let low = i32x4.splat(i32.MAX_VALUE);
    let high = i32x4.splat(-1);
    for (let at = ids + 4 * load<usize>(offsets), end = ids + 4 * load<usize>(offsets, 4); at != end; at += 4) {
      const steps = v128.load(12 * load<usize>(at));
      low = i32x4.min_s(low, steps);
      high = i32x4.max_s(high, steps);
    }
    const type = <i32>load<u8>(types + cell);
    if (type == 0 || type > LAST_PLAIN_TYPE || i32x4.bitmask(v128.or(low, high)) & 7) {
      store<i32>(keys + 4 * cell, -1);
      left++;
      continue;
    }
    // The finest tier in which the cell reaches no further than the next bin.
    const within = i32x4.splat((1 << STEP_BITS) - 1);
    let tier = tiers;
    let reach = i32x4.sub(high, v128.andnot(low, within));
    while (i32x4.bitmask(i32x4.gt_s(reach, i32x4.splat((2 << STEP_BITS) - 1))) & 7) {
      tier += 16;
      low = i32x4.shr_s(low, 1);
      high = i32x4.shr_s(high, 1);
      reach = i32x4.sub(high, v128.andnot(low, within));
    }
    const bin = i32x4.shr_s(low, STEP_BITS);
    const row = i32x4.extract_lane(bin, 1) + load<i32>(tier, 4) * i32x4.extract_lane(bin, 2);
    store<i32>(keys + 4 * cell, load<i32>(tier, 12) + i32x4.extract_lane(bin, 0) + load<i32>(tier) * row);
    store<i32>(values + 4 * cell, packSteps(v128.or(v128.and(low, within), i32x4.shl(reach, 5))));
  }
  return left;
}
