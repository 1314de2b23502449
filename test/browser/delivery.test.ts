/** The workers start however the library reaches a page. */
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, serve } from '../support/browser.ts';

const pageThatImports = (library: string, file: string) => `<!doctype html><script type="module">
  import { createScene } from '${library}';
  window.cells = createScene().load('${file}').update().then(({ cellCount }) => cellCount);
</script>`;

let browser: Browser;
let cdn: string;

beforeAll(async () => {
  const server = await serve({ headers: { 'Access-Control-Allow-Origin': '*' } });
  cdn = server.url;
  browser = await launchBrowser();
  return () => Promise.all([browser.close(), server.close()]);
});

async function cellsRead(options) {
  const server = await serve(options);
  onTestFinished(server.close);
  const { page } = await openPage(browser, server.url);
  onTestFinished(() => page.close());
  return page.evaluate('window.cells');
}

test.each([true, false])('from another origin, with isolation %s', async (isolated) => {
  const html = pageThatImports(`${cdn}/dist/browser/index.js`, `${cdn}/samples/bracket.vtu`);
  expect(await cellsRead({ isolated, files: { '/index.html': html } })).toBe(26_513);
});

test('bundled into an application', async () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-app-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(
    resolve(import.meta.dirname, '../..'),
    join(root, 'node_modules/cellwright'),
    'junction',
  );
  writeFileSync(
    join(root, 'index.html'),
    pageThatImports('cellwright', `${cdn}/samples/bracket.vtu`),
  );
  await build({ root, configFile: false, logLevel: 'error' });
  expect(await cellsRead({ root: join(root, 'dist') })).toBe(26_513);
});
