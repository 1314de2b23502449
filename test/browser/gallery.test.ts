import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { DEMOS } from '../../demos/site/catalog.ts';
import { folderWith, repository } from '../cli/command.ts';
import { colorDistance, launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const root = join(repository, 'demos');
const host = folderWith({});
const PATIENT = { timeout: 50_000 };
const PHONE = { viewport: { width: 340, height: 640 }, reducedMotion: 'reduce' } as const;
let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;
let tab: Awaited<ReturnType<typeof openPage>>;

// A plain static host, with the site in a folder and no isolation.
beforeAll(async () => {
  await build({ root, logLevel: 'error', build: { outDir: join(host, 'some/folder') } });
  [browser, server] = await Promise.all([launchBrowser(), serve({ root: host })]);
  tab = await openPage(browser, 'about:blank', PHONE);
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.close()]);
  rmSync(host, { recursive: true });
});

/** All tests use one tab, whose caches halve the cost of a demo. */
async function visit(query: string) {
  tab.errors.length = 0;
  await tab.page.goto(`${server.url}/some/folder/${query}`);
  return tab;
}

/** The colourful pixels above the scalar bar. */
async function inkOf(page: Page) {
  const { count, height } = await readPixels(page);
  return count(([r, g, b], _, y) => y < 0.7 * height && colorDistance([r, g, b], [g, b, r]) > 30);
}

const expectSaid = (page: Page, text: string | RegExp) =>
  expect.poll(() => page.locator('.live > output').textContent(), PATIENT).toMatch(text);

async function expectChange(page: Page, act: () => Promise<unknown>) {
  const before = await inkOf(page);
  await act();
  await expect.poll(() => inkOf(page), PATIENT).not.toBe(before);
}

const slide = (page: Page) =>
  expectChange(page, () => page.locator('.live > .controls [type=range]').first().press('Home'));

/** Only for a moment, since a software renderer falls ever further behind. */
const play = (page: Page) =>
  expectChange(page, () =>
    page.getByLabel('Play').evaluate(async (input: HTMLInputElement) => {
      const nextFrame = () => new Promise<number>(requestAnimationFrame);
      const start = await nextFrame();
      input.click();
      while ((await nextFrame()) < start + 100);
      input.click();
    }),
  );

/** What to try in a demo, if not its first slider. */
const TRIALS: Record<string, (page: Page) => Promise<unknown>> = {
  async 'lazy-pipeline'(page) {
    await expectSaid(page, 'load 1 → clip 1 → slice 1');
    await page.getByRole('slider', { name: 'Slice' }).press('ArrowRight');
    await expectSaid(page, 'load 1 → clip 1 → slice 2');
    await page.getByLabel('Show the slice').uncheck();
    await page.getByRole('slider', { name: 'Clip' }).press('ArrowRight');
    await expectSaid(page, 'load 1 → clip 2 → slice 2');
    await page.getByLabel('Show the slice').check();
    await expectSaid(page, 'load 1 → clip 2 → slice 3');
  },
  async embedding(page) {
    await page.getByLabel('Sidebar').check();
    await page.locator('cellwright-viewer[controls] select').first().waitFor();
  },
  'curved-cells': (page) =>
    expectChange(page, () => page.getByLabel('Curved', { exact: true }).uncheck()),
  'time-series': play,
  'lod-and-culling': play,
  'live-simulation': play,
  async 'many-actors'(page) {
    await expectSaid(page, 'is not cross-origin isolated');
    await play(page);
  },
};

test.for(DEMOS.map(({ name }) => name))(
  '%s draws beside its source, and responds',
  async (name) => {
    const { page, errors } = await visit(`?demo=${name}`);
    await page.waitForSelector('main[aria-busy=false]', PATIENT);
    expect(errors).toEqual([]);
    await expect.poll(() => inkOf(page), PATIENT).toBeGreaterThan(1000);
    expect(await page.textContent('code')).toBe(readFileSync(join(root, `${name}.ts`), 'utf8'));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
    await (TRIALS[name] ?? slide)(page);
    expect(errors).toEqual([]);
  },
);

test('the index links to every file in demos, with a thumbnail for each theme', async () => {
  const files = readdirSync(root).filter((file) => file.endsWith('.ts'));
  for (const colorScheme of ['light', 'dark'] as const) {
    await tab.page.emulateMedia({ colorScheme });
    const { page, errors } = await visit('');
    const readCards = () =>
      page.$$eval('main a img', (images: HTMLImageElement[]) =>
        images
          .filter((image) => image.naturalWidth > 0)
          .map((image) => [image.closest('a').search, image.currentSrc])
          .sort(),
      );
    await expect
      .poll(readCards, PATIENT)
      .toEqual(
        files
          .map((file) => file.replace('.ts', ''))
          .map((name) => [`?demo=${name}`, expect.stringContaining(`/${name}-${colorScheme}`)]),
      );
    expect(errors).toEqual([]);
  }
});
