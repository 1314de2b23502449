// Does for a leaf of plain cells what `fitLeaves` in fit-bvh.ts does for any. This is AssemblyScript:
// see `npm run wasm`. The points start at address 0. A pair of vectors holds x and y, and z twice.

const LAST_STEP: f64 = 31;
const OUTWARDS: f64 = 1.1920928955078125e-7;
const LEAST_FLOAT: f64 = 1.1754943508222875e-38;

@inline function readXy(isSingle: bool, id: usize): v128 {
  return isSingle ? f64x2.promote_low_f32x4(v128.load64_zero(12 * id)) : v128.load(24 * id);
}

@inline function readZ(isSingle: bool, id: usize): v128 {
  return f64x2.splat(isSingle ? <f64>load<f32>(12 * id, 8) : load<f64>(24 * id, 16));
}

/** Moves two sides out by a margin, and rounds them to singles. */
@inline function widen(sides: v128, sign: f64): v128 {
  const margin = f64x2.add(f64x2.mul(f64x2.abs(sides), f64x2.splat(OUTWARDS)), f64x2.splat(LEAST_FLOAT));
  return f32x4.demote_f64x2_zero(f64x2.add(sides, f64x2.mul(margin, f64x2.splat(sign))));
}

/** The steps of two coordinates within the leaf, in the first two lanes. NaN gives 0. */
@inline function stepsOf(values: v128, start: v128, scale: v128): v128 {
  const steps = f64x2.mul(f64x2.sub(values, start), scale);
  return i32x4.trunc_sat_f64x2_s_zero(f64x2.pmin(f64x2.pmax(f64x2.splat(0), steps), f64x2.splat(LAST_STEP)));
}

/**
 * Each of the cells at `read` is its size and then its point ids. Writes the leaf's box as six singles,
 * and after it each cell's packed box. Gives false instead if a coordinate is not finite.
 */
export function fitLeaf(
  isSingle: bool, origin: usize, count: i32, read: usize, held: usize, out: usize,
): bool {
  const originXy = v128.load(origin), originZ = v128.load64_splat(origin, 16);
  const far = f64x2.splat(Infinity);
  let leastXy = far, mostXy = f64x2.neg(far), leastZ = far, mostZ = f64x2.neg(far);
  let sum = f64x2.splat(0);
  for (let cell = 0; cell < count; cell++) {
    let lowXy = far, highXy = f64x2.neg(far), lowZ = far, highZ = f64x2.neg(far);
    for (const end = read + 4 * load<usize>(read); read < end; read += 4) {
      const xy = f64x2.sub(readXy(isSingle, load<usize>(read, 4)), originXy);
      const z = f64x2.sub(readZ(isSingle, load<usize>(read, 4)), originZ);
      sum = f64x2.add(sum, f64x2.add(xy, z));
      lowXy = f64x2.pmin(lowXy, xy);
      highXy = f64x2.pmax(highXy, xy);
      lowZ = f64x2.pmin(lowZ, z);
      highZ = f64x2.pmax(highZ, z);
    }
    read += 4;
    v128.store(held + 48 * cell, lowXy);
    v128.store(held + 48 * cell, highXy, 16);
    v128.store(held + 48 * cell, f64x2.shuffle(lowZ, highZ, 0, 2), 32);
    leastXy = f64x2.pmin(leastXy, lowXy);
    mostXy = f64x2.pmax(mostXy, highXy);
    leastZ = f64x2.pmin(leastZ, lowZ);
    mostZ = f64x2.pmax(mostZ, highZ);
  }
  if (!isFinite(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1))) return false;

  const lowXy = widen(leastXy, -1), highXy = widen(mostXy, 1);
  const lowZ = widen(leastZ, -1), highZ = widen(mostZ, 1);
  v128.store(out, f32x4.shuffle(lowXy, highXy, 0, 4, 1, 5));
  v128.store64_lane(out + 16, f32x4.shuffle(lowZ, highZ, 0, 4, 1, 5), 0);
  const startXy = f64x2.promote_low_f32x4(lowXy), startZ = f64x2.promote_low_f32x4(lowZ);
  const steps = f64x2.splat(LAST_STEP + 1);
  const scaleXy = f64x2.div(steps, f64x2.sub(f64x2.promote_low_f32x4(highXy), startXy));
  const scaleZ = f64x2.div(steps, f64x2.sub(f64x2.promote_low_f32x4(highZ), startZ));
  for (let cell = 0; cell < count; cell++, held += 48) {
    const low = stepsOf(v128.load(held), startXy, scaleXy);
    const xy = v128.or(low, i32x4.shl(stepsOf(v128.load(held, 16), startXy, scaleXy), 5));
    const z = stepsOf(v128.load(held, 32), startZ, scaleZ);
    const packedZ = i32x4.extract_lane(z, 0) | (i32x4.extract_lane(z, 1) << 5);
    store<i32>(out + 4 * cell, i32x4.extract_lane(xy, 0) | (i32x4.extract_lane(xy, 1) << 10) | (packedZ << 20), 24);
  }
  return true;
}
