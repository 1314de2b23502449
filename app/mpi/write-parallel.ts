import { mkdir, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { DataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { writeFile } from '../../src/io/platform/node.ts';
import { encodeFiles, write } from '../../src/io/write.ts';
import { emptied } from '../../systems/pipeline/information.ts';
import { toPiece } from '../cli/write-pieces.ts';
import { conform } from './pipeline/conform.ts';
import type { Rank } from './pipeline/rank.ts';

/**
 * Collective. Writes a .pvtu or a .pvtp with a piece from each rank. An earlier file stays whole
 * until all the new pieces are on disk, and at no time does an index name a mix of the two.
 */
export async function writeParallel(rank: Rank, path: string, data: DataObject): Promise<void> {
  const { world } = rank;
  const piece = conform(rank, toPiece(data, rank.warn), rank.warn);
  const files = rank.isRoot
    ? await encodeFiles(basename(path), emptied(piece) as Dataset, { pieces: world.size })
    : undefined;
  const target = join(dirname(path), world.scatter(files?.slice(0, -1).map((file) => file.path)));
  const draft = join(dirname(target), `.draft-${basename(target)}`);
  await mkdir(dirname(target), { recursive: true });
  await write(draft, piece, { onWarning: rank.warn });
  world.barrier();
  if (rank.isRoot) await rm(path, { force: true });
  world.barrier();
  await rename(draft, target);
  world.barrier();
  if (files) await writeFile(path, [files[world.size].data]);
}
