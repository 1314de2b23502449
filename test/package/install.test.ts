/** The package as users get it: installed outside the checkout. This needs the npm registry. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import type { Browser } from 'playwright-core';
import { build, createServer } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clip, read } from '../../app/index.ts';
import { launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';

const repository = resolve(import.meta.dirname, '../..');
const sample = join(repository, 'samples/bracket.vtu');
const TOOLS = ['react@19', 'react-dom@19', 'webpack@5'];

let folder: string;
let browser: Browser;
let clippedCells: number;

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

function install(name, ...packages) {
  const app = join(folder, name);
  cpSync(join(import.meta.dirname, 'app'), app, { recursive: true });
  mkdirSync(join(app, 'public'));
  copyFileSync(sample, join(app, 'public/bracket.vtu'));
  writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return app;
}

function installPacked() {
  const packed = run(repository, 'npm', 'pack', '--silent', '--pack-destination', folder);
  return install('packed', join(folder, packed.trim().split('\n').at(-1)), ...TOOLS);
}

beforeAll(async () => {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'cellwright-package-')));
  browser = await launchBrowser();
  clippedCells = clip(await read(sample), { normal: 'x' }).cellCount;
  return async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  };
});

describe.each([
  ['npm pack', installPacked],
  ['a git URL', () => install('cloned', `git+${pathToFileURL(repository)}`)],
])('installed from %s', (_, installApp) => {
  let app: string;
  let command: string;

  beforeAll(() => {
    app = installApp();
    command = join(app, 'node_modules/.bin/cellwright');
  });

  test('the command cuts, describes and renders a file', () => {
    run(app, command, 'run', 'public/bracket.vtu', 'clip normal=x', '-o', 'half.vtu');
    expect(JSON.parse(run(app, command, 'info', 'half.vtu', '--json')).cellCount).toBe(
      clippedCells,
    );
    run(app, command, 'render', 'half.vtu', '-o', 'half.png', '--size', '160x120');
    const png = readFileSync(join(app, 'half.png'));
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 160]);
  });

  test('the viewer opens a file', async () => {
    const viewer = spawn(command, ['view', 'public/bracket.vtu', '--no-open'], { cwd: app });
    onTestFinished(() => void viewer.kill());
    const [url] = String(await once(viewer.stdout, 'data')).match(/http:\S+/);
    const { page, errors } = await openPage(browser, url, {
      viewport: { width: 900, height: 300 },
    });
    onTestFinished(() => page.close());
    await page.getByText('26,513 cells').first().waitFor();
    expect(errors).toEqual([]);
  });

  test('Node imports it without touching a global, and runs its workers', () => {
    const script = `const before = Object.getOwnPropertyNames(globalThis).length;
      const { createScene } = await import('cellwright');
      const added = Object.getOwnPropertyNames(globalThis).length - before;
      const half = await createScene().load('public/bracket.vtu').clip({ normal: 'x' }).update();
      console.log(added, half.cellCount);`;
    expect(run(app, process.execPath, '--input-type=module', '-e', script)).toBe(
      `0 ${clippedCells}\n`,
    );
  });
});

describe('a React application in strict mode draws, with no configuration for the workers', () => {
  const app = () => join(folder, 'packed');

  async function expectPicture(url) {
    const { page, errors } = await openPage(browser, url);
    onTestFinished(() => page.close());
    expect(await page.locator('output').textContent({ timeout: 60_000 })).toBe(`${clippedCells}`);
    expect((await readPixels(page)).count(([red, green]) => red > green + 60)).toBeGreaterThan(300);
    expect(errors).toEqual([]);
  }

  async function expectPictureIn(root, files = {}) {
    const server = await serve({ root, files });
    onTestFinished(server.close);
    await expectPicture(server.url);
  }

  test("under Vite's development server", async () => {
    const server = await createServer({
      root: app(),
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    onTestFinished(() => server.close());
    await expectPicture((await server.listen()).resolvedUrls.local[0]);
  });

  test('built by Vite', async () => {
    await build({ root: app(), configFile: false, logLevel: 'error' });
    await expectPictureIn(join(app(), 'dist'));
  });

  test('built by webpack', async () => {
    const webpack = promisify(createRequire(join(app(), 'main.js'))('webpack'));
    const path = join(app(), 'webpacked');
    const stats = await webpack({
      mode: 'development',
      devtool: false,
      context: app(),
      entry: './main.js',
      output: { path },
    });
    expect([...stats.compilation.errors, ...stats.compilation.warnings].map(String)).toEqual([]);
    // webpack writes a classic script, which finds its assets by its own tag.
    const html = readFileSync(join(app(), 'index.html'), 'utf8').replace(' type="module"', '');
    await expectPictureIn(path, { '/index.html': html, '/bracket.vtu': readFileSync(sample) });
  });
});
