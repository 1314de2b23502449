import { once } from 'node:events';
import { open, readFile } from 'node:fs/promises';
import { createServer, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import { CellwrightError } from '../../src/errors.ts';
import { RECIPE_PATH, type ServedRecipe } from '../viewer/recipe.ts';
import { pageAround } from '../viewer/saving/page-markup.ts';
import type { Showing } from './inputs.ts';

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

type Route = (response: ServerResponse) => Promise<void> | void;

/**
 * Serves the viewer, its recipe and the inputs on loopback. Every address is in a table that is
 * made beforehand, so no part of a request ever becomes a path.
 */
export async function serveViewer(
  showing: Showing,
  workers: number | undefined,
  port = 0,
): Promise<ViewerServer> {
  const urls = [...showing.given].map(([path, file]) => [path, `files${addressOf(file)}`] as const);
  const recipe: ServedRecipe = { ...showing.recipe, urls, workers };
  const page = pageAround('', '<script type="module" src="page.js"></script>');
  // The page is held in memory, so that a new build cannot pull it from under an open tab.
  const routes = new Map([
    ...fileRoutes(showing),
    ['/', contentRoute('text/html', page)],
    ['/page.js', contentRoute('text/javascript', await readPageScript())],
    [`/${RECIPE_PATH}`, contentRoute('application/json', JSON.stringify(recipe))],
  ]);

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

export function readPageScript(): Promise<Buffer> {
  const worker = createRequire(import.meta.url).resolve('#node-worker');
  return readFile(join(worker, '../../viewer/page.js'));
}

function addressOf(file: string): string {
  return pathToFileURL(file).pathname;
}

/** Addresses mirror the disk, so that a reference leads to the same file in the page as here. */
function fileRoutes({ given, references }: Showing): [string, Route][] {
  const routeTo = (address: string, file: string): [string, Route] => [
    decodeURIComponent(address),
    (response) => sendFile(response, file),
  ];
  // A reference may be absolute, and may leave out ".gz".
  const aliases = [...references].flatMap((file) =>
    [addressOf(file).replace(/\.gz$/, ''), addressOf(file)].flatMap((address) => [
      routeTo(address, file),
      routeTo(`/files${address}`, file),
    ]),
  );
  const files = [...given.values(), ...references];
  return [...aliases, ...files.map((file) => routeTo(`/files${addressOf(file)}`, file))];
}

function contentRoute(type: string, content: Buffer | string): Route {
  const headers = {
    'Content-Type': `${type}; charset=utf-8`,
    'Content-Length': Buffer.byteLength(content),
  };
  return (response) => void response.writeHead(200, headers).end(content);
}

/** An input is always plain bytes, whatever its name, so that none can run as a page. */
async function sendFile(response: ServerResponse, path: string): Promise<void> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    response.writeHead(200, { 'Content-Type': 'application/octet-stream', 'Content-Length': size });
    if (response.req.method === 'HEAD' || size === 0) response.end();
    else await pipeline(file.createReadStream({ end: size - 1, autoClose: false }), response);
  } finally {
    await file.close();
  }
}

function refuse(response: ServerResponse, status: number): void {
  response.writeHead(status, { 'Content-Type': 'text/plain' }).end(`${response.statusMessage}\n`);
}
