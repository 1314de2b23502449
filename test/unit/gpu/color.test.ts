import { expect, test } from 'vitest';
import { toRgb } from '../../../src/gpu/color.ts';
import { COLOR_MAP_NAMES, colorTable } from '../../../src/gpu/color-maps.ts';

test.each(
  ['#639', '#663399', 'RebeccaPurple', 'rgb(102, 51, 153)', 'rgb(102 51 153)', [0.4, 0.2, 0.6]].map(
    (color) => [color],
  ),
)('%s is read as sRGB', (color) => expect(toRgb(color)).toEqual([0.4, 0.2, 0.6]));

test.each([
  ['bleu'],
  ['#12'],
  ['transparent'],
  [[255, 0, 0]],
  [[0, 0]],
  [[NaN, 0, 0]],
  [null],
  [7],
])('%s is refused with the forms that are allowed', (color) =>
  expect(() => toRgb(color)).toThrow(/is not a colour; give a CSS name/),
);

test('the diverging map runs from blue to red', () => {
  const table = colorTable({ colorMap: 'coolwarm' }).subarray(0, -12);
  expect(table[2]).toBeGreaterThan(2 * table[0]);
  expect(table.at(-4)).toBeGreaterThan(2 * table.at(-2));
});

test.each(COLOR_MAP_NAMES)('no colour of %s can be taken for NaN', (name) => {
  const table = colorTable({ colorMap: name });
  for (let i = 0; i < table.length - 4; i += 4) {
    const apart = [...table.subarray(-4)].map((channel, k) => channel - table[i + k]);
    expect(Math.hypot(...apart)).toBeGreaterThan(40);
  }
});

test('custom colours are blended, evenly or between their stops', () => {
  const reds = (scale) => [...colorTable(scale)].filter((_, i) => i % 4 === 0).slice(0, -3);
  expect(reds({ colorMap: ['black', 'red', 'black'], bands: 5 })).toEqual([0, 128, 255, 128, 0]);
  const stops = [
    [0.25, 'black'],
    [0.75, [1, 0, 0]],
  ];
  expect(reds({ colorMap: stops, bands: 5 })).toEqual([0, 0, 128, 255, 255]);
  expect(reds({ colorMap: stops, bands: 2, reverse: true })).toEqual([255, 0]);
});
