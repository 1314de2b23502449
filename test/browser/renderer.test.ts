import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { CellType } from '../../src/data/cell-type.ts';
import { colorDistance, launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const WHITE = [255, 255, 255];
const RED = [255, 0, 0];
const BLUE = [0, 0, 255];
const BLACK = [0, 0, 0];
/** Matplotlib's viridis at 0, 1/2 and 1. */
const [LOW, MIDDLE, HIGH] = [
  [68, 1, 84],
  [33, 145, 140],
  [253, 231, 37],
];

let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;
let page: Page;
let errors: string[];

beforeAll(async () => {
  const entry = resolve(import.meta.dirname, 'renderer-page.ts');
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    build: { write: false, minify: false, lib: { entry, formats: ['es'] } },
  });
  server = await serve({
    files: {
      '/stage.js': output[0].code,
      '/index.html': '<body><script type="module" src="stage.js"></script>',
    },
  });
  browser = await launchBrowser();
  ({ page, errors } = await openPage(browser, server.url));
});

afterEach(() => expect(errors.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

/** By default the picture is 100 pixels square, and shows x and y from -1 to 1. */
async function draw(scene) {
  const calls = await page.evaluate((scene) => stage.draw(scene), scene);
  return { ...calls, ...(await readPixels(page)) };
}

const show = (item, scene = {}) => draw({ items: [item], ...scene });

function expectColor(actual, expected, tolerance = 3) {
  expect(colorDistance(actual, expected), `${actual} for ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}

/** `n` by `n` quads from -0.8 to 0.8, which is from pixel 10 to pixel 90. */
function sheet(n = 1, { place = (x, y) => [x, y, 0], ...arrays } = {}) {
  const points = [];
  const connectivity = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      points.push(...place((1.6 * i) / n - 0.8, (1.6 * j) / n - 0.8));
      const id = j * (n + 1) + i;
      if (i < n && j < n) connectivity.push(id, id + 1, id + n + 2, id + n + 1);
    }
  }
  return { points, cells: { types: CellType.Quad, connectivity }, ...arrays };
}

const ramp = (left, right) => sheet(1, { pointData: { T: [left, right, left, right] } });
const line = (points, arrays = {}) => ({
  points,
  cells: { types: CellType.Line, connectivity: [0, 1] },
  ...arrays,
});
const dot = (points) => ({ points, cells: { types: CellType.Vertex, connectivity: [0] } });

const moved = (x, y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, 0, 1];

/** How much of the green channel is gone, in whole pixels. */
function inkIn({ data }) {
  return data.reduce((sum, byte, i) => (i % 4 === 1 ? sum + 1 - byte / 255 : sum), 0);
}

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

describe('transparency', () => {
  const pane = (z, color, opacity) => ({
    data: sheet(2, { place: (x, y) => [x, y, z] }),
    style: { translucent: opacity < 1 },
    color,
    opacity,
  });

  test.each([true, false])(
    'two layers blend exactly, in any order (antialias %s)',
    async (antialias) => {
      const items = [
        pane(1, [1, 0, 0], 0.5),
        pane(0, [0, 0, 1], 0.5),
        pane(-1, [0, 1, 0], 1),
        pane(-2, [1, 1, 1], 0.9),
      ];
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

  test('lines can be translucent', async () => {
    const item = {
      data: line([-1, 0, 0, 1, 0, 0]),
      opacity: 0.25,
      style: { translucent: true, lineWidth: 6 },
    };
    expectColor((await show(item)).at(50, 50), [255, 191, 191]);
  });
});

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

  test('a preloaded mesh goes up in chunks, and its first frame uploads nothing', async () => {
    const item = { name: 'big', colorBy: 'T' };
    const data = sheet(130, { cellData: { T: Array(130 ** 2).fill(1) } });
    const uploads = await page.evaluate((item) => stage.preload(item), { ...item, data });
    expect(Math.max(...uploads)).toBe(2 ** 20);
    const picture = await show(item);
    expect(picture.uploads).toEqual([]);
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
