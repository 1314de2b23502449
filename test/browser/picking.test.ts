/** Picks by a real pointer, and the highlight as it is drawn. */
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

/** The picture starts 30 pixels in, and shows the square from -2 to 2 with 50 pixels to a unit. */
const PAGE = `<!doctype html><body style="margin: 0">
<canvas style="display: block; width: 200px; height: 200px; margin: 20px; border: 10px solid"></canvas>
<script type="module">
  import { createScene, ImageGrid } from '/dist/browser/index.js';
  const scene = createScene({ canvas: document.querySelector('canvas'), workers: 1 });
  const actor = scene.add(new ImageGrid({ dimensions: [3, 3, 1], origin: [-1, -1, 0] }));
  scene.camera.set({ position: [0, 0, 9], focalPoint: [0, 0, 0], viewUp: 'y', parallel: true, parallelScale: 2 });
  Object.assign(window, { scene, actor, clicks: 0 });
  scene.on('hover', (found) => (window.hovered = found ? found.cellId : 'nothing'));
  scene.on('pointerdown', (found, event) => found?.cellId === 0 && event.preventDefault());
  scene.on('click', (found) => scene.select(found) && clicks++);
  window.ready = scene.start().settled();
</script>`;

const isPink = ([red, green, blue]) => red > 180 && green < 110 && blue > 110;

test('the pointer hovers, clicks to select, and can keep the camera still', async () => {
  const [browser, server] = await Promise.all([
    launchBrowser(),
    serve({ files: { '/index.html': PAGE } }),
  ]);
  onTestFinished(async () => void (await Promise.all([browser.close(), server.close()])));
  const { page, errors } = await openPage(browser, server.url);
  await page.evaluate('ready');
  const hovers = (value) => page.waitForFunction((wanted) => window.hovered === wanted, value);

  await page.mouse.move(133, 127);
  await hovers(3);
  await page.evaluate('void actor.set({ position: [0.5, 0, 0] })');
  await hovers(2);
  await page.evaluate('void actor.set({ position: [0, 0, 0] })');
  await page.mouse.move(5, 5);
  await hovers('nothing');

  await page.mouse.click(150, 150);
  await page.waitForFunction('clicks === 1');
  await page.evaluate('scene.settled()');
  const pixels = await readPixels(page);
  expect(pixels.count((rgb, x, y) => isPink(rgb) && x >= 100 && y >= 100)).toBeGreaterThan(2000);
  expect(pixels.count((rgb, x, y) => isPink(rgb) && (x < 99 || y < 99))).toBe(0);

  const dragFrom = async (x, y) => {
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.mouse.move(x + 30, y);
    await page.mouse.up();
    return page.evaluate('scene.camera.position');
  };
  expect(await dragFrom(100, 150)).toEqual([0, 0, 9]);
  expect(await dragFrom(100, 100)).not.toEqual([0, 0, 9]);
  expect([await page.evaluate('clicks'), errors]).toEqual([1, []]);
});
