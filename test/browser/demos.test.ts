import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { folderWith, repository } from '../cli/command.ts';
import { colorDistance, launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const root = join(repository, 'demos');
const pages = readdirSync(root).filter((name) => name.endsWith('.html') && name !== 'index.html');
const outDir = folderWith({});
const PATIENT = { timeout: 30_000 };
const SMALL = { viewport: { width: 360, height: 400 } };
let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;

beforeAll(async () => {
  await build({ root, logLevel: 'error', build: { outDir } });
  [browser, server] = await Promise.all([launchBrowser(), serve({ root: outDir })]);
});
afterAll(async () => {
  await Promise.all([browser?.close(), server?.close()]);
  rmSync(outDir, { recursive: true });
});

test.for(pages)('%s draws, and its slider changes the picture', async (name) => {
  const { page, errors } = await openPage(browser, `${server.url}/${name}`, SMALL);
  const inked = async () =>
    (await readPixels(page)).count((rgb) => rgb[2] > 0 && colorDistance(rgb, [255, 255, 255]) > 40);
  await expect.poll(inked, PATIENT).toBeGreaterThan(4000);
  const before = await inked();
  await page.getByRole('slider').first().press('Home');
  await expect.poll(inked, PATIENT).toBeLessThan(0.9 * before);
  expect(errors).toEqual([]);
  await page.close();
});

test('the lazy pipeline runs only what is stale and shown', async () => {
  const { page } = await openPage(browser, `${server.url}/lazy-pipeline.html`, SMALL);
  const expectRuns = (runs: string) =>
    expect.poll(() => page.locator('output').textContent(), PATIENT).toBe(`Runs: ${runs}`);
  await expectRuns('load 1 → clip 1 → slice 1');
  await page.locator('#slice').press('ArrowRight');
  await expectRuns('load 1 → clip 1 → slice 2');
  await page.locator('#shown').uncheck();
  await page.locator('#clip').press('ArrowRight');
  await expectRuns('load 1 → clip 2 → slice 2');
  await page.locator('#shown').check();
  await expectRuns('load 1 → clip 2 → slice 3');
  await page.close();
});

test('the index links to every demo', () => {
  const index = readFileSync(join(root, 'index.html'), 'utf8');
  for (const name of pages) expect(index).toContain(`<a href="${name}">`);
});
