import { once } from 'node:events';
import { constants } from 'node:fs';
import { access, open, readdir, readFile, stat } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { basename, extname, join, resolve, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { CellwrightError, quote } from '../../src/errors.ts';
import { RECIPE_PATH, type Recipe } from '../viewer/recipe.ts';
import { mapFiles, type Step } from '../viewer/steps.ts';

export interface Input {
  readonly path: string;
  readonly steps: Step[];
}

export interface ViewerServer {
  /** Ends in a slash. */
  readonly url: string;
  close(): void;
}

const LOOPBACK = '127.0.0.1';
/** Any other name is a foreign site that points its DNS here. Any port passes, for SSH tunnels. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const HEADERS = {
  // The first two give the page shared memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Content-Security-Policy': "frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const BYTES = 'application/octet-stream';
const MEDIA_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

type Route = (response: ServerResponse) => Promise<void> | void;

/**
 * Serves the viewer, its recipe and the inputs on loopback. Every address is in a table that is
 * made beforehand, so no part of a request ever becomes a path.
 */
export async function serveViewer(
  inputs: readonly Input[],
  settings: Omit<Recipe, 'files'>,
  port = 0,
): Promise<ViewerServer> {
  const routes = await pageRoutes();
  const published: string[] = [];
  const publish = (path: string): string => {
    const [index, name] = [published.push(path) - 1, basename(path)];
    routes.set(`/files/${index}/${name}`, (response) => sendFile(response, resolve(path)));
    return `files/${index}/${encodeURIComponent(name)}`;
  };
  const files = inputs.map(({ path, steps }) => ({
    source: publish(path),
    name: basename(path),
    steps: steps.map((step) => ({ ...step, options: mapFiles(step, publish) })),
  }));
  for (const path of published) await checkReadable(path);
  const recipe: Recipe = { ...settings, files };
  routes.set(`/${RECIPE_PATH}`, contentRoute(RECIPE_PATH, Buffer.from(JSON.stringify(recipe))));

  const server = createServer(async ({ headers, method, url = '' }, response) => {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    if (!OWN_HOST.test(headers.host ?? '')) return refuse(response, 403);
    if (method !== 'GET' && method !== 'HEAD') {
      return refuse(response.setHeader('Allow', 'GET, HEAD'), 405);
    }
    try {
      const route = routes.get(decodeURIComponent(url.split('?')[0]));
      await (route ? route(response) : refuse(response, 404));
    } catch {
      if (response.headersSent) response.destroy();
      else refuse(response, 404);
    }
  });
  try {
    await once(server.listen(port, LOOPBACK), 'listening');
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const reason = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
    throw new CellwrightError('bad-option', `Port ${port} ${reason}; choose another with --port`);
  }
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => server.close().closeAllConnections(),
  };
}

/** The pages are held in memory, so that a new build cannot pull them from under an open tab. */
async function pageRoutes(): Promise<Map<string, Route>> {
  const folder = join(createRequire(import.meta.url).resolve('#node-worker'), '../../viewer');
  const routes = new Map<string, Route>();
  for (const name of await readdir(folder, { recursive: true })) {
    if (!extname(name)) continue;
    const address = name === 'index.html' ? '/' : `/${name.replaceAll(sep, '/')}`;
    routes.set(address, contentRoute(name, await readFile(join(folder, name))));
  }
  return routes;
}

function contentRoute(name: string, content: Buffer): Route {
  const type = MEDIA_TYPES[extname(name)] ?? BYTES;
  const headers = { 'Content-Type': type, 'Content-Length': content.length };
  return (response) => void response.writeHead(200, headers).end(content);
}

/** An input is always plain bytes, whatever its name, so that none can run as a page. */
async function sendFile(response: ServerResponse, path: string): Promise<void> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    response.writeHead(200, { 'Content-Type': BYTES, 'Content-Length': size });
    if (response.req.method === 'HEAD' || size === 0) response.end();
    else await pipeline(file.createReadStream({ end: size - 1, autoClose: false }), response);
  } finally {
    await file.close();
  }
}

function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${response.statusMessage}\n`);
}

async function checkReadable(path: string): Promise<void> {
  let reason = 'it is not a plain file';
  try {
    await access(path, constants.R_OK);
    if ((await stat(path)).isFile()) return;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    reason = code === 'ENOENT' ? 'there is no such file' : `the system refused (${code})`;
  }
  throw new CellwrightError('unreadable', `Cannot read ${quote(path)}: ${reason}`);
}
