/**
 * Decimal digits to the nearest double, without making a string. Short numbers take Clinger's exact
 * path (How to Read Floating Point Numbers Accurately, 1990). The others are multiplied out in
 * double-double arithmetic (Dekker, 1971), which settles all but near-ties.
 */

/** The powers of ten that a double holds exactly. */
export const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Keeps every partial product clear of overflow and of the subnormal numbers. */
const MOST_EXPONENT = 260;
const SPLITTER = 2 ** 27 + 1;
/** Well above the relative error of the double-double product, which is about 2^-102. */
const DOUBT = 2 ** -90;

/** For each power of ten, its nearest double and the rest. Filled in on first use. */
const powers = new Float64Array(2 * (2 * MOST_EXPONENT + 1));

function fillPower(exponent: number, slot: number): void {
  const shift = exponent < 0 ? 128 - Math.floor(exponent * Math.log2(10)) : 0;
  const ten = 10n ** BigInt(Math.abs(exponent));
  const scaled = exponent < 0 ? (1n << BigInt(shift)) / ten : ten;
  const high = Number(scaled);
  const scale = Number(1n << BigInt(shift));
  powers[slot] = high / scale;
  powers[slot + 1] = Number(scaled - BigInt(high)) / scale;
}

/** What rounding took from `product`, which is `a * b`. */
function productError(a: number, b: number, product: number): number {
  const aSplit = SPLITTER * a;
  const aHigh = aSplit - (aSplit - a);
  const aLow = a - aHigh;
  const bSplit = SPLITTER * b;
  const bHigh = bSplit - (bSplit - b);
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to `(head * 10^tailDigits + tail) * 10^exponent`, or NaN where that takes
 * exact arithmetic. `head` and `tail` have at most 15 digits each.
 */
export function scaleDecimal(
  head: number,
  tail: number,
  tailDigits: number,
  exponent: number,
): number {
  if (exponent < -MOST_EXPONENT || exponent > MOST_EXPONENT) return NaN;
  const shifted = head * EXACT_POWERS[tailDigits];
  const high = shifted + tail;
  const low = tail - (high - shifted) + productError(head, EXACT_POWERS[tailDigits], shifted);
  const slot = 2 * (exponent + MOST_EXPONENT);
  if (powers[slot] === 0) fillPower(exponent, slot);
  const product = high * powers[slot];
  const rest =
    productError(high, powers[slot], product) + (high * powers[slot + 1] + low * powers[slot]);
  const above = product + (rest + product * DOUBT);
  return above === product + (rest - product * DOUBT) ? above : NaN;
}
