/** Curved cells as they reach the screen, through the built package. */
import type { Page } from 'playwright-core';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const SIZE = 200;

/** `look` shows a square of the plane z = 0, on white. The bow's far edge is y = 1 - x² / 2. */
const PAGE = `<!doctype html><body style="margin: 0">
<canvas style="display: block; width: ${SIZE}px; height: ${SIZE}px"></canvas>
<script type="module">
  import * as cellwright from '/dist/browser/index.js';
  Object.assign(window, cellwright, { calls: 0 });
  for (const name of ['drawArrays', 'drawArraysInstanced', 'bufferSubData']) {
    const original = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) {
      calls++;
      return original.apply(this, args);
    };
  }
  window.look = (x, y, parallelScale) =>
    scene.camera.set({ position: [x, y, 9], focalPoint: [x, y, 0], parallel: true, parallelScale });
  window.begin = () => {
    window.scene?.dispose();
    window.scene = createScene({ canvas: document.querySelector('canvas'), workers: 1, background: 'white' });
    look(0, 0, 1.25);
    return scene;
  };
  const nodes = [[-1, -1], [1, -1], [1, 1], [-1, 1], [0, -1], [1, 0], [0, 1], [-1, 0], [0, 0]];
  window.squares = (...places) => mergePoints(new UnstructuredGrid({
    points: places.flatMap((place) => nodes.flatMap(place)),
    cells: { types: CellType.BiquadraticQuad, connectivity: [...Array(9 * places.length).keys()] },
  }));
  window.below = ([x, s]) => [x, ((s + 1) / 2) * (2 - (x * x) / 2) - 1, 0];
  window.above = ([x, s]) => [x, 3 + ((s - 1) / 2) * (2 + (x * x) / 2), 0];
</script>`;

const bow = (x: number) => 1 - (x * x) / 2;

let page: Page;
let errors: string[];

beforeAll(async () => {
  const server = await serve({ files: { '/samples/index.html': PAGE } });
  const browser = await launchBrowser();
  ({ page, errors } = await openPage(browser, `${server.url}/samples/`));
  return () => browser.close().then(server.close);
});

afterEach(() => expect(errors.splice(0)).toEqual([]));

/** For each column of pixels, how much of it is dark, and the mean row of that. */
async function show(build: () => unknown) {
  await page.evaluate(build);
  await page.evaluate(() => scene.settled());
  const pixels = await readPixels(page);
  const column = (x: number, rows = SIZE) => {
    const darks = Array.from({ length: rows }, (_, y) => 1 - pixels.at(x, y)[0] / 255);
    const dark = darks.reduce((sum, part) => sum + part);
    return { dark, row: darks.reduce((sum, part, y) => sum + part * (y + 0.5), 0) / dark };
  };
  return { ...pixels, column };
}

const range = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, i) => start + i);

test('the silhouette is the true curve, however near the camera comes', async () => {
  const missFrom = ({ column }, x0: number, half: number) => {
    const pixel = (2 * half) / SIZE;
    const misses = range(0, SIZE).map((i) => {
      const height = SIZE / 2 + (bow(x0 - half + (i + 0.5) * pixel) - bow(x0)) / pixel;
      return Math.abs(column(i).dark - height);
    });
    return Math.max(...misses);
  };
  const far = await show(() => {
    begin().add(squares(below), { color: 'black', lighting: false });
    look(0, 1, 0.9);
  });
  expect(missFrom(far, 0, 0.9)).toBeLessThan(0.75);
  const near = await show(() => void look(0.3, 0.955, 0.02));
  expect(missFrom(near, 0.3, 0.02)).toBeLessThan(0.75);
  const byCorners = await show(() => void scene.tessellation.set({ enabled: false }));
  expect(missFrom(byCorners, 0.3, 0.02)).toBeGreaterThan(50);
});

test('a coarse surface is shaded by its true normals', async () => {
  const { at } = await show(() => {
    begin().addLight({ position: [0, 0, 1], intensity: 1 });
    scene.tessellation.set({ triangleBudget: 200 });
    const dome = squares(([x, y]) => [x, y, -(x * x + y * y) / 2]);
    scene.add(dome, { color: 'white', ambient: 0, diffuse: 1, specular: 0 });
  });
  const misses = range(24, 176).map((i) => {
    const [x, y] = [(i + 0.5) / 80 - 1.25, 1.25 - 70.5 / 80];
    return Math.abs(at(i, 70)[0] - 255 / Math.hypot(x, y, 1));
  });
  expect(Math.max(...misses)).toBeLessThan(3);
});

test.each([
  ['as they are', (node) => node],
  ['clipped', (node) => node.clip({ normal: 'y', origin: [0, -0.9, 0], tolerance: 0.002 })],
])('curved cells %s have their own edges, of an even width, and no others', async (_, derive) => {
  await page.evaluate(`window.derive = ${derive}`);
  const { column } = await show(() => {
    const node = begin().source(squares(below, above));
    scene.add(derive(node), {
      color: 'white',
      lighting: false,
      edges: true,
      edgeColor: 'black',
      lineWidth: 4,
    });
  });
  for (const i of range(26, 174)) {
    const x = (i + 0.5) / 80 - 1.25;
    const { dark, row } = column(i, 160);
    expect(Math.abs(row - 80 * (1.25 - bow(x))), `the place at ${i}`).toBeLessThan(0.6);
    expect(Math.abs(dark / Math.hypot(1, x) - 4), `the width at ${i}`).toBeLessThan(0.5);
  }
});

test('a resting camera uploads and draws nothing', async () => {
  await show(() => void begin().add(squares(below), { edges: true }));
  const counts = await page.evaluate(async () => {
    const frames = async () => {
      calls = 0;
      for (let i = 0; i < 5; i++) await new Promise(requestAnimationFrame);
      await scene.settled();
      return calls;
    };
    scene.start();
    await frames();
    const atRest = await frames();
    look(0, 1, 0.1);
    return [atRest, Math.sign(await frames())];
  });
  expect(counts).toEqual([0, 1]);
});
