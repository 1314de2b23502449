/** The workers start however the library reaches a page. */
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import { build } from 'vite';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { createScene } from '../../app/index.ts';
import { FILTERS } from '../../src/filters/catalog.ts';
import { SOURCES } from '../../src/sources/catalog.ts';
import { gridFile } from '../cli/command.ts';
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

async function cellsRead(options, onRequest = (_path: string): unknown => undefined) {
  const server = await serve(options);
  onTestFinished(server.close);
  const { page } = await openPage(browser, `${server.url}/blank.html`);
  page.on('request', (request) => onRequest(new URL(request.url()).pathname));
  await page.goto(server.url);
  onTestFinished(() => page.close());
  return page.evaluate('window.cells');
}

test.each([true, false])('from another origin, with isolation %s', async (isolated) => {
  const html = pageThatImports(`${cdn}/dist/browser/index.js`, `${cdn}/samples/bracket.vtu`);
  expect(await cellsRead({ isolated, files: { '/index.html': html } })).toBe(26_513);
});

/** Bundles an application with Vite's defaults, and returns its folder. */
async function bundle(files: Record<string, string>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-app-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(
    resolve(import.meta.dirname, '../..'),
    join(root, 'node_modules/cellwright'),
    'junction',
  );
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text);
  await build({ root, configFile: false, logLevel: 'error' });
  return join(root, 'dist');
}

test('bundled into an application that draws a .vtu, it fetches neither filters nor other formats', async () => {
  const root = await bundle({
    'index.html': `<!doctype html><canvas></canvas><script type="module">
      import { createScene } from 'cellwright';
      const scene = createScene({ canvas: document.querySelector('canvas'), workers: 1 });
      const { node } = scene.add(scene.load('${cdn}/samples/bracket.vtu'));
      window.cells = scene.settled().then(() => node.output.cellCount);
    </script>`,
  });
  const fetched = new Set<string>();
  const files = {};
  for (const name of readdirSync(join(root, 'assets'))) {
    const code = readFileSync(join(root, 'assets', name));
    files[`/assets/${name}`] = code;
  }
  expect(await cellsRead({ root }, (path) => path in files && fetched.add(path))).toBe(26_513);
  const bytes = [...fetched].reduce((sum, path) => sum + gzipSync(files[path]).length, 0);
  expect([...fetched].some((path) => path.includes('worker'))).toBe(true);
  expect(bytes).toBeLessThanOrEqual(130_000);
});

test.each([true, false])(
  'bundled, with isolation %s, it reads .vtk, filters and runs its own module',
  async (isolated) => {
    const root = await bundle({
      'own.js': `import { defineFilter, surface } from 'cellwright';
      export const skin = defineFilter({
        name: 'skin',
        run: (input) => (globalThis.document ? input : surface(input)),
      });`,
      'index.html': `<!doctype html><script type="module">
      import { createScene } from 'cellwright';
      import { skin } from './own.js';
      import url from './own.js?worker&url';
      async function count() {
        const file = createScene({ workers: 2 }).load('/grid.vtk');
        const results = [await file.update(), await file.pipe(skin.from(url)).update()];
        results.push(await file.clip().update({ extent: [0, 4, 0, 4, 0, 2] }));
        return results.map(({ cellCount }) => cellCount);
      }
      window.cells = count();
    </script>`,
    });
    const files = { '/grid.vtk': gridFile(5, { x: (x) => x }) };
    expect(await cellsRead({ root, isolated, files })).toEqual([64, 96, 16]);
  },
);

test("a page's outlines of filters and sources refuse what their definitions refuse", async () => {
  const probes = Object.entries({ ...FILTERS, ...SOURCES }).flatMap(([method, { options }]) =>
    Object.keys(options).flatMap((option) =>
      [-1, 0.5, 3, 'x', [1, 2, 3]].map((value) => [method, { [option]: value }]),
    ),
  );
  const tryAll = (scene, all) =>
    all.map(([method, options]) => {
      try {
        return (method in scene ? scene : scene.cone())[method](options).kind;
      } catch (error) {
        return error.message;
      }
    });
  const { page } = await openPage(browser, `${cdn}/blank.html`);
  const scene = createScene({ workers: 0 });
  onTestFinished(() => Promise.all([page.close(), scene.dispose()]).then(() => {}));
  const inPage = await page.evaluate(`import('/dist/browser/index.js').then(({ createScene }) =>
    (${tryAll})(createScene(), ${JSON.stringify(probes)}))`);
  expect(inPage).toEqual(tryAll(scene, probes));
});

test("a chunk of the worker's code that does not arrive is an error, and not a hang", async () => {
  const { page } = await openPage(browser, `${cdn}/blank.html`);
  onTestFinished(() => page.close());
  await page.context().route('**/worker/catalogs-*', (route) => route.abort());
  const message = await page.evaluate(`import('/dist/browser/index.js').then(({ createScene }) =>
    createScene({ workers: 1 }).cone().update().catch((error) => error.message))`);
  expect(message).toContain('A worker cannot load its code');
});
