import { describe, expect, test } from 'vitest';
import { line, moved, sheet } from './shapes.ts';
import { draw, expectColor, HIGH, LOW, MIDDLE, show, WHITE } from './stage.ts';

describe('many actors', () => {
  const RANGE = { clippingRange: [5, 15] };
  const small = (scale, arrays) =>
    sheet(1, { place: (x, y) => [scale * x, scale * y, 0], ...arrays });
  const cellOf = (i) => ({ model: moved(-0.9 + 0.2 * (i % 10), 0.9 - 0.2 * Math.floor(i / 10)) });
  const inCell = ({ at }, i) => at(5 + 10 * (i % 10), 5 + 10 * Math.floor(i / 10));
  const hundred = Array.from({ length: 100 }, (_, i) => ({
    ...cellOf(i),
    color: [i / 255, 0, 0],
    hidden: i % 7 === 0,
  }));
  const expectHundred = (picture) => {
    for (const [i, { hidden }] of hundred.entries())
      expectColor(inCell(picture, i), hidden ? WHITE : [i, 0, 0], 1);
    expect([picture.drawCalls, picture.counted.drawCalls]).toEqual([1, 1]);
  };
  const shapes = {
    surfaces: (i) => small(0.05 + i / 2000),
    lines: (i) => line([-0.02, 0, 0, i / 5000, 0, 0]),
  };
  const style = { lineWidth: 5 };

  test.each(Object.keys(shapes))('%s that actors share are drawn in one call', async (kind) => {
    expectHundred(await show({ data: shapes[kind](0), style, actors: hundred }, RANGE));
  });

  test.each(Object.keys(shapes))(
    'so are different small %s, and a new one is appended',
    async (kind) => {
      const items = hundred.map((actor, i) => ({ ...actor, name: i, style }));
      const built = items.map((item, i) => ({ ...item, data: shapes[kind](i) }));
      const all = await draw({ items: built, ...RANGE });
      expectHundred(all);
      const changed = await draw({ items: items.with(5, built[5]), ...RANGE });
      expectHundred(changed);
      expect(100 * changed.uploads[0]).toBe(all.uploads[0]);
      for (let round = 0; round < 2; round++) expectHundred(await draw({ items: built, ...RANGE }));
    },
  );

  test('a batch maps each mesh by its own values and range, for each of its actors', async () => {
    const items = Array.from({ length: 9 }, (_, i) => ({
      data: small(0.1, { cellData: { T: [10 ** i] } }),
      colorBy: 'T',
      coloring: { range: [0, (1 + (i % 2)) * 10 ** i] },
      actors: [cellOf(i), cellOf(i + 10)],
    }));
    const picture = await draw({ items, ...RANGE });
    expect(picture.drawCalls).toBe(1);
    for (const i of [0, 1, 8, 10, 17]) expectColor(inCell(picture, i), i % 2 ? MIDDLE : HIGH);
  });

  test.each(['surface', 'wireframe'])(
    'glyphs are one %s at many places, a value each',
    async (representation) => {
      const picture = await show({
        data: small(0.03, { pointData: { T: [0, 1, 2, 2] } }),
        glyphs: [0, 1, 2].map((i) => cellOf(i).model),
        actors: [{}, { model: moved(0, -1) }],
        colorBy: 'T',
        style: { representation, lineWidth: 8 },
      });
      expect(picture.drawCalls).toBe(1);
      for (const [i, color] of [LOW, MIDDLE, HIGH, WHITE].entries()) {
        for (const row of [0, 50]) expectColor(inCell(picture, row + i), color);
      }
    },
  );
});
