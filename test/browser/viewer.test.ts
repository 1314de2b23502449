import { readFileSync, rmSync } from 'node:fs';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { DEFINITIONS, labelOf } from '../../app/viewer/steps.ts';
import { read } from '../../src/io/read.ts';
import { folderWith, gridFile, repository, seriesFile, startView } from '../cli/command.ts';
import { colorDistance, launchBrowser, openPage, readPixels } from '../support/browser.ts';

const CUBE = gridFile(5, { height: (_x, _y, z) => z, width: (x) => 10 * x });
const BLOB = gridFile(9, { blob: (...p) => Math.max(0, 3 - Math.hypot(...p.map((x) => x - 4))) });
const FLOW = `${gridFile(3, { height: (_x, _y, z) => z })}VECTORS flow float\n${'1 0 0 '.repeat(27)}`;
const PVD = `<VTKFile type="Collection"><Collection>
<DataSet timestep="0" file="a.vtk"/><DataSet timestep="1" file="b.vtk"/></Collection></VTKFile>`;
const folder = folderWith({ 'cube.vtk': CUBE });
let browser: Browser;
let cube: Awaited<ReturnType<typeof startView>>;
/** The tests share one page, and each begins by dropping this scene on it. */
let page: Page;
let errors: string[];
let firstScene: string;

beforeAll(async () => {
  browser = await launchBrowser();
  cube = await startView(folder, 'cube.vtk', 'clip normal=-x origin=2.5,2,2', '--from', '-y');
  const options = { viewport: { width: 700, height: 420 }, reducedMotion: 'reduce' } as const;
  ({ page, errors } = await openPage(browser, cube.url, options));
  await page.locator('.plane .handle').waitFor();
  await shownBounds();
  firstScene = String(await save('Scene'));
});
afterEach(() => expect(errors.splice(0)).toEqual([]));
afterAll(async () => {
  cube?.stop();
  await browser?.close();
  rmSync(folder, { recursive: true });
});

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 30 });
const labelled = (name: string) => page.getByLabel(name, { exact: true });
const picture = () => page.getByRole('application');
const rows = () => page.locator('.stages .name').allTextContents();
const alerts = () => page.getByRole('alert').allTextContents();

/** The bounds of each visible result, once all work has landed. */
const shownBounds = () =>
  page.evaluate(async () => {
    await globalThis.scene.settled();
    return globalThis.scene.actors
      .filter(({ visible, node }) => visible && node.kind !== 'source')
      .map(({ node }) => node.output.bounds.map((end) => Number(end.toFixed(4))));
  });

const nextFrame = () =>
  page.evaluate(() => new Promise((done) => globalThis.scene.on('frame', () => setTimeout(done))));

async function save(what: string) {
  await page.getByRole('button', { name: 'Save' }).click();
  const [download] = await Promise.all([page.waitForEvent('download'), labelled(what).click()]);
  return readFileSync(await download.path());
}

async function addFilter(words: string) {
  await page.getByText('Add filter').click();
  await labelled('Search filters').fill(words);
  await page.keyboard.press('Enter');
}

/** Drops files, and waits until they have replaced what was open. */
async function show(files: Record<string, string> = { 'cube.vtk': CUBE, 's.json': firstScene }) {
  const actors = await page.evaluateHandle(() => globalThis.scene.actors);
  await drop(files);
  await page.waitForFunction(
    (old) => globalThis.scene.actors.some((a) => !old.includes(a)),
    actors,
  );
  await shownBounds();
  await nextFrame();
}

async function centreOf(selector: string) {
  const { x, y, width, height } = await page.locator(`${selector} .knob`).boundingBox();
  return [x + width / 2, y + height / 2];
}

async function drag(selector: string, dx: number, dy: number) {
  const [x, y] = await centreOf(selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 3 });
  await page.mouse.up();
}

async function type(label: string, text: string) {
  await labelled(label).fill(text);
  await labelled(label).press('Enter');
}

const drop = (files: Record<string, string>) =>
  picture().evaluate((canvas, given) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(given))
      dataTransfer.items.add(new File([text], name));
    canvas.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, files);

test('the handle follows the pointer and leaves the camera alone; the tip turns the plane', async () => {
  await show();
  const pose = await page.evaluate(() => globalThis.scene.camera.pose);
  const { height } = await picture().boundingBox();
  // The origin is as deep as the focal point, where the picture is this many units high.
  const unitsHigh = 2 * (pose.focalPoint[1] - pose.position[1]) * Math.tan(Math.PI / 12);
  await drag('.plane .handle', -60, 25);
  expect((await shownBounds())[0][1]).toBeCloseTo(2.5 - (60 * unitsHigh) / height, 2);
  expect(await page.evaluate(() => globalThis.scene.camera.pose)).toEqual(pose);

  await eventually(async () => Number(await labelled('Origin x').inputValue())).toBeLessThan(2);
  await drag('.plane .tip', 72, -72);
  expect(await shownBounds()).toEqual([[0, 4, 0, 4, 2, 4]]);
});

test('the keyboard moves the plane and the camera, and bad numbers are refused', async () => {
  await show();
  await labelled('Plane position').press('End');
  expect(await shownBounds()).toEqual([[0, 4, 0, 4, 0, 4]]);
  await type('Origin x', '1.25');
  await labelled('Invert').press('Space');
  expect(await shownBounds()).toEqual([[1.25, 4, 0, 4, 0, 4]]);

  for (const [label, text] of [
    ['Origin x', 'abc'],
    ['Normal x', '0'],
  ]) {
    await type(label, text);
    expect(await page.locator('input:invalid').getAttribute('aria-label')).toBe(label);
  }
  expect(await shownBounds()).toEqual([[1.25, 4, 0, 4, 0, 4]]);

  await picture().press('ArrowRight');
  expect(await page.evaluate(() => globalThis.scene.camera.position[0])).toBeLessThan(1);
});

test('filters are added, edited, hidden and removed', async () => {
  await show();
  await addFilter('isosurface');
  await eventually(() => rows()).toEqual(['cube.vtk', 'Clip', 'Contour']);
  expect(await shownBounds()).toEqual([[0, 2.5, 0, 4, 2, 2]]);
  await type('Values', '0.5, 3.5');
  expect(await shownBounds()).toEqual([[0, 2.5, 0, 4, 0.5, 3.5]]);
  await labelled('Array').selectOption('width');
  expect(await shownBounds()).toEqual([[1.25, 1.25, 0, 4, 0, 4]]);

  await labelled('Show Contour').click();
  expect(await shownBounds()).toEqual([]);
  await labelled('Remove Clip').click();
  await eventually(() => rows()).toEqual(['cube.vtk']);
  expect(await shownBounds()).toEqual([[0, 4, 0, 4, 0, 4]]);
  await labelled('Remove cube.vtk').click();
  await page.getByText('Drop VTK files').waitFor();
  expect(await page.evaluate(() => globalThis.scene.actors.length)).toBe(0);
});

test('a clip shows the options of one shape at a time, and remembers the others', async () => {
  await show();
  const captions = () => labelled('Clip').locator('.caption:visible').allTextContents();
  expect(await captions()).toEqual(['Cut by', 'Position', 'Origin', 'Normal', 'Invert']);
  for (const [shape, ...options] of [
    ['Sphere', 'Origin', 'Radius'],
    ['Box', 'Bounds'],
    ['Function', 'Function'],
    ['Array', 'Array', 'Value'],
  ]) {
    await labelled('Cut by').selectOption(shape);
    expect(await captions()).toEqual(['Cut by', ...options, 'Invert']);
  }
  await type('Value', '3.5');
  expect(await shownBounds()).toEqual([[0, 4, 0, 4, 3.5, 4]]);
  expect(await page.locator('.plane .handle').isVisible()).toBe(false);
  await labelled('Cut by').selectOption('Plane');
  expect(await shownBounds()).toEqual([[0, 2.5, 0, 4, 0, 4]]);
});

test('the array, colour map, range and edges reach the picture', async () => {
  await show();
  const pixels = async () => {
    await shownBounds();
    return readPixels(page);
  };
  await labelled('Colour by').selectOption('width');
  await eventually(() => labelled('Range maximum').inputValue()).toBe('40');
  await labelled('Colour map').selectOption('coolwarm');
  const { at, width, height } = await pixels();
  const spot = [width / 2 - 70, height / 2 + 20] as const;
  expect(at(...spot)[2] - at(...spot)[0]).toBeGreaterThan(40);
  await type('Range maximum', '1');
  const hot = await pixels();
  expect(hot.at(...spot)[0] - hot.at(...spot)[2]).toBeGreaterThan(40);
  await labelled('Edges').check();
  const lined = await pixels();
  expect(lined.count((rgb, x, y) => colorDistance(rgb, hot.at(x, y)) > 30)).toBeGreaterThan(500);
});

test('a bad file is reported while the scene goes on, and a good one replaces it', async () => {
  await show();
  await drop({ '<b>short.vtk': CUBE.slice(0, -100) });
  await eventually(() => alerts()).toEqual([expect.stringContaining('<b>short.vtk')]);
  await type('Origin x', '1');
  expect(await shownBounds()).toEqual([[0, 1, 0, 4, 0, 4]]);

  // Its outside is all zeros, so the viewer looks inside: the middle value is at a radius of 1.5.
  const file = { name: 'blob.vtk', mimeType: '', buffer: Buffer.from(BLOB) };
  await page.locator('input[type=file]').setInputFiles(file);
  await eventually(() => rows()).toEqual(['blob.vtk', 'Contour', 'Slice']);
  expect(await shownBounds()).toContainEqual([2.5, 5.5, 2.5, 5.5, 2.5, 5.5]);
  expect(await alerts()).toEqual([]);
});

test('every filter is found by its name, and runs with its defaults', async () => {
  await show({ 'flow.vtk': FLOW });
  // Clicking from inside the page saves a frame's wait for each of some hundred clicks.
  const outcomes = await page.locator('.viewer').evaluate(
    async (root, labels) => {
      const click = (selector) => root.querySelector(selector).click();
      const found = [];
      globalThis.scene.stop();
      for (const label of labels) {
        click('.adder');
        const search = root.querySelector('.filters input') as HTMLInputElement;
        search.value = label;
        search.dispatchEvent(new Event('input'));
        click('.results button');
        await globalThis.scene.actors
          .at(-1)
          .node.update()
          .catch(() => {});
        await new Promise((synced) => setTimeout(synced));
        const panel = root.querySelector(`section[aria-label="${label}"]`);
        const blanks = [...panel.querySelectorAll('select')].filter(
          (menu) => menu.checkVisibility() && menu.selectedIndex < 0,
        );
        found.push([label, globalThis.scene.actors.at(-1).error?.message, blanks.length]);
        click(`[aria-label="Remove ${label}"]`);
      }
      globalThis.scene.start();
      return found;
    },
    DEFINITIONS.map(({ name }) => labelOf(name)),
  );
  expect(outcomes).toEqual(DEFINITIONS.map(({ name }) => [labelOf(name), undefined, 0]));
});

test('a second input is chosen among the stages that would close no cycle', async () => {
  await show();
  await page.getByTitle('cube.vtk', { exact: true }).click();
  await addFilter('probe');
  await addFilter('outline');
  await page.getByTitle('Probe', { exact: true }).click();
  const choices = await labelled('Points').locator('option').allTextContents();
  expect(choices).toEqual(["The input's centre", 'cube.vtk', 'Clip of cube.vtk']);
  await labelled('Points').selectOption('Clip of cube.vtk');
  expect((await shownBounds()).at(-1)).toEqual([0, 2.5, 0, 4, 0, 4]);
});

test('the value under the pointer shows, and the keys fly to it and switch to wireframe', async () => {
  await show();
  const { x, y, width, height } = await picture().boundingBox();
  await page.mouse.move(x + width / 2 - 95, y + height / 2);
  // The camera looks level at the height 2, on the face where y is 0.
  await eventually(() => page.locator('.hover').innerText()).toMatch(
    /^height\s+2\s+Position.*, 0, 2\s/s,
  );
  await picture().press('f');
  const [, ...rest] = await page.evaluate(() => globalThis.scene.camera.focalPoint);
  expect(rest).toEqual([expect.closeTo(0), expect.closeTo(2)]);
  await picture().press('w');
  expect(await labelled('Draw as').inputValue()).toBe('Wireframe');
  await picture().press('i');
  await page.getByText('Draw calls').waitFor();
  await picture().press('i');
  await page.mouse.move(0, 0);
});

test('a series plays and steps, and its plot follows', async () => {
  const step = (scale) => gridFile(3, { heat: (x) => scale * x });
  await show({ 'run.series': seriesFile('0.vtk', '1.vtk'), '0.vtk': step(1), '1.vtk': step(7) });
  await addFilter('plot');
  const plotted = () => page.locator('.plot .note').textContent();
  await eventually(plotted).toMatch(/^0 to 2,/);
  await labelled('Time step').press('End');
  await eventually(plotted).toMatch(/^0 to 14,/);
  expect(await labelled('Time').innerText()).toMatch(/t = 0\.5\s+2 \/ 2/);
  await labelled('Play').click();
  await eventually(plotted).toMatch(/^0 to 2,/);
  await labelled('Play').click();
});

test('the selected data is saved, and so is a picture with its legend and labels', async () => {
  await show();
  expect((await read(await save('Clip as .vtu'))).bounds).toEqual([0, 2.5, 0, 4, 0, 4]);
  await page.locator('summary', { hasText: 'Scene' }).click();
  await page.getByRole('button', { name: 'Caption' }).click();
  const png = (await save('Picture')).toString('base64');
  await page.evaluate(async (data) => {
    const image = await createImageBitmap(await (await fetch(`data:;base64,${data}`)).blob());
    const { width, height } = image;
    const canvas = Object.assign(document.createElement('canvas'), {
      id: 'saved',
      width,
      height,
      hidden: true,
    });
    document.body.appendChild(canvas).getContext('2d').drawImage(image, 0, 0);
  }, png);
  const [saved, shown] = [
    await readPixels(page, '#saved'),
    await readPixels(page, '[role=application]'),
  ];
  const differs = (rgb, x, y) => colorDistance(rgb, shown.at(x, y)) > 30;
  expect(saved.count((rgb, x, y) => y < 40 && differs(rgb, x, y))).toBeGreaterThan(100);
  expect(saved.count((rgb, x, y) => x > 110 && differs(rgb, x, y))).toBe(0);
  const inLegend = (rgb, _x, y) =>
    y > saved.height - 50 && Math.max(...rgb) - Math.min(...rgb) > 60;
  expect(saved.count(inLegend)).toBeGreaterThan(800);
  await page.locator('#saved').evaluate((canvas) => canvas.remove());
});

test('on a dark phone the controls sit under a dark picture, and nothing overflows', async () => {
  await show();
  await page.setViewportSize({ width: 360, height: 640 });
  await page.emulateMedia({ colorScheme: 'dark' });
  const { width, height } = await picture().boundingBox();
  const aside = page.locator('aside');
  expect(width).toBe(360);
  expect((await aside.boundingBox()).y).toBeCloseTo(height, 0);
  expect(await aside.evaluate((side) => side.scrollWidth - side.clientWidth)).toBe(0);
  const corner = async () => (await readPixels(page)).at(1, 1)[0];
  await eventually(corner).toBeLessThan(40);
  await page.emulateMedia({ colorScheme: 'light' });
  await eventually(corner).toBeGreaterThan(230);
  await page.setViewportSize({ width: 700, height: 420 });
});

test('npm start shows the bracket clipped, in colour, with a plane to drag', async () => {
  const { scripts } = JSON.parse(readFileSync(`${repository}/package.json`, 'utf8'));
  const args = scripts.start.match(/"[^"]*"|\S+/g).map((arg) => arg.replaceAll('"', ''));
  const sample = await startView(repository, ...args.slice(args.indexOf('view') + 1));
  onTestFinished(() => void sample.stop());
  await page.goto(sample.url);
  await page.locator('.plane .handle').waitFor();
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  expect(await labelled('Colour by').inputValue()).toBe('stress');
  const [[xMin, xMax]] = await shownBounds();
  expect(xMin).toBe(-36);
  expect(xMax).toBeLessThan(30);
  const { count } = await readPixels(page);
  expect(count((rgb) => Math.max(...rgb) - Math.min(...rgb) > 40)).toBeGreaterThan(6000);

  await drag('.plane .handle', -40, -20);
  expect((await shownBounds())[0][1]).toBeLessThan(xMax - 5);
});

test('without WebGL2 the page says so, and the pipeline still runs', async () => {
  await page.addInitScript(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await page.goto(cube.url);
  await eventually(alerts).toEqual([expect.stringContaining('WebGL2')]);
  await page.getByText('48 cells').waitFor();
});

test("a line's end follows the pointer, and a shape is added, sized to the data and saved", async () => {
  await show();
  await addFilter('plot');
  await page.locator('.line-ends .handle').waitFor();
  // The plot takes some of the picture, which moves the ends.
  await shownBounds();
  await nextFrame();
  await nextFrame();
  const [x, y] = await centreOf('.line-ends .handle');
  await drag('.line-ends .handle', 25, -15);
  const distance = async () => {
    const [nowX, nowY] = await centreOf('.line-ends .handle');
    return Math.hypot(nowX - x - 25, nowY - y + 15);
  };
  await eventually(distance).toBeLessThan(1);
  const box = (await shownBounds()).at(-1);
  expect(box.every((end) => end >= 0 && end <= 4)).toBe(true);

  await addFilter('sphere');
  await type('Radius', '1');
  expect((await shownBounds()).at(-1).slice(4)).toEqual([1, 3]);
  await show({ 'cube.vtk': CUBE, 's.json': String(await save('Scene')) });
  expect(await rows()).toContain('Sphere');
  expect((await shownBounds()).at(-1).slice(4)).toEqual([1, 3]);
});

test('a folder that is dropped from the disk opens by its index', async () => {
  const series = folderWith({ 'a.vtk': CUBE, 'b.vtk': CUBE, 'run.pvd': PVD });
  onTestFinished(() => rmSync(series, { recursive: true }));
  const session = await page.context().newCDPSession(page);
  const { x, y } = await picture().boundingBox();
  const data = { items: [], files: [series], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await session.send('Input.dispatchDragEvent', { type, x: x + 60, y: y + 100, data });
  await eventually(async () => (await rows())[0]).toBe('run.pvd');
  expect(await page.evaluate(() => globalThis.scene.clock.timeSteps())).toEqual([0, 1]);
});
