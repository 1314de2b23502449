import { describe, expect, onTestFinished, test } from 'vitest';
import { colorDistance } from '../../support/browser.ts';
import { line, sheet } from './shapes.ts';
import { draw, expectColor, page, show } from './stage.ts';

describe('transparency', () => {
  const pane = (z, color, opacity) => ({
    data: sheet(2, { place: (x, y) => [x, y, z] }),
    style: { translucent: opacity < 1 },
    color,
    opacity,
  });
  const LAYERS = [
    pane(1, [1, 0, 0], 0.5),
    pane(0, [0, 0, 1], 0.5),
    pane(-1, [0, 1, 0], 1),
    pane(-2, [1, 1, 1], 0.9),
  ];

  test.each([true, false])(
    'two layers blend exactly, in any order (antialias %s)',
    async (antialias) => {
      const items = LAYERS;
      const one = await draw({ items, antialias });
      expect(
        one.count(
          (rgb, x, y) => Math.hypot(x - 50, y - 50) < 30 && colorDistance(rgb, [128, 64, 64]) > 2,
        ),
      ).toBe(0);
      expect(one.drawCalls).toBe(one.counted.drawCalls);
      expect((await draw({ items: items.toReversed(), antialias })).data.equals(one.data)).toBe(
        true,
      );
    },
  );

  test('without float framebuffers, layers are blended from the back to the front', async () => {
    await page.evaluate(() =>
      stage.replaceRenderer(['EXT_color_buffer_float', 'EXT_color_buffer_half_float']),
    );
    onTestFinished(() => page.evaluate(() => void stage.replaceRenderer()));
    for (const items of [LAYERS, LAYERS.toReversed()]) {
      expectColor((await draw({ items })).at(40, 55), [128, 64, 64]);
    }
  });

  test('lines can be translucent', async () => {
    const item = {
      data: line([-1, 0, 0, 1, 0, 0]),
      opacity: 0.25,
      style: { translucent: true, lineWidth: 6 },
    };
    expectColor((await show(item)).at(50, 50), [255, 191, 191]);
  });
});
