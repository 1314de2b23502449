import { describe, expect, test } from 'vitest';
import { CellType } from '../../../src/data/cell-type.ts';
import { colorDistance } from '../../support/browser.ts';
import { line, moved, sheet } from './shapes.ts';
import { BLACK, BLUE, draw, expectColor, inkIn, RED, show, WHITE } from './stage.ts';

describe('surfaces', () => {
  test('a surface that faces the camera has its own colour, on either side', async () => {
    for (const z of [10, -10]) {
      const { at, count } = await show({ data: sheet() }, { pose: { position: [0, 0, z] } });
      expectColor(at(50, 50), RED);
      expectColor(at(5, 5), WHITE);
      expect(count((rgb) => colorDistance(rgb, RED) < 3)).toBe(80 * 80);
    }
  });

  test('the drawing buffer is the size times the pixel ratio', async () => {
    const picture = await draw({ width: 60, height: 40, pixelRatio: 1.5, background: [0, 0, 1] });
    expect([picture.width, picture.height]).toEqual([90, 60]);
    expectColor(picture.at(89, 0), BLUE);
  });

  test('smooth shading hides the facets that flat shading shows, even when mirrored', async () => {
    const data = sheet(4, { place: (x, y) => [x, y, Math.sqrt(1 - x * x) - 1] });
    const largestStep = ({ at }) =>
      Math.max(
        ...Array.from({ length: 60 }, (_, i) => colorDistance(at(20 + i, 50), at(21 + i, 50))),
      );
    const smooth = await show({ data });
    const model = [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
    expect(largestStep(smooth)).toBeLessThan(4);
    expect(largestStep(await show({ data, style: { smooth: false } }))).toBeGreaterThan(10);
    expectColor((await show({ data, model })).at(80, 50), smooth.at(80, 50));
    expect(smooth.at(80, 50)[0]).toBeLessThan(235);
  });

  test.each([
    ['survey coordinates', 1, 4e8],
    ['nanometres', 1e-9, 0],
    ['light years', 1e16, 0],
  ])('the picture is the same in %s', async (_, scale, shift) => {
    const picture = (scale, shift) => {
      const move = (point) => point.map((value) => shift + scale * value);
      const data = sheet(2, { place: (x, y) => move([x, y, 0.5 * x]) });
      const pose = { position: move([0, 0, 10]), focalPoint: move([0, 0, 0]) };
      return show({ data, style: { edges: true, smooth: false } }, { pose });
    };
    const [expected, actual] = [await picture(1, 0), await picture(scale, shift)];
    expect(actual.count((rgb, x, y) => colorDistance(rgb, expected.at(x, y)) > 2)).toBe(0);
  });

  test('edges outline the cells, without diagonals', async () => {
    const { at } = await show({ data: sheet(2), style: { edges: true, lineWidth: 2 } });
    for (const x of [49, 50]) expectColor(at(x, 30), BLACK);
    for (const x of [48, 51]) expectColor(at(x, 30), RED);
    for (const [x, y] of [
      [30, 30],
      [29, 30],
      [70, 70],
      [69, 70],
    ])
      expectColor(at(x, y), RED);
  });

  test('cells of one pixel do not turn the surface black', async () => {
    expectColor((await show({ data: sheet(80), style: { edges: true } })).at(50, 50), RED, 12);
  });
});

describe('styles', () => {
  const BEHIND = { pose: { position: [0, 0, -10] } };

  test('a wireframe has whole lines along the edges, and no diagonals', async () => {
    const { at } = await show({
      data: sheet(2),
      style: { representation: 'wireframe', lineWidth: 4 },
    });
    for (const x of [8, 11, 48, 51, 91]) expectColor(at(x, 30), RED);
    for (const y of [8, 50, 91]) expectColor(at(30, y), RED);
    expectColor(at(30, 30), WHITE);
  });

  test('as points, a surface shows its corners', async () => {
    const picture = await show({
      data: sheet(1),
      style: { representation: 'points', pointSize: 12 },
    });
    expect(inkIn(picture) / (4 * Math.PI * 6 ** 2)).toBeCloseTo(1, 1);
  });

  test('faces are culled by their winding, in strips and under a mirror too', async () => {
    const data = {
      ...sheet(),
      cells: { types: [CellType.TriangleStrip], offsets: [0, 4], connectivity: [0, 1, 2, 3] },
    };
    const ink = async (cull, more, scene) =>
      inkIn(await show({ data, style: { cull }, ...more }, scene));
    expect(await ink('back')).toBe(6400);
    expect(await ink('back', { model: [-1, ...moved(0, 0).slice(1)] })).toBe(6400);
    expect(await ink('back', {}, BEHIND)).toBe(0);
    expect(await ink('front')).toBe(0);
  });

  test('the back can have a colour of its own', async () => {
    const item = {
      data: sheet(),
      style: { backface: { color: [0, 0, 1, 1], lighting: [0.5, 0, 0, 1] } },
    };
    expectColor((await show(item)).at(50, 50), RED);
    expectColor((await show(item, BEHIND)).at(50, 50), [0, 0, 128]);
  });

  test('a texture of any size lies upright on its coordinates', async () => {
    const data = sheet(1, { pointData: { uv: [0, 0, 1, 0, 0, 1, 1, 1] } });
    const texture = {
      width: 1,
      height: 3,
      data: [RED, BLACK, BLUE].flatMap((rgb) => [...rgb, 255]),
    };
    const { at } = await show({
      data,
      roles: { textureCoords: 'uv' },
      color: [1, 1, 1],
      style: { texture },
    });
    expectColor(at(50, 23), RED, 6);
    expectColor(at(50, 76), BLUE, 6);
  });

  test('clear texels do not darken a texture that is drawn small', async () => {
    const data = sheet(1, { pointData: { uv: [0, 0, 90, 0, 0, 90, 90, 90] } });
    const solid = [...RED, 255];
    const texture = { width: 2, height: 2, data: [0, 0, 0, 0, ...solid, ...solid, ...solid] };
    const item = { data, roles: { textureCoords: 'uv' }, color: [1, 1, 1], style: { texture } };
    expectColor((await show(item)).at(50, 50), RED, 6);
  });

  test("lights add up by Lambert's law, on a dataset's own normals where it has them", async () => {
    const lights = [
      { kind: 'directional', position: [Math.sqrt(3), 0, 1], color: [1, 0, 0] },
      { kind: 'point', position: [0, 0, 0], followsCamera: true, color: [0, 0.8, 0] },
      { kind: 'ambient', position: [0, 0, 0], color: [0, 0, 0.2] },
    ];
    const item = {
      data: sheet(1, {
        pointData: {
          N: Array(4)
            .fill([Math.sqrt(3), 0, 1])
            .flat(),
        },
      }),
      color: [1, 1, 1],
    };
    expectColor((await show(item, { lights })).at(50, 50), [128, 204, 51]);
    expectColor(
      (await show({ ...item, roles: { normals: 'N' } }, { lights })).at(50, 50),
      [255, 102, 51],
    );
  });

  test('an overlay wins against a later, coincident surface, and a tint mixes in', async () => {
    const place = (x, y) => [x, y, 0.7 * x];
    const overlay = {
      data: sheet(3, { place }),
      style: { overlay: true, lighting: [1, 0, 0, 1], tint: [0, 0, 1, 0.5] },
    };
    const { count } = await draw({
      items: [overlay, { data: sheet(7, { place }), color: [0, 1, 0] }],
    });
    expect(
      count(
        (rgb, x, y) => Math.hypot(x - 50, y - 50) < 30 && colorDistance(rgb, [128, 0, 128]) > 2,
      ),
    ).toBe(0);
  });

  test('antialiasing can be turned off', async () => {
    const items = [
      { data: sheet(1, { place: (x, y) => [x + 0.1 * y, y, 0] }) },
      { data: line([-1, -1, 0, 1, 0.9, 0]) },
    ];
    const blended = async (antialias) =>
      (await draw({ items, antialias })).count(([, green]) => green % 255 !== 0);
    expect(await blended(true)).toBeGreaterThan(50);
    expect(await blended(false)).toBe(0);
  });
});
