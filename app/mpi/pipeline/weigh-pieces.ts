import type { DataObject } from '../../../src/data/data-object.ts';
import type { Reader } from '../../../src/io/format.ts';
import { formatOf, reader } from '../../../src/io/formats.ts';
import type { FileInformation } from '../../../src/io/information.ts';
import { withFile } from '../../../src/io/open-file.ts';
import { emptyDataset } from '../../../src/io/pieces/empty-like.ts';
import { WHOLE } from '../../../src/io/pieces/share.ts';
import { Reading } from '../../../src/io/reading.ts';
import { locate } from '../../../src/io/sources/locate.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import type { FileOptions } from '../../../systems/jobs/read-file.ts';

const INDEX = /\.(series|pvd|vtmb?|vtp[dc]|vthb|pvt[upirs])$/i;

/** The size of each piece's file, found by reading the indexes alone. Equal if there are no such. */
export async function weighPieces(
  { source, ...options }: FileOptions,
  { kind, pieceCount }: FileInformation,
): Promise<number[]> {
  if (pieceCount <= 1) return [1];
  const sizes: number[] = [];
  const scales: Reader = {
    describe: reader.describe,
    async read(file, share): Promise<DataObject> {
      // A block that is an index itself counts as one piece.
      const isBlock = kind === 'multiblock' && /\.pvt[upirs]$/i.test(file.name);
      if (INDEX.test(file.name) && !isBlock)
        return (await formatOf(file)).read(file, share, scales);
      sizes.push(file.size);
      return emptyDataset(kind === 'multiblock' || kind === 'field' ? 'unstructured' : kind);
    },
  };
  const origin = await locate(source, new Reading(inlineExecutor, options));
  await withFile(origin, [0, 1], (file) => scales.read(file, WHOLE));
  return sizes.length === pieceCount ? sizes : new Array<number>(pieceCount).fill(1);
}
