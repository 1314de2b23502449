import type { DataObject } from '../data/data-object.ts';
import { quote } from '../errors.ts';
import { decodeText } from './bytes/text.ts';
import { detectFormat, type FormatName } from './detect-format.ts';
import type { Format, Reader } from './format.ts';
import type { InputFile } from './input-file.ts';
import { format as xml } from './xml/read-xml.ts';

/** Each format but XML is loaded on first use, so that a page pays only for those that it meets. */
const FORMATS: Readonly<Record<FormatName, () => Promise<{ format: Format }>>> = {
  xml: async () => ({ format: xml }),
  legacy: () => import('./legacy/read-legacy.ts'),
  series: () => import('./series/read-series.ts'),
  stl: () => import('./surfaces/read-stl.ts'),
  ply: () => import('./surfaces/read-ply.ts'),
  obj: () => import('./surfaces/read-obj.ts'),
};

/** Files that are often mistaken for ones that can be read. */
const LOOKALIKES: readonly (readonly [start: RegExp, explanation: string])[] = [
  [
    /^version https:\/\/git-lfs/,
    'this is a Git LFS pointer, not the file itself; run "git lfs pull"',
  ],
  [
    /^.HDF\r\n/,
    'this is an HDF5 file, which cannot be read; save it as .vtu or another VTK XML format',
  ],
  [/^PK\p{Cc}/u, 'this is a zip archive; unpack it first'],
  [/^(ÿþ\0\0|\0\0þÿ)/, 'this text is in UTF-32; save it as UTF-8'],
];

export async function formatOf(file: InputFile): Promise<Format> {
  const name =
    detectFormat(file.source, file.name) ?? detectFormat(file.source, file.origin.location.name);
  // Only XML shows by itself whether all of its headers have arrived.
  if (file.reading.truncated && name !== 'xml') file.fail('the rest of the file is needed');
  if (name) return (await FORMATS[name]()).format;
  if (file.size === 0) file.fail('the file is empty');
  const head = decodeText(file.source.read(0, 32));
  const known = LOOKALIKES.find(([start]) => start.test(head));
  return file.fail(
    known?.[1] ?? `expected a VTK, STL, PLY or OBJ file, but it starts with ${quote(head)}`,
  );
}

export const reader: Reader = {
  async read(file, share): Promise<DataObject> {
    const format = await formatOf(file);
    const data =
      share.piece === 0 || format.hasPieces
        ? await format.read(file, share, reader)
        : (await import('./pieces/empty-like.ts')).emptyLike(
            file,
            await format.describe(file, reader),
          );
    data.name = file.origin.chain.length > 0 ? file.name.replace(/.*\//, '') : file.name;
    return data;
  },
  describe: async (file) => (await formatOf(file)).describe(file, reader),
};
