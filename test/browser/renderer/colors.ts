import { describe, expect, test } from 'vitest';
import { colorDistance } from '../../support/browser.ts';
import { ramp, sheet } from './shapes.ts';
import { BLACK, BLUE, draw, expectColor, HIGH, LOW, MIDDLE, RED, show, WHITE } from './stage.ts';

describe('colour', () => {
  test.each([
    ['ordinary values', 0, 1],
    ['a large offset', 1e12, 1e12 + 0.01],
    ['a tiny scale', 1e-60, 3e-60],
    ['a huge scale', -1e200, 1e200],
  ])('%s are interpolated and then mapped', async (_, left, right) => {
    const { at } = await show({ data: ramp(left, right), colorBy: 'T' });
    expectColor(at(10, 50), LOW, 4);
    expectColor(at(50, 50), MIDDLE, 4);
    expectColor(at(89, 50), HIGH, 5);
  });

  test('cells are flat, NaN is grey, and infinities take the ends', async () => {
    const T = [0, 1, 2, NaN, Infinity, -Infinity, 1, 1, 1];
    const { at } = await show({ data: sheet(3, { cellData: { T } }), colorBy: 'T' });
    for (const [cell, color] of [LOW, MIDDLE, HIGH, [128, 128, 128], HIGH, LOW].entries()) {
      const [x, y] = [23 + 27 * (cell % 3), 77 - 27 * Math.floor(cell / 3)];
      for (const shift of [-10, 10]) expectColor(at(x + shift, y + shift), color);
    }
  });

  test('a fill value does not flatten the range that was asked for', async () => {
    const data = sheet(2, { cellData: { T: [0, 0.001, 0.002, 3.4e38] } });
    const { at } = await show({ data, colorBy: 'T', coloring: { range: [0, 0.002] } });
    expectColor(at(30, 70), LOW);
    expectColor(at(70, 70), MIDDLE);
    expectColor(at(70, 30), HIGH);
  });

  test('a constant field has the middle colour', async () => {
    expectColor((await show({ data: ramp(7, 7), colorBy: 'T' })).at(30, 50), MIDDLE);
  });

  test('a component can be chosen in place of the magnitude', async () => {
    const item = { data: sheet(1, { cellData: { V: [3, 0, 4] } }), colorBy: 'V' };
    expectColor((await show({ ...item, coloring: { range: [0, 10] } })).at(50, 50), MIDDLE);
    expectColor(
      (await show({ ...item, coloring: { range: [0, 10], component: 1 } })).at(50, 50),
      LOW,
    );
  });
});

describe('colour scales', () => {
  const GRAYS = { colorMap: ['black', 'white'] };
  const scaled = (data, coloring) =>
    show({ data, colorBy: 'T', coloring: { ...GRAYS, ...coloring } });
  const gray = (level) => [level, level, level];

  test('bands are flat, and equally wide', async () => {
    const { at } = await scaled(ramp(0, 1), { bands: 4 });
    for (const [band, level] of [0, 85, 170, 255].entries()) {
      for (const x of [10, 29]) expectColor(at(x + 20 * band, 50), gray(level));
    }
  });

  test('on a log scale each decade has the same share, and zero is below it', async () => {
    const data = sheet(2, { cellData: { T: [1e-20, 1e-10, 1e20, 0] } });
    const { at } = await scaled(data, {
      logScale: true,
      range: [1e-20, 1e20],
      belowColor: [0, 0, 1],
    });
    expectColor(at(30, 70), BLACK);
    expectColor(at(70, 70), gray(64));
    expectColor(at(70, 30), BLUE);
  });

  test('values out of range and NaN have their own colours, but the ends do not', async () => {
    const T = [0, 0.1, 0.7, 1, NaN, 0, 0, 0, 0];
    const colors = { belowColor: [0, 0, 1], aboveColor: [1, 0, 0], nanColor: [0, 1, 0] };
    const { at } = await scaled(sheet(3, { cellData: { T } }), { range: [0.1, 0.7], ...colors });
    for (const [cell, color] of [BLUE, BLACK, WHITE, RED, [0, 255, 0]].entries()) {
      expectColor(at(23 + 27 * (cell % 3), 77 - 27 * Math.floor(cell / 3)), color);
    }
  });

  test('categories take their colours in turn, with none between them', async () => {
    const categories = [40, 3, 7].map((value) => ({ value, label: `${value}` }));
    const { count } = await scaled(ramp(40, 7), { categories, colorMap: ['red', 'lime', 'blue'] });
    for (const color of [RED, BLUE]) {
      expect(count((rgb) => colorDistance(rgb, color) < 3)).toBeGreaterThan(3100);
    }
  });

  test('an array can hold the colours themselves', async () => {
    const T = [1, 0, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1];
    const { at } = await scaled(sheet(1, { pointData: { T } }), { rgb: true });
    expectColor(at(30, 50), [190, 0, 65]);
  });
});

describe('legends', () => {
  const legend = { title: 'Stress', range: [0, 250], colorMap: 'viridis' };
  const near = (color) => (rgb) => colorDistance(rgb, color) < 4;

  test.each([
    ['dark ink on white', [1, 1, 1], (rgb) => Math.max(...rgb) < 60],
    ['light ink on black', [0, 0, 0], (rgb) => Math.min(...rgb) > 200],
  ])('a legend has the whole map, and %s', async (_, background, isInk) => {
    const { count } = await draw({ width: 300, pixelRatio: 2, background, legends: [legend] });
    for (const color of [LOW, MIDDLE, HIGH]) expect(count(near(color))).toBeGreaterThan(10);
    expect(count(isInk)).toBeGreaterThan(200);
  });

  test('two legends fit on a phone, clear of its sides', async () => {
    const legends = [legend, { title: 'T'.repeat(500), range: [-1e-9, 1e9], colorMap: 'turbo' }];
    const { count } = await draw({ width: 320, height: 480, legends });
    expect(count(near(MIDDLE))).toBeGreaterThan(5);
    expect(count(([red, green, blue]) => red > 200 && green < 90 && blue < 60)).toBeGreaterThan(50);
    expect(count((rgb, x) => (x < 8 || x >= 312) && !near(WHITE)(rgb))).toBe(0);
  });

  test('a legend is painted again only when it changes', async () => {
    await draw({ width: 300, legends: [legend] });
    expect((await draw({ width: 300, legends: [legend] })).textures).toBe(0);
    expect((await draw({ width: 300, legends: [{ ...legend, range: [0, 9] }] })).textures).toBe(1);
  });
});
