/** One page that holds the viewer, a recipe and its files. The command and the viewer both write it. */
import { CellwrightError, quote } from '../../../src/errors.ts';
import { FileSet } from '../../../src/io/sources/file-set.ts';
import { listReferences } from '../../../src/io/sources/references.ts';
import { type NamedFile, portableSource } from '../../../src/io/sources/source.ts';
import { type FindFile, nameOfPath, pathsOf, type Recipe, type Whereabouts } from '../recipe.ts';
import { pageAround } from './page-markup.ts';

/** A file with all that it refers to. */
interface PackedSet {
  /** What the recipe calls it. */
  readonly path: string;
  readonly entry: string;
  /** Each is gzipped, and in base64. */
  readonly files: readonly (readonly [path: string, data: string])[];
}

interface Payload {
  readonly recipe: Recipe;
  readonly sets: readonly PackedSet[];
}

export const PAYLOAD_ID = 'cellwright-payload';
export const SCRIPT_ID = 'cellwright-script';

/** A browser holds a page's text in strings, which end at about 512 MB. */
const MOST_BYTES = 300e6;

/** The page reaches nothing outside itself. regl needs `eval`, and the worker is a data URL. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' data:; worker-src data:; " +
  "style-src 'unsafe-inline'; img-src data:; connect-src data:";

/** @param script The code of the viewer's page. */
export async function packPage(
  recipe: Recipe,
  find: FindFile,
  script: string,
  download: (url: string) => Promise<Blob>,
): Promise<string> {
  const sets: PackedSet[] = [];
  let size = 0;
  for (const path of new Set(pathsOf(recipe))) {
    const { entry, files } = await gather(find(path), download);
    const packed: [string, string][] = [];
    for (const file of files) {
      const bytes = await gzip(new Blob([file.data as BlobPart]));
      size += bytes.length;
      if (size > MOST_BYTES) {
        throw new CellwrightError(
          'too-large',
          `A page holds at most ${MOST_BYTES / 1e6} MB of compressed files; save a part of the data first, and make a page of that`,
        );
      }
      packed.push([file.path, toBase64(bytes)]);
    }
    sets.push({ path, entry, files: packed });
  }
  // Without "<", no text from a file can end the element that holds it.
  const payload = JSON.stringify({ recipe, sets } satisfies Payload).replaceAll('<', '\\u003c');
  const code = script.replace(/<(?=\/?script|!--)/gi, '\\x3C');
  return pageAround(
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<script type="application/json" id="${PAYLOAD_ID}">${payload}</script>
<script type="module" id="${SCRIPT_ID}">${code}</script>`,
  );
}

export function unpackPage(text: string): [Recipe, FindFile] {
  const { recipe, sets }: Payload = JSON.parse(text);
  const found = new Map<string, Whereabouts>();
  for (const { path, entry, files } of sets) {
    const source = files.map(([at, data]) => ({ path: at, data: new Blob([fromBase64(data)]) }));
    found.set(path, { source, entry });
  }
  return [recipe, (path) => found.get(path) as Whereabouts];
}

/** A file and those that it refers to, by paths that tell nothing of the folders above them. */
async function gather(
  { source, entry }: Whereabouts,
  download: (url: string) => Promise<Blob>,
): Promise<{ entry: string; files: NamedFile[] }> {
  const portable = portableSource(source);
  const references = await listReferences(source, { entry });
  if (Array.isArray(portable)) {
    const start = entry ?? portable[0].path;
    const wanted = new Set([start, ...references]);
    const paths = new FileSet(portable).paths;
    return { entry: start, files: portable.filter((_, i) => wanted.has(paths[i])) };
  }
  const urls = [...new Set([portable as string, ...references])];
  const paths = urls.map((url) => (/^(blob|data):/.test(url) ? '/data' : new URL(url).pathname));
  let top = paths[0].replace(/[^/]*$/, '');
  while (!paths.every((path) => path.startsWith(top))) top = top.replace(/[^/]*\/$/, '');
  const files: NamedFile[] = [];
  for (const [i, url] of urls.entries()) {
    files.push({ path: decodeURIComponent(paths[i].slice(top.length)), data: await download(url) });
  }
  const have = new FileSet(files).paths;
  const needed = await listReferences(files, { entry: files[0].path });
  const lost = needed.find((path) => !have.includes(path));
  if (lost === undefined) return { entry: files[0].path, files };
  throw new CellwrightError(
    'unsupported',
    `A page cannot hold ${quote(nameOfPath(lost))}, since ${files[0].path} does not name it by a plain relative path`,
  );
}

async function gzip(blob: Blob): Promise<Uint8Array> {
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  const isGzipped = first === 0x1f && second === 0x8b;
  const body = isGzipped ? blob : blob.stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(body).arrayBuffer());
}

/** A multiple of three, so that only the last piece is padded. */
const BASE64_PIECE = 3 * 4096;

function toBase64(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let at = 0; at < bytes.length; at += BASE64_PIECE) {
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(at, at + BASE64_PIECE))));
  }
  return pieces.join('');
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}
