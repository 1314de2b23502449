import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { ImageGrid } from '../../src/data/grids.ts';
import { encode, write } from '../../src/io/write.ts';
import { launchBrowser, openPage, serve } from '../support/browser.ts';
import { imageRow, pack, vtkFile } from '../unit/io/files.ts';

const browser = await launchBrowser();
const folder = mkdtempSync(join(tmpdir(), 'cellwright-drop-'));
afterAll(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

const squares = (count) => Int32Array.from({ length: count }, (_, i) => (i * i) % 23);
const row = (count) =>
  new ImageGrid({ dimensions: [count, 1, 1], pointData: { T: squares(count) } });
const native = (codec) =>
  readFileSync(new URL(`../unit/io/compressed-${codec}.vti`, import.meta.url));

/** Long enough for several shards. */
const LONG = 200_000;
/** Too large for the browser's own decoder. */
const padded = (file) => Buffer.concat([file, Buffer.alloc(2 ** 20, ' ')]);
const FILES = {
  '/lz4.vti': [600, native('lz4')],
  '/lzma.vti': [600, native('lzma')],
  '/zlib.vti': [LONG, await encode(row(LONG), 'vti')],
  '/large-zlib.vti': [LONG, padded(await encode(row(LONG), 'vti'))],
  '/text.vtk.gz': [LONG, gzipSync(await encode(row(LONG), 'vtk', { encoding: 'ascii' }))],
  '/series.pvd': [600, vtkFile('Collection', '<DataSet timestep="0" file="lz4.vti"/>')],
};

describe.each([false, true])('a page whose isolation is %s', async (isolated) => {
  const files = Object.fromEntries(
    Object.entries(FILES).map(([path, [, content]]) => [path, content]),
  );
  const server = await serve({ isolated, files });
  const { page, errors } = await openPage(browser, `${server.url}/blank.html`);
  await page.addScriptTag({
    type: 'module',
    content: `
      const cellwright = await import('/dist/browser/index.js');
      const scene = cellwright.createScene({ size: [1, 1], workers: 2 });
      const wrongIn = (data) => data.pointData.get('T').values.filter((value, i) => value !== (i * i) % 23).length;
      Object.assign(window, cellwright, { scene, summary: (data) => [data.pointCount, wrongIn(data)] });`,
  });
  await page.waitForFunction('window.summary');
  afterAll(() => server.close());

  test.each(Object.keys(FILES))('reads %s itself and in workers', async (path) => {
    const found = await page.evaluate(
      `Promise.all([read('${path}'), scene.load('${path}').update()]).then((both) => both.map(summary))`,
    );
    expect([found, errors]).toEqual([Array(2).fill([FILES[path][0], 0]), []]);
  });

  test('encodes files that it reads back', async () => {
    const found = await page.evaluate(
      `read('/zlib.vti').then((data) => encodeFiles('a.pvtu', data)).then(read).then(summary)`,
    );
    expect(found).toEqual([LONG, 0]);
  });

  test('reads a large blob in a worker, a window at a time', async () => {
    const gap = 2 ** 27;
    const array = `<DataArray type="Int32" Name="T" format="appended" offset="${gap}"/>`;
    const [head] = imageRow(3, array, { appended: '@' }).toString().split('@');
    const found = await page.evaluate(
      ([head, gap, tail]) =>
        scene
          .load(new Blob([head, new Uint8Array(gap), Uint8Array.from(tail)]))
          .update()
          .then(summary),
      [head, gap, [...pack('Int32', [12, 0, 1, 4])]],
    );
    expect(found).toEqual([3, 0]);
  });

  test('reads a dropped folder', async () => {
    const dropped = join(folder, `run-${isolated}`);
    mkdirSync(dropped);
    await write(join(dropped, 'a.pvd'), [
      { time: 0, data: row(5) },
      { time: 1, data: row(7) },
    ]);
    await page.evaluate(() => {
      document.ondragover = (event) => event.preventDefault();
      document.ondrop = (event) => {
        event.preventDefault();
        window.dropped = droppedFiles(event.dataTransfer);
      };
    });
    const session = await page.context().newCDPSession(page);
    const data = { items: [], files: [dropped], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: 9, y: 9, data });
    await page.waitForFunction(() => 'dropped' in window);
    expect(
      await page.evaluate('dropped.then((files) => read(files, { step: 1 })).then(summary)'),
    ).toEqual([7, 0]);
  });
});
