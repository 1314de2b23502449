/** The drawing features of a scene, through the built package. The renderer's tests go deeper. */
import type { Page } from 'playwright-core';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { colorDistance, launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

/** `begin` looks down on x and y from -1 to 1. `live` holds what is on the GPU. */
const PAGE = `<!doctype html><body style="margin: 0">
<canvas style="display: block; width: 100px; height: 100px"></canvas>
<script type="module">
  import * as cellwright from '/dist/browser/index.js';
  Object.assign(window, cellwright, { live: new Set(), uploads: [] });
  const spy = (name, note) => {
    const original = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...args) {
      const result = original.apply(this, args);
      note(args, result);
      return result;
    };
  };
  for (const kind of ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer', 'Program']) {
    spy('create' + kind, (_, resource) => live.add(resource));
    spy('delete' + kind, ([resource]) => live.delete(resource));
  }
  spy('bufferSubData', ([, , data]) => uploads.push(data.byteLength));
  window.begin = (options) => {
    window.scene?.dispose();
    window.scene = createScene({ canvas: document.querySelector('canvas'), workers: 0, size: [100, 100], ...options });
    scene.camera.set({ position: [0, 0, 9], focalPoint: [0, 0, 0], parallel: true, parallelScale: 1 });
    return scene;
  };
  window.tile = (half, pointData) => new PolyData({
    points: [-half, -half, 0, half, -half, 0, half, half, 0, -half, half, 0],
    cells: { types: CellType.Quad, connectivity: [0, 1, 2, 3] },
    pointData,
  });
</script>`;

/** Two time steps of one grid, whose values are the time. */
const SERIES = {
  '/run.pvd': `<VTKFile type="Collection"><Collection>
    <DataSet timestep="0" file="0.vti"/><DataSet timestep="1" file="1.vti"/></Collection></VTKFile>`,
  ...Object.fromEntries(
    [0, 1].map((time) => [
      `/${time}.vti`,
      `<VTKFile type="ImageData"><ImageData WholeExtent="0 59 0 59 0 0" Origin="0 0 0" Spacing="0.01 0.01 1">
      <Piece Extent="0 59 0 59 0 0"><PointData><DataArray type="Float32" Name="T" format="ascii">
      ${`${time} `.repeat(3600)}</DataArray></PointData></Piece></ImageData></VTKFile>`,
    ]),
  ),
};

let page: Page;
let errors: string[];

beforeAll(async () => {
  const server = await serve({ files: { '/samples/index.html': PAGE, ...SERIES } });
  const browser = await launchBrowser();
  ({ page, errors } = await openPage(browser, `${server.url}/samples/`));
  return () => browser.close().then(server.close);
});

afterEach(() => expect(errors.splice(0)).toEqual([]));

async function show(build: () => unknown) {
  await page.evaluate(build);
  await page.evaluate(() => scene.settled());
  const pixels = await readPixels(page);
  const has = (x, y, color) =>
    expect(colorDistance(pixels.at(x, y), color), `${pixels.at(x, y)} at ${x}, ${y}`).toBeLessThan(
      4,
    );
  return { ...pixels, has };
}

test('a parallel view shows instances, opacity, back faces, tints and lights', async () => {
  const { has } = await show(() => {
    begin().addLight({ position: [0, 0, 1], intensity: 0.8 });
    const data = tile(0.25);
    const property = scene.createProperty({ color: 'red', specular: 0 });
    scene.add(data, { property, position: [-0.5, 0.5, -50] });
    scene.add(data, { property, position: [0.5, 0.5, 50], color: 'blue', opacity: 0.5 });
    scene.add(data, { property, position: [-0.5, -0.5, 0], tint: 'lime' }).set({ tintStrength: 1 });
    const backface = { color: 'yellow', lighting: false };
    scene.add(data, { property, position: [0.5, -0.5, 0], orientation: [0, 180, 0], backface });
  });
  has(13, 13, [204, 0, 0]);
  has(11, 13, [255, 255, 255]);
  has(75, 25, [128, 128, 230]);
  has(25, 75, [0, 204, 0]);
  has(75, 75, [255, 255, 0]);
});

test('a canvas is a texture, in its own colours', async () => {
  const { has } = await show(() => {
    const texture = new OffscreenCanvas(8, 8);
    const context = texture.getContext('2d');
    context.fillStyle = '#0080ff';
    context.fillRect(0, 0, 8, 4);
    const data = tile(1, { uv: [0, 0, 1, 0, 1, 1, 0, 1] });
    data.pointData.setRole('textureCoords', 'uv');
    begin({ background: 'black' }).add(data, { texture, specular: 0 });
  });
  has(50, 25, [0, 128, 255]);
  has(50, 75, [0, 0, 0]);
});

test.each([
  ['white', true],
  ['black', false],
])('a plain line stands out from %s', async (background, isDark) => {
  await page.evaluate((background) => void begin({ background }), background);
  const { at } = await show(
    () => void scene.add(line({ start: [-1, 0, 0], end: [1, 0, 0] }), { lineWidth: 4 }),
  );
  expect(isDark ? Math.max(...at(50, 50)) < 100 : Math.min(...at(50, 50)) > 200).toBe(true);
});

test('a fitted model stays clear of its scalar bar', async () => {
  const { count } = await show(() => {
    begin({ size: [360, 300] }).camera.fit();
    scene.add(tile(1, { T: [0, 0, 0, 0] }), {
      colorBy: 'T',
      range: [1, 2],
      belowColor: 'red',
      specular: 0,
      scale: [0.3, 1, 1],
    });
  });
  const isModel = (rgb, x) => x === 180 && rgb[0] > rgb[1] + 20 && rgb[1] === rgb[2];
  expect(count(isModel)).toBeGreaterThan(150);
  expect(count((rgb, x, y) => y > 230 && isModel(rgb, x))).toBe(0);
});

test('a drag turns the camera of the view that it began in', async () => {
  const { has } = await show(() => {
    begin().view.set({ viewport: [0, 0, 0.5, 1] });
    window.right = scene.addView({ viewport: [0.5, 0, 1, 1], background: 'blue' });
    scene.add(tile(0.3), { view: [scene.view, right], color: 'red', specular: 0 });
  });
  for (const x of [25, 75]) has(x, 50, [255, 0, 0]);
  has(75, 5, [0, 0, 255]);
  await page.mouse.move(75, 50);
  await page.mouse.down();
  await page.mouse.move(30, 50);
  await page.mouse.up();
  const [left, turned] = await page.evaluate(() => [scene.camera.position, right.camera.position]);
  expect(left).toEqual([0, 0, 9]);
  expect(turned[0]).toBeGreaterThan(1);
});

test('a screenshot has the size asked for, and leaves the canvas as it was', async () => {
  const before = await show(() => void begin().add(tile(0.5), { color: 'red', specular: 0 }));
  const shot = await page.evaluate(async () => {
    const blob = await scene.screenshot({ size: [300, 40], pixelRatio: 2, background: 'blue' });
    const image = await createImageBitmap(blob);
    const context = new OffscreenCanvas(600, 80).getContext('2d');
    context.drawImage(image, 0, 0);
    const { depth } = scene.capture({ depth: true });
    return {
      kind: [blob.type, image.width, image.height],
      edge: [...context.getImageData(319, 40, 2, 1).data],
      depths: [depth[0], depth[5050]],
    };
  });
  expect(shot.kind).toEqual(['image/png', 600, 80]);
  expect(shot.edge).toEqual([255, 0, 0, 255, 0, 0, 255, 255]);
  expect(shot.depths).toEqual([1, expect.closeTo(0.5, 4)]);
  expect((await show(() => {})).data.equals(before.data)).toBe(true);
});

test('new values in an array go to the GPU without the geometry', async () => {
  await show(() => {
    window.values = new Float32Array(4);
    window.source = begin().source(tile(1, { T: values }));
    scene.add(source, {
      colorBy: 'T',
      range: [0, 1],
      colorMap: ['red', 'blue'],
      scalarBar: false,
      specular: 0,
    });
  });
  const { has } = await show(() => {
    uploads.length = 0;
    values.fill(1);
    source.markModified('T');
  });
  has(50, 50, [0, 0, 255]);
  expect(await page.evaluate('uploads')).toEqual([6 * 4]);
});

test('glyphs and large meshes come from workers with their colours', async () => {
  const { has } = await show(() => {
    const grid = new ImageGrid({
      dimensions: [60, 60, 1],
      spacing: [0.01, 0.01, 1],
      pointData: { T: Array(3600).fill(1) },
    });
    const look = {
      colorBy: 'T',
      range: [0, 1],
      colorMap: ['red', 'blue'],
      scalarBar: false,
      specular: 0,
    };
    begin({ workers: 1 }).add(grid, look);
    const cubes = scene
      .source(tile(0.75, { T: [0, 1, 1, 0] }))
      .glyphs({ shape: 'cube', scale: false, factor: 0.2 });
    scene.add(cubes, look);
  });
  has(60, 40, [0, 0, 255]);
  has(12, 12, [255, 0, 0]);
  has(87, 87, [0, 0, 255]);
});

test('glyphs of a given shape upload it once, however many there are', async () => {
  const { has } = await show(() => {
    uploads.length = 0;
    const shape = begin().source(tile(0.5));
    const corners = scene.source(tile(0.75, { T: [0, 1, 1, 0] }));
    const marks = corners.glyphs({ geometry: shape, scale: false, factor: 0.2 });
    scene.add(marks, { colorBy: 'T', colorMap: ['red', 'blue'], scalarBar: false, specular: 0 });
  });
  has(12, 12, [255, 0, 0]);
  has(87, 87, [0, 0, 255]);
  has(50, 50, [255, 255, 255]);
  // The positions and the normals of six corners.
  expect(await page.evaluate('uploads')).toEqual([6 * 12, 6 * 8]);
});

test("a time step's values are on the GPU before the frame that shows them", async () => {
  await show(() => {
    const look = { colorBy: 'T', range: [0, 1], colorMap: ['red', 'blue'], scalarBar: false };
    begin({ workers: 1 }).add(scene.load('/run.pvd'), { ...look, specular: 0 });
  });
  const { before, during } = await page.evaluate(async () => {
    uploads.length = 0;
    scene.clock.set({ time: 1 });
    const counts = { before: [], during: [] };
    for (let drawCalls = 0; counts.before.length === 0 || drawCalls === 0; ) {
      await new Promise((later) => setTimeout(later, 5));
      counts.before.push(...uploads.splice(0));
      ({ drawCalls } = scene.frame());
      counts.during.push(...uploads.splice(0));
      if (counts.during.length > 0) break;
    }
    return counts;
  });
  expect({ before, during }).toEqual({ before: [59 ** 2 * 6 * 4], during: [] });
  (await show(() => {})).has(60, 40, [0, 0, 255]);
});

test('after each of many random edits, the picture is that of a scene made afresh', async () => {
  const { differing, distinct } = await page.evaluate(async () => {
    let state = 10;
    const random = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const three = (size) => [0, 0, 0].map(() => size * (2 * random() - 1));
    const shapes = [tile(0.04), tile(0.07)];
    const edits = [
      () => ({ position: three(0.8) }),
      () => ({ position: three(1.6) }),
      () => ({ orientation: three(60) }),
      () => ({ orientation: undefined, scale: 1 + random() }),
      () => ({ color: [random(), random(), random()] }),
      () => ({ visible: random() < 0.5 }),
    ];
    // Enough for whole clusters, and for several lines of the GPU's tables.
    const looks = Array.from({ length: 800 }, () => ({ position: three(0.8), color: 'red' }));
    const fill = (stage) => looks.map((look, i) => stage.add(shapes[+(i % 50 === 0)], look));
    const actors = fill(begin({ antialias: false }));
    const canvas = new OffscreenCanvas(100, 100);
    const pictureOf = async (stage) => {
      await stage.settled();
      return stage.capture().color.join();
    };
    const [differing, pictures] = [[], new Set()];
    for (let round = 0; round < 12; round++) {
      await scene.settled();
      for (let i = (round % 2 ? 700 : 0) + (round % 3); i < looks.length; i += 5) {
        const edit = edits[round % edits.length]();
        actors[i].set(edit);
        Object.assign(looks[i], edit);
      }
      const fresh = createScene({ canvas, workers: 0, antialias: false });
      const { position, focalPoint } = scene.camera;
      fresh.camera.set({ position, focalPoint, parallel: true, parallelScale: 1 });
      fill(fresh);
      const picture = await pictureOf(scene);
      if (picture !== (await pictureOf(fresh))) differing.push(round);
      pictures.add(picture);
      fresh.dispose();
    }
    return { differing, distinct: pictures.size };
  });
  expect({ differing, distinct }).toEqual({ differing: [], distinct: 12 });
});

test('200 cycles of actors leave the GPU as it was, and dispose leaves nothing', async () => {
  const counts = await page.evaluate(async () => {
    begin({ size: [8, 8], antialias: false });
    const kept = scene.source(tile(1));
    const cycle = async (i) => {
      const look = { colorBy: 'T', colorMap: ['red', [0, 0, i / 255]], scalarBar: false };
      const actors = Array.from({ length: 8 }, () =>
        scene.add(tile(0.1, { T: [0, 1, 2, i] }), look),
      );
      actors.push(scene.add(kept), scene.add(kept));
      await scene.settled();
      const peak = live.size;
      for (const actor of actors) actor.dispose();
      scene.frame();
      return [peak, live.size];
    };
    const first = await cycle(0);
    for (let i = 1; i < 199; i++) await cycle(i);
    const last = await cycle(199);
    scene.dispose();
    return { first, last, left: live.size };
  });
  expect(counts).toEqual({ first: counts.last, last: counts.first, left: 0 });
  expect(counts.first[0] - counts.first[1]).toBe(10);
});
