import { mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { type IncomingMessage, type RequestOptions, request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  cellwright,
  expectRefusal,
  folderWith,
  gridFile,
  seriesFile,
  startView,
} from './command.ts';

const ODD_NAME = 'run #1 50%.html';
const GRID = gridFile(2, { x: (x) => x });
const folder = folderWith({ [ODD_NAME]: GRID, 'private.vtk': GRID, 'above.vtk': GRID });
const inner = join(folder, 'inner');
mkdirSync(join(inner, 'steps'), { recursive: true });
symlinkSync(join(folder, 'above.vtk'), join(inner, 'link.vtk'));
for (const [name, content] of Object.entries({
  'steps/0.vtk': GRID,
  'steps/1.vtk.gz': gzipSync(GRID),
  'steps/private.vtk': GRID,
  'given.series': seriesFile(
    'steps/0.vtk',
    'steps/1.vtk',
    join(inner, 'steps/0.vtk'),
    '../above.vtk',
  ),
  'linked.series': seriesFile('link.vtk'),
  'scene.json': JSON.stringify({
    format: 'cellwright-scene',
    version: 1,
    nodes: [{ id: 'a', file: '../above.vtk' }],
    actors: [],
  }),
})) {
  writeFileSync(join(inner, name), content);
}
let server: Awaited<ReturnType<typeof startView>>;
/** The address of the series' folder. */
let base: string;

beforeAll(async () => {
  const flags = ['--range', '-1,1', '--root', '.'];
  server = await startView(folder, 'inner/given.series', 'clip normal=-y', ODD_NAME, ...flags);
  base = `/${JSON.parse((await get('/recipe.json')).body).urls[0][1].replace('/given.series', '')}`;
});
afterAll(() => {
  server.stop();
  rmSync(folder, { recursive: true });
});

/** Unlike `fetch`, this sends the path and the Host header as they are written. */
async function get(path: string, options: RequestOptions = {}) {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request(server.url, { path, ...options }, resolve)
      .on('error', reject)
      .end();
  });
  return { status: response.statusCode, headers: response.headers, body: await text(response) };
}

test('serves the viewer on loopback, isolated so that it has shared memory', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { body, headers } = await get('/');
  expect(body).toContain('<title>Cellwright</title>');
  expect(headers).toMatchObject({
    'cross-origin-opener-policy': 'same-origin',
    'cross-origin-embedder-policy': 'require-corp',
  });
});

test('gives each file its own steps, and serves it as plain bytes', async () => {
  const { files, look, urls } = JSON.parse((await get('/recipe.json')).body);
  expect(look).toEqual({ range: [-1, 1] });
  expect(files).toMatchObject([
    { path: 'given.series', steps: [{ filter: 'clip', options: { normal: '-y' } }] },
    { path: `../${ODD_NAME}`, steps: [] },
  ]);
  expect(await get(`/${urls[1][1]}`)).toMatchObject({
    body: GRID,
    headers: { 'content-type': 'application/octet-stream', 'content-length': String(GRID.length) },
  });
});

test('serves the files that a given one refers to, and no others', async () => {
  const above = base.replace(/\/inner$/, '');
  const statuses = (paths) => Promise.all(paths.map(async (path) => (await get(path)).status));
  const absolute = `${base.replace('/files', '')}/steps/0.vtk`;
  const referred = [`${base}/steps/0.vtk`, `${base}/steps/1.vtk`, `${above}/above.vtk`, absolute];
  expect(await statuses(referred)).toEqual(referred.map(() => 200));
  const others = [
    `${base}/steps/private.vtk`,
    `${base}/../private.vtk`,
    `${above}/private.vtk`,
    `${base}/steps`,
    '/private.vtk',
    '/../node/cli.js',
    '/%',
  ];
  expect(await statuses(others)).toEqual(others.map(() => 404));
});

test.concurrent.for([
  ['view', 'given.series'],
  ['render', 'linked.series', '-o', 'out.png'],
  ['run', 'scene.json', '-o', 'out.html'],
])('%s refuses a reference out of the folder of %s', async (args) => {
  await expectRefusal(cellwright(inner, ...args), /outside the folder .*inner; .*--root/);
});

test('answers only to the names of loopback, and only to reads', async () => {
  const statusAs = async (host: string) =>
    (await get(`${base}/given.series`, { headers: { host } })).status;
  expect(await statusAs('localhost:9000')).toBe(200);
  expect(await statusAs('example.test')).toBe(403);
  expect(await statusAs('localhost.example.test')).toBe(403);
  expect((await get(`${base}/given.series`, { method: 'PUT' })).status).toBe(405);
});

test('says so when its port is taken', async () => {
  await expectRefusal(cellwright(folder, 'view', '--port', new URL(server.url).port), /is in use/);
});
