import { rmSync } from 'node:fs';
import { type IncomingMessage, type RequestOptions, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { cellwright, expectRefusal, folderWith, startView } from './command.ts';

const ODD_NAME = 'run #1 50%.html';
const folder = folderWith({ 'given.vtk': 'given', [ODD_NAME]: '<b>', 'private.vtk': 'private' });
let server: Awaited<ReturnType<typeof startView>>;

beforeAll(async () => {
  server = await startView(folder, 'given.vtk', 'clip normal=-y', ODD_NAME, '--range', '-1,1');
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
  const { files, look } = JSON.parse((await get('/recipe.json')).body);
  expect(look).toEqual({ range: [-1, 1] });
  expect(files).toMatchObject([
    { name: 'given.vtk', steps: [{ filter: 'clip', options: { normal: '-y' } }] },
    { name: ODD_NAME, steps: [] },
  ]);
  expect(await get(`/${files[1].source}`)).toMatchObject({
    body: '<b>',
    headers: { 'content-type': 'application/octet-stream', 'content-length': '3' },
  });
});

test.for([
  '/private.vtk',
  '/files/0/private.vtk',
  '/files/0/../../private.vtk',
  '/../node/cli.js',
  '/%',
])('has nothing at %s', async (path) => {
  expect((await get(path)).status).toBe(404);
});

test('answers only to the names of loopback, and only to reads', async () => {
  const statusAs = async (host: string) =>
    (await get('/files/0/given.vtk', { headers: { host } })).status;
  expect(await statusAs('localhost:9000')).toBe(200);
  expect(await statusAs('example.test')).toBe(403);
  expect(await statusAs('localhost.example.test')).toBe(403);
  expect((await get('/files/0/given.vtk', { method: 'PUT' })).status).toBe(405);
});

test('says so when its port is taken', async () => {
  await expectRefusal(cellwright(folder, 'view', '--port', new URL(server.url).port), /is in use/);
});
