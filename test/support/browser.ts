import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve, sep } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';

export { launchBrowser } from '../../app/find-browser.ts';

const repository = resolve(import.meta.dirname, '../..');

const MEDIA_TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

const ISOLATION = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

interface ServeOptions {
  /** Default: the repository. */
  root?: string;
  /** Whether pages are cross-origin isolated, and so have `SharedArrayBuffer`. Default: false. */
  isolated?: boolean;
  /** More headers for each response. */
  headers?: Record<string, string>;
  /** Contents by path, served in place of the folder's own. `/blank.html` is always there. */
  files?: Record<string, string | Uint8Array>;
}

/** Serves a folder on loopback. `url` has no slash at its end. */
export async function serve({
  root = repository,
  isolated = false,
  headers,
  files,
}: ServeOptions = {}) {
  const given = {
    '/blank.html': '<!doctype html><body style="margin: 0">',
    '/favicon.ico': '',
    ...files,
  };
  const server = createServer(async (request, response) => {
    try {
      const { pathname } = new URL(request.url, 'http://127.0.0.1');
      const path = decodeURIComponent(pathname).replace(/\/$/, '/index.html');
      const file = join(resolve(root), path);
      if (!file.startsWith(resolve(root) + sep)) throw new Error('Outside the folder');
      const body = given[path] ?? (await readFile(file));
      const type = MEDIA_TYPES[extname(path)] ?? 'application/octet-stream';
      response
        .writeHead(200, { 'Content-Type': type, ...(isolated && ISOLATION), ...headers })
        .end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((closed) => server.close(closed).closeAllConnections()),
  };
}

/** `errors` collects console errors, uncaught exceptions and WebGL's complaints. */
export async function openPage(browser: Browser, url: string, options?: BrowserContextOptions) {
  const page = await browser.newPage({ viewport: { width: 640, height: 480 }, ...options });
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => {
    const text = message.text();
    if (message.type() === 'error' || /INVALID_(ENUM|VALUE|OPERATION)/.test(text))
      errors.push(text);
  });
  await page.goto(url);
  return { page, errors };
}

export type Rgb = [red: number, green: number, blue: number];

/** A canvas's own pixels, as bytes, from its top left corner. */
export async function readPixels(page: Page, selector = 'canvas') {
  const { width, height, base64 } = await page
    .locator(selector)
    .first()
    .evaluate((canvas: HTMLCanvasElement) => {
      const { width, height } = canvas;
      const copy = new OffscreenCanvas(width, height).getContext('2d');
      copy.drawImage(canvas, 0, 0);
      const { data } = copy.getImageData(0, 0, width, height);
      let text = '';
      for (let i = 0; i < data.length; i += 8192) {
        text += String.fromCharCode(...data.subarray(i, i + 8192));
      }
      return { width, height, base64: btoa(text) };
    });
  const data = Buffer.from(base64, 'base64');
  const at = (x: number, y: number): Rgb => {
    const i = 4 * (Math.floor(y) * width + Math.floor(x));
    return [data[i], data[i + 1], data[i + 2]];
  };
  /** How many pixels pass a test. */
  const count = (test: (rgb: Rgb, x: number, y: number) => boolean) => {
    let passed = 0;
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) if (test(at(x, y), x, y)) passed++;
    return passed;
  };
  return { width, height, data, at, count };
}

/** The largest difference in any channel. */
export function colorDistance(a: readonly number[], b: readonly number[]) {
  return Math.max(...a.map((channel, i) => Math.abs(channel - b[i])));
}
