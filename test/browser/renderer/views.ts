import { describe, expect, test } from 'vitest';
import { moved, sheet } from './shapes.ts';
import { BLACK, BLUE, draw, expectColor, page, RED, WHITE } from './stage.ts';

describe('views', () => {
  test('each has its part of the picture, and a transparent one lies over whatever is nearer', async () => {
    const views = [
      { viewport: [0, 0, 0.5, 1], background: [0, 0, 0] },
      { viewport: [0.5, 0, 1, 1] },
      { viewport: [0.5, 0, 1, 1], transparent: true },
    ];
    const far = sheet(1, { place: (x, y) => [x / 4, y / 4, -1] });
    const items = [
      { data: far, view: 2, color: [0, 0, 1] },
      { data: sheet(), view: 1, model: moved(-0.5, 0) },
    ];
    const { at } = await draw({ width: 200, views, items });
    expectColor(at(95, 50), BLACK);
    expectColor(at(105, 50), RED);
    expectColor(at(150, 50), BLUE);
    expectColor(at(195, 50), WHITE);
  });

  test('a picture larger than a tile is read back with its depths', async () => {
    const data = sheet(1, { place: (x, y) => [200 + 10 * x, y + 0.8, 0] });
    const scene = { items: [{ data }], width: 2100, height: 10, clippingRange: [5, 20] };
    const places = [
      [2020, 2],
      [2080, 2],
      [2080, 8],
      [30, 2],
    ];
    const pixels = await page.evaluate((args) => stage.read(...args), [scene, places]);
    expect(pixels.map(({ color }) => color)).toEqual(
      [RED, RED, WHITE, WHITE].map((rgb) => [...rgb, 255]),
    );
    const expected = (1 / 5 - 1 / 10) / (1 / 5 - 1 / 20);
    for (const [i, { depth }] of pixels.entries())
      expect(depth).toBeCloseTo(i < 2 ? expected : 1, 5);
  });
});
