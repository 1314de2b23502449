import { fileExists, openFile, realUrl, SEES_REDIRECTS } from '#io-platform';
import { toUrl } from '#to-url';
import { CellwrightError } from '../../errors.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { chunksOf, Pages } from '../bytes/pages.ts';
import { pointOfSpan, type Reading, type Span } from '../reading.ts';
import { baseName, cannotRead, type Location } from './location.ts';

const MOST_REDIRECTS = 20;

/** Throws if a reference may not lead to this URL. */
type Guard = (url: URL) => void;

function nameOf({ protocol, pathname, host }: URL): string {
  if (protocol === 'data:' || protocol === 'blob:') return `${protocol} URL`;
  try {
    return decodeURIComponent(baseName(pathname)) || host || pathname;
  } catch {
    return baseName(pathname);
  }
}

/** @param guard For a file that another refers to. The caller's own URL is trusted. */
export function urlLocation(url: URL, name: string = nameOf(url), guard?: Guard): Location {
  let base = url;
  return {
    name,
    id: url.href,
    remote: url.protocol !== 'file:',
    async open(reading, span): Promise<ByteSource> {
      if (url.protocol === 'file:') return openFile(url, name, guard !== undefined);
      try {
        const response = await request(url, reading, guard);
        if (response.url) base = new URL(response.url);
        if (response.ok) return await download(response, reading, span, name);
        await response.body?.cancel();
        throw cannotRead(
          name,
          `the server answered ${response.status} ${response.statusText}`.trim(),
        );
      } catch (thrown) {
        reading.throwIfCancelled();
        if (thrown instanceof CellwrightError) throw thrown;
        const { message, cause } = thrown as Error;
        throw cannotRead(
          name,
          `the request failed (${cause instanceof Error ? cause.message : message})`,
          thrown,
        );
      }
    },
    resolve(reference, reading): Location {
      const target = resolveUrl(reference, base);
      const guardOfTarget: Guard = (to) => checkReference(reference, base, to, reading);
      guardOfTarget(target);
      return urlLocation(target, reference, guardOfTarget);
    },
  };
}

/** A path is taken letter by letter, so `#`, `?` and `%` are parts of a file's name. */
function resolveUrl(reference: string, base: URL): URL {
  const isUrl = /^[a-z][\w+.-]+:\/\//i.test(reference);
  const path = /^[a-z]:\//i.test(reference) ? `/${reference}` : reference.replace(/^(?!\/)/, './');
  const text = isUrl ? reference : path.replace(/[%#?\s]/g, encodeURIComponent);
  if (!URL.canParse(text, base))
    throw cannotRead(
      reference,
      'the file that names it is in no folder; pass the whole set of files',
    );
  const url = new URL(text, base);
  // Even asking whether a file exists on another host would reach out to it.
  if (url.protocol !== 'file:' || url.host !== base.host || fileExists(url)) return url;
  const gzipped = new URL(`${url}.gz`);
  return fileExists(gzipped) ? gzipped : url;
}

function checkReference(reference: string, from: URL, to: URL, { options }: Reading): void {
  const { allowOrigins = [], root } = options;
  if (to.protocol !== from.protocol || to.host !== from.host) {
    if (
      /^https?:$/.test(to.protocol) &&
      allowOrigins.some((url) => new URL(url).origin === to.origin)
    )
      return;
    throw cannotRead(
      reference,
      `it leads to another origin, ${to.protocol}//${to.host}; list an HTTP origin in the option allowOrigins to allow it`,
    );
  }
  if (root === undefined) return;
  const folder = realUrl(toUrl(root)).href.replace(/\/?$/, '/');
  if (!realUrl(to).href.startsWith(folder))
    throw cannotRead(reference, `it lies outside the folder ${root}`);
}

/** Checks every hop of a redirect where the platform shows them, and else the last. */
async function request(url: URL, reading: Reading, guard?: Guard): Promise<Response> {
  const redirect = guard && SEES_REDIRECTS ? 'manual' : 'follow';
  for (let next = url, hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const response = await fetch(next, { signal: reading.options.signal, redirect });
    const moved =
      response.status >= 300 && response.status < 400 && response.headers.get('location');
    if (response.redirected) guard?.(new URL(response.url));
    if (!moved) return response;
    await response.body?.cancel();
    next = new URL(moved, next);
    guard?.(next);
  }
  throw new Error('too many redirects');
}

async function download(
  response: Response,
  reading: Reading,
  span: Span,
  name: string,
): Promise<ByteSource> {
  const expected = Number(response.headers.get('content-length')) || Infinity;
  // What a server compressed in transit has been unpacked, and counts like any other unpacking.
  const unpacked = response.headers.has('content-encoding');
  if (unpacked && expected < Infinity) reading.earn(expected);
  const pages = new Pages();
  for await (const chunk of response.body ? chunksOf(response.body) : []) {
    if (!unpacked) reading.earn(chunk.length);
    reading.spend(chunk.length, name);
    pages.append(chunk);
    await reading.report(pointOfSpan(span, pages.size / expected));
    if (pages.size < reading.downloadLimit) continue;
    reading.truncated = true;
    break;
  }
  return pages;
}
