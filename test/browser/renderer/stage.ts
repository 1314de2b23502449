/** The one page that all tests of the renderer draw in, and what they expect of its pictures. */
import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { build } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { shrinkShaders } from '../../../scripts/browser/shrink-shaders.js';
import { trimLibraries } from '../../../scripts/browser/trim-libraries.js';
import {
  colorDistance,
  launchBrowser,
  openPage,
  readPixels,
  serve,
} from '../../support/browser.ts';

export const WHITE = [255, 255, 255];
export const RED = [255, 0, 0];
export const BLUE = [0, 0, 255];
export const BLACK = [0, 0, 0];
/** Matplotlib's viridis at 0, 1/2 and 1. */
export const [LOW, MIDDLE, HIGH] = [
  [68, 1, 84],
  [33, 145, 140],
  [253, 231, 37],
];

let browser: Browser;
let server: Awaited<ReturnType<typeof serve>>;
export let page: Page;
let errors: string[];

beforeAll(async () => {
  const entry = resolve(import.meta.dirname, 'page.ts');
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [trimLibraries(), shrinkShaders()],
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
export async function draw(scene) {
  const calls = await page.evaluate((scene) => stage.draw(scene), scene);
  return { ...calls, ...(await readPixels(page)) };
}

export const show = (item, scene = {}) => draw({ items: [item], ...scene });

export function expectColor(actual, expected, tolerance = 3) {
  expect(colorDistance(actual, expected), `${actual} for ${expected}`).toBeLessThanOrEqual(
    tolerance,
  );
}

/** How much of the green channel is gone, in whole pixels. */
export function inkIn({ data }) {
  return data.reduce((sum, byte, i) => (i % 4 === 1 ? sum + 1 - byte / 255 : sum), 0);
}
