import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join, normalize } from 'node:path';
import type { Page } from 'playwright-core';
import { build } from 'vite';
import { launchBrowser } from '../app/find-browser.ts';

/** Where a page imports the library from. */
export const LIBRARY = '/dist/browser/index.js';

const PAGE = '<!doctype html><body style="margin: 0"><canvas style="width: 800px; height: 600px">';

/** Builds a script of `pages` that uses the built library, and returns where a page finds it. */
export async function bundlePage(folder: string, name: string): Promise<string> {
  await build({
    configFile: false,
    logLevel: 'error',
    build: {
      outDir: folder,
      emptyOutDir: false,
      lib: { entry: `bench/pages/${name}.ts`, formats: ['es'], fileName: () => `${name}.js` },
      rolldownOptions: { external: ['cellwright'], output: { paths: { cellwright: LIBRARY } } },
    },
  });
  return `/data/${name}.js`;
}

/** Runs a job in a page with a canvas. It can fetch the project's files, and `/data/` + a file in `folder`. */
export async function inPage<T>(
  { folder, isolated }: { folder: string; isolated: boolean },
  job: (page: Page) => Promise<T>,
): Promise<T> {
  const server = createServer(async (request, response) => {
    const url = new URL(request.url ?? '/', 'http://127.0.0.1').pathname;
    if (isolated) {
      response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
      response.setHeader('Cross-Origin-Embedder-Policy', 'require-corp');
    }
    response.setHeader('Content-Type', url.endsWith('.js') ? 'text/javascript' : 'text/html');
    const file = url.startsWith('/data/') ? join(folder, basename(url)) : `.${normalize(url)}`;
    const body = url === '/' ? PAGE : await readFile(file).catch(() => undefined);
    response.writeHead(body ? 200 : 404).end(body);
  });
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    return await job(page);
  } finally {
    await browser.close();
    server.close();
  }
}
