import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { AnyGrid } from '../../../src/filters/extract/crop-grid.ts';
import type { AnyMesh } from '../../../src/filters/pieces/ghost-layers.ts';
import { stripGhosts } from '../../../src/filters/pieces/strip-ghosts.ts';
import { mergeMeshes } from '../../../src/io/pieces/merge-meshes.ts';
import { readInformation } from '../../../src/io/read.ts';
import { joinPieces } from '../../../systems/jobs/join-pieces.ts';
import type { FileOptions } from '../../../systems/jobs/read-file.ts';
import { conform } from './conform.ts';
import { exchangeBoxes } from './exchange-boxes.ts';
import { exchangeGhosts } from './exchange-ghosts.ts';
import { planTeams, type Team } from './plan-teams.ts';
import type { Rank } from './rank.ts';
import type { Share } from './share.ts';
import { weighPieces } from './weigh-pieces.ts';

interface Plan {
  readonly kind: DataObject['kind'];
  readonly pieceCount: number;
  readonly teams: readonly Team[];
}

async function planReading(file: FileOptions, rankCount: number): Promise<Plan> {
  const { source, ...options } = file;
  const information = await readInformation(source, options);
  const { kind, pieceCount } = information;
  return { kind, pieceCount, teams: planTeams(await weighPieces(file, information), rankCount) };
}

export function readFile(rank: Rank, file: FileOptions): Promise<DataObject> {
  return rank.run({ name: 'read', inputs: [], parameters: file });
}

/** The share of data that rank 0 has whole. */
export function shareOfWhole(rank: Rank, data: DataObject | undefined): Share {
  return { data: conform(rank, data), team: [0, rank.world.size], isWhole: true };
}

/** Collective. Each piece of the file is read once, by one rank, and gets layers of ghost cells. */
export async function readShare(rank: Rank, file: FileOptions, levels: number): Promise<Share> {
  const { world } = rank;
  const plan = world.broadcast(rank.isRoot ? await planReading(file, world.size) : undefined);
  const { kind, pieceCount } = plan;
  if (pieceCount <= 1) {
    rank.tally['pieces read'] += Number(rank.isRoot);
    return shareOfWhole(rank, rank.isRoot ? await readFile(rank, file) : undefined);
  }
  const team = plan.teams.find(({ ranks }) => world.rank < ranks[1]) as Team;
  const pieces: DataObject[] = [];
  for (
    let piece = team.pieces[0];
    world.rank === team.ranks[0] && piece < team.pieces[1];
    piece++
  ) {
    const data = await readFile(rank, { ...file, piece, pieces: pieceCount });
    // Ghosts that were stored with a piece give way to those of the exchange. A block keeps its own.
    pieces.push(kind === 'multiblock' ? data : stripGhosts(rank.executor, data, 0));
    rank.tally['pieces read']++;
  }
  const share = (data: DataObject | undefined, ranks?: Team['ranks']): Share => ({
    data: conform(rank, data, rank.warn),
    team: ranks,
  });
  if (kind === 'multiblock') {
    return share(pieces.length > 0 ? joinPieces(pieces, rank) : undefined, team.ranks);
  }
  if (kind !== 'polygonal' && kind !== 'unstructured') {
    return share(exchangeBoxes(rank, pieces.flatMap(datasetsOf) as AnyGrid[], levels));
  }
  const meshes = pieces as AnyMesh[];
  if (levels > 0) return share(exchangeGhosts(rank, meshes, levels), team.ranks);
  if (meshes.length <= 1) return share(meshes[0], team.ranks);
  const merged = mergeMeshes(meshes, kind, { ...rank.executor, warn: rank.warn });
  return share(Object.assign(merged, { name: meshes[0].name }), team.ranks);
}
