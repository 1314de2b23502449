import { describe, expect, test } from 'vitest';
import { colorDistance } from '../../support/browser.ts';
import { dot, line, sheet } from './shapes.ts';
import { BLUE, draw, expectColor, inkIn, MIDDLE, RED, show, WHITE } from './stage.ts';

describe('lines and points', () => {
  test('a line has its width in CSS pixels, and round ends', async () => {
    const item = { data: line([-0.6, -0.3, 0, 0.2, 0.3, 0]), style: { lineWidth: 6 } };
    const area = 50 * 6 + Math.PI * 3 ** 2;
    expect(inkIn(await show(item)) / area).toBeCloseTo(1, 1);
    expect(inkIn(await show(item, { pixelRatio: 2 })) / area / 4).toBeCloseTo(1, 1);
  });

  test('a point is a disc', async () => {
    const picture = await show({ data: dot([0, 0, 0]), style: { pointSize: 20 } });
    expect(inkIn(picture) / (Math.PI * 10 ** 2)).toBeCloseTo(1, 1);
    expectColor(picture.at(58, 58), WHITE);
  });

  test('a line is coloured along its length', async () => {
    const data = line([-0.8, 0, 0, 0.8, 0, 0], { pointData: { T: [0, 1] } });
    const { at } = await show({ data, colorBy: 'T', style: { lineWidth: 4 } });
    expectColor(at(50, 50), MIDDLE, 4);
  });

  test('they show whole on a slanted surface, and not from behind it', async () => {
    const surface = { name: 'surface', data: sheet(1, { place: (x, y) => [x, y, 1.5 * y] }) };
    const look = { color: [0, 0, 1], style: { lineWidth: 6, pointSize: 14 } };
    const strokes = (z) => [
      { name: 'line', data: line([-0.6, 0, z, 0.2, 0, z]), ...look },
      { name: 'dot', data: dot([0.5, 0, z]), ...look },
    ];
    const blueIn = async (items) =>
      (await draw({ items, clippingRange: [5, 15] })).count((rgb) => colorDistance(rgb, BLUE) < 3);
    const alone = await blueIn(strokes(0));
    expect(alone).toBeGreaterThan(300);
    expect(await blueIn([...strokes(0), surface])).toBe(alone);
    expect(await blueIn([...strokes(-1), surface])).toBe(0);
  });

  test('a line that passes behind the camera is cut there', async () => {
    const { at } = await show({ data: line([0.2, 0, 0, 0.2, 0, 30]), style: { lineWidth: 4 } });
    expectColor(at(95, 50), RED);
    expectColor(at(40, 50), WHITE);
  });
});
