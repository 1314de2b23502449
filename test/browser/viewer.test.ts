import { readFileSync, rmSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { folderWith, gridFile, repository, startView } from '../cli/command.ts';
import { colorDistance, launchBrowser, openPage, readPixels } from '../support/browser.ts';

const CUBE = gridFile(5, { height: (_x, _y, z) => z, width: (x) => 10 * x });
const BLOB = gridFile(9, { blob: (...p) => Math.max(0, 3 - Math.hypot(...p.map((x) => x - 4))) });
const folder = folderWith({ 'cube.vtk': CUBE });
let browser: Browser;
let cube: Awaited<ReturnType<typeof startView>>;

beforeAll(async () => {
  browser = await launchBrowser();
  cube = await startView(folder, 'cube.vtk', 'clip normal=-x origin=2.5,2,2', '--from', '-y');
});
afterAll(async () => {
  cube?.stop();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 30 });
const labelled = (page: Page, name: string) => page.getByLabel(name, { exact: true });
const rows = (page: Page) => page.locator('.stages .name').allTextContents();
const alerts = (page: Page) => page.getByRole('alert').allTextContents();

/** The bounds of each visible result, once all work has landed. */
const shownBounds = (page: Page) =>
  page.evaluate(async () => {
    await globalThis.scene.settled();
    return globalThis.scene.actors
      .filter(({ visible, node }) => visible && node.kind !== 'source')
      .map(({ node }) => node.output.bounds.map((end) => Number(end.toFixed(4))));
  });

async function open(url = cube.url, options = {}) {
  const viewport = { width: 800, height: 640 };
  const { page, errors } = await openPage(browser, url, { viewport, ...options });
  onTestFinished(async () => {
    await page.close();
    expect(errors).toEqual([]);
  });
  await page.locator('.handle').waitFor();
  await shownBounds(page);
  await page.evaluate(() => new Promise((done) => globalThis.scene.on('frame', done)));
  return page;
}

async function centreOf(page: Page, selector: string) {
  const { x, y, width, height } = await page.locator(`${selector} .knob`).boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(page: Page, selector: string, dx: number, dy: number) {
  const [x, y] = await centreOf(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 3 });
  await page.mouse.up();
}

async function type(page: Page, label: string, text: string) {
  await labelled(page, label).fill(text);
  await labelled(page, label).press('Enter');
}

const drop = (page: Page, name: string, content: string) =>
  page.locator('canvas').evaluate(
    (canvas, [name, content]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([content], name));
      canvas.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [name, content],
  );

test('npm start shows the bracket clipped, in colour, with a plane to drag', async () => {
  const { scripts } = JSON.parse(readFileSync(`${repository}/package.json`, 'utf8'));
  const args = scripts.start.match(/"[^"]*"|\S+/g).map((arg) => arg.replaceAll('"', ''));
  const sample = await startView(repository, ...args.slice(args.indexOf('view') + 1));
  onTestFinished(() => void sample.stop());
  const page = await open(sample.url);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(await labelled(page, 'Colour by').inputValue()).toBe('stress');
  const [[xMin, xMax]] = await shownBounds(page);
  expect(xMin).toBe(-36);
  expect(xMax).toBeLessThan(30);
  const { count } = await readPixels(page);
  expect(count((rgb) => Math.max(...rgb) - Math.min(...rgb) > 40)).toBeGreaterThan(15_000);

  await drag(page, '.handle', -40, -20);
  expect((await shownBounds(page))[0][1]).toBeLessThan(xMax - 5);
});

test('the handle follows the pointer and leaves the camera alone; the tip turns the plane', async () => {
  const page = await open();
  const pose = await page.evaluate(() => globalThis.scene.camera.pose);
  const { height } = await page.locator('canvas').boundingBox();
  // The origin is as deep as the focal point, where the picture is this many units high.
  const unitsHigh = 2 * (pose.focalPoint[1] - pose.position[1]) * Math.tan(Math.PI / 12);
  await drag(page, '.handle', -60, 25);
  expect((await shownBounds(page))[0][1]).toBeCloseTo(2.5 - (60 * unitsHigh) / height, 2);
  expect(await page.evaluate(() => globalThis.scene.camera.pose)).toEqual(pose);

  await eventually(async () => Number(await labelled(page, 'Origin x').inputValue())).toBeLessThan(
    2,
  );
  await drag(page, '.tip', 72, -72);
  expect(await shownBounds(page)).toEqual([[0, 4, 0, 4, 2, 4]]);
});

test('the keyboard moves the plane and the camera, and bad numbers are refused', async () => {
  const page = await open();
  await labelled(page, 'Plane position').press('End');
  expect(await shownBounds(page)).toEqual([[0, 4, 0, 4, 0, 4]]);
  await type(page, 'Origin x', '1.25');
  await labelled(page, 'Invert').press('Space');
  expect(await shownBounds(page)).toEqual([[1.25, 4, 0, 4, 0, 4]]);

  for (const [label, text] of [
    ['Origin x', 'abc'],
    ['Normal x', '0'],
  ]) {
    await type(page, label, text);
    expect(await page.locator('input:invalid').getAttribute('aria-label')).toBe(label);
  }
  expect(await shownBounds(page)).toEqual([[1.25, 4, 0, 4, 0, 4]]);

  await page.locator('canvas').press('ArrowRight');
  expect(await page.evaluate(() => globalThis.scene.camera.position[0])).toBeLessThan(1);
});

test('filters are added, edited, hidden and removed', async () => {
  const page = await open();
  await labelled(page, 'Add contour').click();
  await eventually(() => rows(page)).toEqual(['cube.vtk', 'Clip', 'Contour']);
  expect(await shownBounds(page)).toEqual([[0, 2.5, 0, 4, 2, 2]]);
  await type(page, 'Values', '0.5, 3.5');
  expect(await shownBounds(page)).toEqual([[0, 2.5, 0, 4, 0.5, 3.5]]);
  await labelled(page, 'Array').selectOption('width');
  expect(await shownBounds(page)).toEqual([[1.25, 1.25, 0, 4, 0, 4]]);

  await labelled(page, 'Show Contour').click();
  expect(await shownBounds(page)).toEqual([]);
  await labelled(page, 'Remove Clip').click();
  await eventually(() => rows(page)).toEqual(['cube.vtk']);
  expect(await shownBounds(page)).toEqual([[0, 4, 0, 4, 0, 4]]);
  await labelled(page, 'Remove cube.vtk').click();
  await page.getByText('Drop a VTK file here').waitFor();
  expect(await page.evaluate(() => globalThis.scene.actors.length)).toBe(0);
});

test('a clip changes from its plane to an array and back', async () => {
  const page = await open();
  await labelled(page, 'Array').selectOption('height');
  await type(page, 'Value', '3.5');
  expect(await shownBounds(page)).toEqual([[0, 4, 0, 4, 3.5, 4]]);
  expect(await page.locator('.handle').isVisible()).toBe(false);
  await labelled(page, 'Array').selectOption('None (plane)');
  expect(await shownBounds(page)).toEqual([[0, 2.5, 0, 4, 0, 4]]);
});

test('the array, colour map, range and edges reach the picture', async () => {
  const page = await open();
  const pixels = async () => {
    await shownBounds(page);
    return readPixels(page);
  };
  await labelled(page, 'Colour by').selectOption('width');
  await eventually(() => labelled(page, 'Range maximum').inputValue()).toBe('40');
  await labelled(page, 'Colour map').selectOption('coolwarm');
  const { at, width, height } = await pixels();
  const spot = [width / 2 - 100, height / 2 + 30] as const;
  expect(at(...spot)[2] - at(...spot)[0]).toBeGreaterThan(40);
  await type(page, 'Range maximum', '1');
  const hot = await pixels();
  expect(hot.at(...spot)[0] - hot.at(...spot)[2]).toBeGreaterThan(40);
  await labelled(page, 'Edges').check();
  const lined = await pixels();
  expect(lined.count((rgb, x, y) => colorDistance(rgb, hot.at(x, y)) > 30)).toBeGreaterThan(500);
});

test('a bad file is reported while the scene goes on, and a good one replaces it', async () => {
  const page = await open();
  await drop(page, '<b>short.vtk', CUBE.slice(0, -100));
  await eventually(() => alerts(page)).toEqual([expect.stringContaining('<b>short.vtk')]);
  await type(page, 'Origin x', '1');
  expect(await shownBounds(page)).toEqual([[0, 1, 0, 4, 0, 4]]);

  // Its outside is all zeros, so the viewer looks inside: the middle value is at a radius of 1.5.
  const file = { name: 'blob.vtk', mimeType: '', buffer: Buffer.from(BLOB) };
  await page.locator('input[type=file]').setInputFiles(file);
  await eventually(() => rows(page)).toEqual(['blob.vtk', 'Contour', 'Slice']);
  expect(await shownBounds(page)).toContainEqual([2.5, 5.5, 2.5, 5.5, 2.5, 5.5]);
  expect(await alerts(page)).toEqual([]);
});

test('an unknown array is reported until another is chosen', async () => {
  const wrong = await startView(folder, 'cube.vtk', 'clip', '--color-by', 'heat');
  onTestFinished(() => void wrong.stop());
  const page = await open(wrong.url);
  await eventually(() => alerts(page)).toEqual([expect.stringMatching(/"heat".*"height"/)]);
  await labelled(page, 'Colour by').selectOption('height');
  await eventually(() => alerts(page)).toEqual([]);
});

test('without WebGL2 the page says so, and the pipeline still runs', async () => {
  const page = await open();
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.reload();
  await eventually(() => alerts(page)).toEqual([expect.stringContaining('WebGL2')]);
  await page.getByText('48 cells').waitFor();
});

test('on a dark phone the controls sit under a dark picture, and nothing overflows', async () => {
  const viewport = { width: 360, height: 640 };
  const page = await open(cube.url, { viewport, colorScheme: 'dark', hasTouch: true });
  const picture = await page.locator('canvas').boundingBox();
  const aside = page.locator('aside');
  expect(picture.width).toBe(360);
  expect((await aside.boundingBox()).y).toBeCloseTo(picture.height, 0);
  expect(await aside.evaluate((side) => side.scrollWidth - side.clientWidth)).toBe(0);
  const corner = async () => (await readPixels(page)).at(1, 1)[0];
  expect(await corner()).toBeLessThan(40);
  await page.emulateMedia({ colorScheme: 'light' });
  await eventually(corner).toBeGreaterThan(230);
});
