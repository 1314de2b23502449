import { closeSync, openSync, readSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { DataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { CellwrightError } from '../../src/errors.ts';
import { toMesh } from '../../src/filters/extract/copy-listed-cells.ts';
import { toDataset } from '../../src/io/output/to-dataset.ts';
import { writeFiles } from '../../src/io/platform/node.ts';
import { encodeFiles, write } from '../../src/io/write.ts';
import { inlineExecutor } from '../../src/parallel/executor.ts';
import { withScratch } from '../../src/parallel/scratch.ts';
import { emptied } from '../../systems/pipeline/information.ts';
import { printWarning } from './terminal.ts';

const COPY_BYTES = 2 ** 20;

export function isParallelFile(path: string): boolean {
  return /\.pvt[up]$/i.test(path);
}

/** One mesh, so that the type of its points is known even when it has been emptied. */
export function toPiece(data: DataObject, onWarning: (message: string) => void): Dataset {
  return withScratch(inlineExecutor, (workspace) =>
    toMesh(workspace, toDataset(data, { onWarning })),
  );
}

/** Writes a .pvtu or .pvtp with one piece in memory at a time. Nothing takes its place until all are made. */
export async function writePieces(
  path: string,
  pieces: number,
  pieceAt: (piece: number) => Promise<DataObject>,
): Promise<void> {
  const drafts = await mkdtemp(join(dirname(path), '.pieces-')).catch((cause: Error) => {
    throw new CellwrightError('unwritable', `Cannot write ${path}: ${cause.message}`, { cause });
  });
  const draftOf = (piece: number): string => join(drafts, `${piece}.${path.slice(-3)}`);
  try {
    let model: Dataset | undefined;
    const empties: number[] = [];
    for (let piece = 0; piece < pieces; piece++) {
      const data = toPiece(await pieceAt(piece), printWarning);
      if (data.pointCount === 0) empties.push(piece);
      else await write(draftOf(piece), data, { onWarning: printWarning });
      // The first piece that has points tells the index its arrays and their types.
      if (empties.length >= piece) model = emptied(data) as Dataset;
    }
    const files = await encodeFiles(basename(path), model as Dataset, { pieces });
    await writeFiles(
      path,
      files.map(({ path: name, data }, piece) => ({
        path: name,
        chunks: piece === pieces || empties.includes(piece) ? [data] : bytesOf(draftOf(piece)),
      })),
    );
  } finally {
    await rm(drafts, { recursive: true, force: true });
  }
}

function* bytesOf(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  const buffer = new Uint8Array(COPY_BYTES);
  try {
    for (let size = readSync(file, buffer); size > 0; size = readSync(file, buffer)) {
      yield buffer.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}
