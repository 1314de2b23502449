import { describe, expect, test } from 'vitest';
import { CellType } from '../../../src/data/cell-type.ts';
import { colorDistance } from '../../support/browser.ts';
import { line, ramp, sheet } from './shapes.ts';
import { BLACK, draw, expectColor, inkIn, MIDDLE, page, RED, show, WHITE } from './stage.ts';

describe('resources', () => {
  test('a new map or range uploads nothing, and a new array takes the place of the old', async () => {
    const data = sheet(1, { pointData: { A: [0, 1, 2, 3] }, cellData: { B: [5] } });
    const first = await show({ name: 'kept', data, colorBy: 'A' });
    const remapped = await show({
      name: 'kept',
      colorBy: 'A',
      coloring: { range: [5, 6], colorMap: 'grays' },
    });
    expect(remapped.uploads).toEqual([]);
    expectColor(remapped.at(50, 50), BLACK);
    const recoloured = await show({ name: 'kept', colorBy: 'B' });
    expect(recoloured.uploads).toEqual([6 * Float32Array.BYTES_PER_ELEMENT]);
    expect(recoloured.buffers).toBe(first.buffers);
    expectColor((await show({ name: 'kept' })).at(50, 50), RED);
  });

  test('a preloaded mesh goes up in chunks, and its first frame uploads and compiles nothing', async () => {
    const item = { name: 'big', colorBy: 'T', style: { cull: 'back', overlay: true } };
    const data = sheet(130, { cellData: { T: Array(130 ** 2).fill(1) } });
    const programCount = () => page.evaluate('programCount()');
    const before = await programCount();
    const uploads = await page.evaluate((item) => stage.preload(item), { ...item, data });
    expect(Math.max(...uploads)).toBe(2 ** 20);
    expect(await programCount()).toBe(before + 1);
    const picture = await show(item);
    expect(picture.uploads).toEqual([]);
    expect(await programCount()).toBe(before + 1);
    expect(picture.count((rgb) => colorDistance(rgb, MIDDLE) < 4)).toBe(6400);
  });

  test('only visible blocks are drawn, in the calls that were counted', async () => {
    const whole = await show({ name: 'blocks', data: sheet(140) });
    expect(whole).toMatchObject({ drawCalls: 1, triangles: 2 * 140 ** 2 });
    const ends = await show({ name: 'blocks', visibleBlocks: [1, 0, 1] });
    expect(ends.counted).toEqual({ drawCalls: 2, triangles: ends.triangles });
    expect(ends.drawCalls).toBe(2);
    expect(inkIn(ends) / inkIn(whole)).toBeCloseTo(ends.triangles / whole.triangles, 1);
  });

  test('a later block of points is drawn in its own place', async () => {
    const points = Array.from({ length: 16385 }, (_, i) => [i < 16384 ? -0.5 : 0.5, 0, 0]).flat();
    const cells = { types: CellType.Vertex, connectivity: [...Array(16385).keys()] };
    const { at } = await show({
      data: { points, cells },
      style: { pointSize: 6 },
      visibleBlocks: [0, 1],
    });
    expectColor(at(75, 50), RED);
    expectColor(at(25, 50), WHITE);
  });

  test('release and dispose free the buffers, and the canvas can be used again', async () => {
    const { buffers } = await draw({});
    await show({ name: 'brief', data: ramp(0, 1), colorBy: 'T' });
    await page.evaluate(() => stage.release('brief'));
    expect((await draw({})).buffers).toBe(buffers);
    expect(await page.evaluate(() => stage.replaceRenderer())).toBe(0);
    expectColor((await show({ name: 'brief' })).at(50, 50), RED);
  });

  test('the picture comes back after a lost context', async () => {
    const legends = [{ title: 'T', range: [0, 1], colorMap: 'viridis' }];
    const strokes = { name: 'line', data: line([0, 0, 0, 1, 1, 0]) };
    const before = await draw({
      items: [{ name: 'lost', data: ramp(0, 1), colorBy: 'T' }, strokes],
      legends,
    });
    const scene = { items: [{ name: 'lost', colorBy: 'T' }, { name: 'line' }], legends };
    await page.evaluate((scene) => stage.loseContext(scene), scene);
    expect((await draw(scene)).data.equals(before.data)).toBe(true);
  });

  test('a canvas without WebGL2 gets an error that says so', async () => {
    const failure = await page.evaluate(() => {
      const canvas = new OffscreenCanvas(1, 1);
      canvas.getContext('2d');
      try {
        return stage.createRenderer(canvas, () => {});
      } catch ({ code, message }) {
        return { code, message };
      }
    });
    expect(failure).toEqual({
      code: 'no-webgl2',
      message: expect.stringContaining('needs WebGL2'),
    });
  });
});
