/** A part of a partitioned file, with ghosts from its neighbours, which are read one at a time. */
import type { Landmark } from '../../components/pipeline.ts';
import { boundsOfPoints } from '../../src/data/bounds.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { type Dataset, isDataset } from '../../src/data/dataset.ts';
import { GHOST_ARRAY } from '../../src/data/ghosts.ts';
import { copyListedCells } from '../../src/filters/extract/copy-listed-cells.ts';
import { type AnyGrid, cropGrid } from '../../src/filters/extract/crop-grid.ts';
import { cutPart } from '../../src/filters/pieces/cut-part.ts';
import {
  type AnyMesh,
  flagCellsAt,
  idsWhere,
  markGridGhosts,
} from '../../src/filters/pieces/ghost-layers.ts';
import type { Part } from '../../src/filters/pieces/part.ts';
import { extentsOfPart } from '../../src/filters/pieces/part-extents.ts';
import { PointTable } from '../../src/filters/pieces/point-table.ts';
import { EMPTY_EXTENT } from '../../src/filters/pieces/split-extent.ts';
import { stripGhosts } from '../../src/filters/pieces/strip-ghosts.ts';
import { unionOfExtents } from '../../src/io/pieces/extents.ts';
import { rangeOfShare } from '../../src/io/pieces/share.ts';
import { readWith } from '../../src/io/read-with.ts';
import type { JobContext } from '../../src/parallel/job.ts';
import { promptTeamCollection } from '../../src/parallel/shared-memory.ts';
import { joinGrids, overlap, weldMeshes, weldWithGhosts } from './join-pieces.ts';
import type { FileOptions } from './read-file.ts';

interface Parameters {
  readonly options: FileOptions;
  /** How many pieces the file has. */
  readonly pieceCount: number;
}

/** The cells that a share of the file owns. Ghosts that were stored with it are left out. */
async function readOwned(
  { source, ...options }: FileOptions,
  piece: number,
  pieces: number,
  { executor, signal, warn }: JobContext,
): Promise<DataObject> {
  const arrays = options.arrays && [...options.arrays, GHOST_ARRAY];
  const onWarning = (message: string): void => {
    if (!message.includes(`no array "${GHOST_ARRAY}"`)) warn(message);
  };
  const all = { ...options, arrays, piece, pieces, signal, onWarning };
  const data = await readWith<DataObject>(executor, source, all);
  // Blocks are whole datasets, whose stored ghosts are the only ones that they can have.
  return isDataset(data) ? stripGhosts(executor, data, 0) : data;
}

export async function locatePieces(
  _: DataObject[],
  { options, pieceCount }: Parameters,
  context: JobContext,
): Promise<Landmark[]> {
  const landmarks: Landmark[] = [];
  for (let piece = 0; piece < pieceCount; piece++) {
    const data = (await readOwned(
      { ...options, arrays: [] },
      piece,
      pieceCount,
      context,
    )) as Dataset;
    landmarks.push({ bounds: data.bounds, extent: 'extent' in data ? data.extent : undefined });
  }
  return landmarks;
}

export async function readPiece(
  _: DataObject[],
  { options, pieceCount, part, landmarks }: Parameters & { part: Part; landmarks?: Landmark[] },
  context: JobContext,
): Promise<DataObject> {
  promptTeamCollection();
  const read = <Data>(piece: number): Promise<Data> =>
    readOwned(options, piece, pieceCount, context) as Promise<Data>;
  if (landmarks?.some(({ extent }) => extent)) return assembleGrid(read, landmarks, part, context);
  // This refuses the extent, in the same words as for any other mesh.
  if (part.extent) return cutPart(context.executor, await read(0), part);
  const [start, end] = rangeOfShare(part, pieceCount);
  if (landmarks && part.ghostLevels > 0 && start < end) {
    return assembleMesh(read, landmarks, [start, end], part.ghostLevels, context);
  }
  return readOwned(options, part.piece, part.pieces, context);
}

async function assembleGrid(
  read: (piece: number) => Promise<AnyGrid>,
  landmarks: readonly Landmark[],
  part: Part,
  context: JobContext,
): Promise<AnyGrid> {
  const extents = landmarks.map(({ extent }) => extent ?? EMPTY_EXTENT);
  const { owned, padded } = extentsOfPart(unionOfExtents(extents), part);
  const grids: AnyGrid[] = [];
  for (const [piece, extent] of extents.entries()) {
    if (overlap(extent, padded)) grids.push(cropGrid(context.executor, await read(piece), padded));
  }
  const grid =
    grids.length > 0
      ? joinGrids(grids, padded, context)
      : cropGrid(context.executor, await read(0), EMPTY_EXTENT);
  return part.ghostLevels > 0 ? markGridGhosts(grid, owned) : grid;
}

/** Pieces of a file have no ids in common, so cells are neighbours if they share a position. */
async function assembleMesh(
  read: (piece: number) => Promise<AnyMesh>,
  landmarks: readonly Landmark[],
  [start, end]: readonly [number, number],
  levels: number,
  context: JobContext,
): Promise<AnyMesh> {
  const own: AnyMesh[] = [];
  for (let piece = start; piece < end; piece++) own.push(await read(piece));
  const borrowed = new Map<number, AnyMesh>();
  for (let level = 0, before = 0; level < levels; level++) {
    const mesh = weldMeshes([...own, ...borrowed.values()], context);
    if (mesh.cellCount === before) break;
    const table = new PointTable(mesh.points);
    for (let id = 0; id < mesh.pointCount; id++) table.add(id);
    const reach = boundsOfPoints(mesh.points);
    for (const [piece, { bounds }] of landmarks.entries()) {
      if ((piece >= start && piece < end) || !overlap(bounds, reach)) continue;
      const neighbour = await read(piece);
      const { points, cells, pointCount, cellCount } = neighbour;
      const met = new Uint8Array(pointCount).map((_, id) => Number(table.find(points, id) >= 0));
      const touching = new Uint8Array(cellCount);
      flagCellsAt(cells, met, touching);
      borrowed.set(piece, copyListedCells(context.executor, neighbour, idsWhere(touching, 1)));
    }
    before = mesh.cellCount;
  }
  const [earlier, later] = [true, false].map((isEarlier) =>
    [...landmarks.keys()].flatMap(
      (piece) => (piece < start === isEarlier && borrowed.get(piece)) || [],
    ),
  );
  return weldWithGhosts({ earlier, own, later }, levels, context);
}
