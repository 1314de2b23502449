import { type Bounds, diagonalOfBounds, type Vec3 } from '../../src/data/bounds.ts';
import type { DataArray } from '../../src/data/data-array.ts';

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** A finite decimal number, or nothing. Unlike `Number`, it does not read "" as 0. */
export function parseNumber(text: string): number | undefined {
  return DECIMAL.test(text.trim()) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** Numbers between commas or spaces, or nothing if any part is not one. */
export function parseNumbers(text: string): number[] | undefined {
  const numbers = text
    .trim()
    .split(/\s*,\s*|\s+/)
    .map(parseNumber);
  return numbers.includes(undefined) ? undefined : (numbers as number[]);
}

/** Names between commas. One that is all digits is an index. */
export function parseNames(text: string): (string | number)[] {
  const names = text.split(',').map((name) => name.trim());
  return names.filter(Boolean).map((name) => (/^\d+$/.test(name) ? Number(name) : name));
}

/** Six digits, and more where the whole part needs them, as survey coordinates do. */
export function formatNumber(value: number): string {
  return formatDigits(value, 6);
}

function formatDigits(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size >= 1e4 && size < 1e9) return String(Number(value.toFixed(2)));
  const rounded = Number(value.toPrecision(digits));
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** As many digits as fit in a narrow box, and at least two. */
export function abbreviate(value: number, room: number): string {
  for (let digits = 6; ; digits--) {
    const rounded = Number(value.toPrecision(digits));
    const forms = [String(rounded), rounded.toExponential().replace('+', '')];
    const fitting = forms.find(({ length }) => length <= room);
    if (fitting || digits === 2) return fitting ?? forms[1];
  }
}

const MOST_COMPONENTS = 9;

/** Whole numbers keep every digit, since they may be ids. */
export function formatValues(values: readonly (number | bigint | string)[], digits = 6): string {
  const texts = values
    .slice(0, MOST_COMPONENTS)
    .map((value) =>
      typeof value !== 'number' || Number.isSafeInteger(value)
        ? String(value)
        : formatDigits(value, digits),
    );
  return [...texts, ...(values.length > MOST_COMPONENTS ? ['…'] : [])].join(', ');
}

export function formatTuple({ values, components }: DataArray, index: number): string {
  return formatValues(Array.from({ length: components }, (_, c) => values[components * index + c]));
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** Drops the digits that mean nothing on a scale of this length, such as those from a drag. */
export function roundToScale(value: number, length: number): number {
  const digits = 4 - Math.floor(Math.log10(length));
  return digits >= 0 && digits <= 100 ? Number(value.toFixed(digits)) : value;
}

export function roundPoint([x, y, z]: Vec3, within: Bounds): Vec3 {
  const round = (value: number): number => roundToScale(value, diagonalOfBounds(within));
  return [round(x), round(y), round(z)];
}
