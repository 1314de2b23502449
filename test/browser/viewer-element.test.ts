/** The element in a page of someone else's, and the pages that are saved from it and by the command. */
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterEach, beforeAll, expect, onTestFinished, test } from 'vitest';
import { cellwright, folderWith, gridFile, seriesFile } from '../cli/command.ts';
import { launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const MARKUP = '</script><img/src=x/onerror=alert(1)><!--';
const FILES = {
  'cube.vtk': gridFile(5, {
    height: (_x, _y, z) => z,
    width: (x) => 10 * x,
    [MARKUP]: (_x, y) => y,
  }),
  'small.vtk': gridFile(3, { height: (_x, _y, z) => z }),
  'run.series': seriesFile('cube.vtk', 'small.vtk'),
  'scene.json': readFileSync(new URL('../unit/viewer/scenes/version-1.json', import.meta.url)),
};
const folder = folderWith(FILES);
let browser: Browser;
let page: Page;
let errors: string[];

beforeAll(async () => {
  const cdn = await serve({ headers: { 'Access-Control-Allow-Origin': '*' } });
  const html = `<!doctype html><body style="margin: 0">
    <script type="module" src="${cdn.url}/dist/browser/viewer.js"></script>
    <script>
      const next = (target, name) => new Promise((done, fail) => {
        target.addEventListener(name, ({ detail }) => done(detail));
        target.addEventListener('error', ({ detail }) => fail(detail));
      });
      /** Replaces the page's viewers, and waits for the first. */
      async function place(markup) {
        document.querySelector('main').innerHTML = markup;
        const viewer = document.querySelector('cellwright-viewer');
        await next(viewer, 'load');
        return viewer;
      }
    </script>
    <style>cellwright-viewer { width: 300px; height: 240px }</style><main></main>`;
  const site = await serve({ root: folder, files: { '/index.html': html } });
  browser = await launchBrowser();
  ({ page, errors } = await openPage(browser, site.url));
  return async () => {
    await Promise.all([browser.close(), cdn.close(), site.close()]);
    rmSync(folder, { recursive: true });
  };
});
afterEach(() => expect(errors.splice(0)).toEqual([]));

declare const place: (markup: string) => Promise<HTMLElementTagNameMap['cellwright-viewer']>;
declare const next: (target: EventTarget, name: string) => Promise<unknown>;

test('attributes and properties steer it, and events tell what it did', async () => {
  const seen = await page.evaluate(async () => {
    const viewer = await place(
      '<cellwright-viewer src="run.series" steps="clip normal=-x origin=1,0,0; surface"></cellwright-viewer>',
    );
    const shown = async () => {
      await viewer.scene.settled();
      const actor = viewer.scene.actors.at(-1);
      return [actor.node.kind, actor.node.output.bounds, actor.range];
    };
    const first = await shown();
    Object.assign(viewer, { time: 0.7, range: '1,3' });
    const time = await next(viewer, 'timechange');
    const second = await shown();
    viewer.colorMap = 'neon';
    const refusal = await next(viewer, 'load').catch(({ message }) => message);
    const { scene } = viewer;
    document.querySelector('main').prepend(viewer);
    await new Promise((later) => setTimeout(later));
    const isKept = viewer.scene === scene;
    viewer.remove();
    await new Promise((later) => setTimeout(later));
    return { first, time, second, refusal, isKept, left: scene.actors.length };
  });
  expect(seen).toEqual({
    first: ['surface', [0, 1, 0, 4, 0, 4], [0, 4]],
    time: 0.5,
    second: ['surface', [0, 1, 0, 2, 0, 2], [1, 3]],
    refusal: expect.stringMatching(/^The attribute color-map must be one of/),
    isKept: true,
    left: 0,
  });
});

test('an unknown array is reported until another is chosen', async () => {
  const markup =
    '<cellwright-viewer src="cube.vtk" steps="clip" color-by="heat"></cellwright-viewer>';
  await expect(page.evaluate((given) => place(given), markup)).rejects.toThrow(/"heat".*"height"/);
  await page.getByRole('alert').waitFor();
  await page.locator('cellwright-viewer').evaluate((it) => it.setAttribute('color-by', 'height'));
  await page.getByRole('alert').waitFor({ state: 'detached' });
});

test('its theme can differ from the system’s', async () => {
  await page.evaluate(() =>
    place('<cellwright-viewer src="small.vtk" theme="dark"></cellwright-viewer>'),
  );
  expect((await readPixels(page)).at(1, 1)[0]).toBeLessThan(40);
});

test('forty on one page each show their own picture, with one pool of workers', async () => {
  await page.evaluate(async () => {
    const viewers = Array.from({ length: 40 }, (_, i) => {
      const look = `range="${i % 2 ? '-2,-1' : '8,9'}" color-map="coolwarm"`;
      return `<cellwright-viewer src="small.vtk" ${look} style="float: left; width: 64px; height: 96px"></cellwright-viewer>`;
    });
    document.querySelector('main').innerHTML = viewers.join('');
    await Promise.all([...document.querySelector('main').children].map((it) => next(it, 'load')));
  });
  const areRed = await page.getByRole('application').evaluateAll((all: HTMLCanvasElement[]) =>
    all.map((canvas) => {
      const [red, , blue] = canvas.getContext('2d').getImageData(32, 40, 1, 1).data;
      return Math.abs(red - blue) > 40 ? red > blue : 'blank';
    }),
  );
  expect(areRed).toEqual(Array.from({ length: 40 }, (_, i) => i % 2 === 1));
  expect(page.workers().length).toBeLessThanOrEqual(8);
});

test('a saved scene gives the same picture in another viewer', async () => {
  await page.evaluate(async () => {
    const first = await place('<cellwright-viewer id="a" src="scene.json"></cellwright-viewer>');
    first.scene.camera.azimuth(25).dolly(1.2);
    await first.scene.settled();
    const second = Object.assign(document.createElement('cellwright-viewer'), { id: 'b' });
    first.after(second);
    await second.loadScene(JSON.stringify(first.saveScene()));
  });
  const [a, b] = [await readPixels(page, '#a canvas'), await readPixels(page, '#b canvas')];
  expect(a.count((rgb) => Math.max(...rgb) - Math.min(...rgb) > 60)).toBeGreaterThan(3000);
  expect(a.data.equals(b.data)).toBe(true);
});

/** Opens a page from disk, moves its slice to the far end, and gives the bounds of that. */
async function moveSliceIn(name: string) {
  const options = { offline: true, viewport: { width: 560, height: 300 } };
  const saved = await openPage(browser, pathToFileURL(join(folder, name)).href, options);
  onTestFinished(() => saved.page.close());
  await saved.page.getByLabel('Plane position').press('End');
  const bounds = await saved.page.evaluate(async () => {
    await globalThis.scene.settled();
    return globalThis.scene.actors.find(({ node }) => node.kind === 'slice').node.output.bounds;
  });
  expect(await saved.page.getByLabel('Colour by').innerText()).toContain(MARKUP);
  expect(await saved.page.locator('img').count()).toBe(0);
  expect(saved.page.workers().length).toBeGreaterThan(0);
  expect(saved.errors).toEqual([]);
  return bounds;
}

test('run writes one page that opens from disk, in which names stay text and the slice moves', async () => {
  const args = ['run.series', 'slice normal=y', '--color-by', MARKUP, '-o', 'run.html'];
  expect(await cellwright(folder, 'run', ...args)).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(folder, 'run.html'), 'utf8')).not.toContain(folder);
  expect(await moveSliceIn('run.html')).toEqual([0, 4, 4, 4, 0, 4]);
});

test('so does the viewer', async () => {
  const html = await page.evaluate(async (text) => {
    const viewer = await place(
      '<cellwright-viewer src="cube.vtk?secret" steps="slice"></cellwright-viewer>',
    );
    await viewer.loadScene({ ...viewer.saveScene(), annotations: { labels: [{ text }] } });
    return (await viewer.savePage()).text();
  }, MARKUP);
  expect(html).not.toContain('secret');
  writeFileSync(join(folder, 'saved.html'), html);
  expect(await moveSliceIn('saved.html')).toEqual([4, 4, 0, 4, 0, 4]);
});
