import type { Range } from '../data/data-array.ts';

export interface Tick {
  /** From 0 at the range's first end to 1 at its second. */
  fraction: number;
  label: string;
}

/** At most `most` round values in the range, a step of 1, 2 or 5 times a power of ten apart. */
export function roundTicks([from, to]: Range, most: number): Tick[] {
  const [min, max] = [Math.min(from, to), Math.max(from, to)];
  if (!Number.isFinite(max - min)) return [];
  const largest = Math.max(-min, max);
  if (max - min <= largest * 1e-14) return [{ fraction: 0.5, label: formatValue(min, 6) }];
  for (let power = exponentOf((max - min) / (most + 1)); ; power++) {
    for (const digit of [1, 2, 5]) {
      const step = Number(`${digit}e${power}`);
      // An end that is round but for Float32 rounding still gets its tick.
      const first = Math.ceil(min / step - 1e-5);
      const count = Math.floor(max / step + 1e-5) - first + 1;
      if (!(count <= most)) continue;
      return Array.from({ length: count }, (_, i) => {
        const value = (first + i) * step;
        return { fraction: (value - from) / (to - from), label: format(value, power, largest) };
      });
    }
  }
}

/** At most `most` powers of ten in a positive range, or round values if it spans too few. */
export function logTicks(range: Range, most: number): Tick[] {
  const [low, high] = range.map(Math.log10);
  const first = Math.ceil(low - 1e-6);
  const count = Math.floor(high + 1e-6) - first + 1;
  if (count < 2) {
    return roundTicks(range, most).map(({ fraction, label }) => {
      const power = Math.log10(range[0] + fraction * (range[1] - range[0]));
      return { fraction: high > low ? (power - low) / (high - low) : fraction, label };
    });
  }
  const stride = Math.ceil(count / most);
  return Array.from({ length: Math.ceil(count / stride) }, (_, i) => {
    const power = first + i * stride;
    return { fraction: (power - low) / (high - low), label: formatValue(Number(`1e${power}`), 1) };
  });
}

/** Both ends of a finite range, with enough digits to tell them apart. */
export function endTicks([from, to]: Range): Tick[] {
  const largest = Math.max(Math.abs(from), Math.abs(to));
  const digits = 3 + Math.max(exponentOf(largest) - exponentOf(to - from) || 0, 0);
  return [from, to].map((value, fraction) => ({ fraction, label: formatValue(value, digits) }));
}

function formatValue(value: number, digits: number): string {
  const text = format(value, exponentOf(value) - Math.min(digits, 16) + 1, Math.abs(value));
  return text.replace(/(\.\d*[1-9])0+$|\.0+$/, '$1');
}

/**
 * @param lastPower The power of ten of the last digit that matters.
 * @param largest The largest magnitude among the labels that should look alike.
 */
function format(value: number, lastPower: number, largest: number): string {
  if (value === 0) return '0';
  const power = exponentOf(largest);
  const digits = power - lastPower + 1;
  // Where most digits matter anyway, an exponent would only add to them.
  const plain = power >= -3 && (power < 6 || (digits > 4 && power < 15));
  const text = plain
    ? value.toFixed(Math.max(-lastPower, 0))
    : value
        .toExponential(Math.max(exponentOf(value) - lastPower, 0))
        .replace(/(\.\d*?)0*e/, '$1e')
        .replace(/\.?e\+?/, 'e');
  return text.replaceAll('-', '−');
}

function exponentOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}
