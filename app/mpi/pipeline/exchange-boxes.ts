import { type AnyGrid, cropGrid } from '../../../src/filters/extract/crop-grid.ts';
import { markGridGhosts } from '../../../src/filters/pieces/ghost-layers.ts';
import { extentsOfPart } from '../../../src/filters/pieces/part-extents.ts';
import { EMPTY_EXTENT } from '../../../src/filters/pieces/split-extent.ts';
import { unionOfExtents } from '../../../src/io/pieces/extents.ts';
import { joinGrids, overlap } from '../../../systems/jobs/join-pieces.ts';
import type { Rank } from './rank.ts';

/** Collective. A run of a grid's pieces need not make a box, so they are dealt out again as boxes. */
export function exchangeBoxes(
  rank: Rank,
  own: readonly AnyGrid[],
  ghostLevels: number,
): AnyGrid | undefined {
  const { world, executor } = rank;
  const whole = world.allReduce(unionOfExtents(own.map(({ extent }) => extent)), (a, b) =>
    unionOfExtents([a, b]),
  );
  const boxes = Array.from({ length: world.size }, (_, piece) =>
    extentsOfPart(whole, { piece, pieces: world.size, ghostLevels, extent: undefined }),
  );
  const crops = boxes.map(({ padded }) => {
    const parts = own.filter(({ extent }) => overlap(extent, padded));
    return parts.length > 0 ? parts.map((grid) => cropGrid(executor, grid, padded)) : undefined;
  });
  const parts = world.allToAll(crops).flatMap((grids) => grids ?? []);
  if (parts.length === 0) return own[0] && cropGrid(executor, own[0], EMPTY_EXTENT);
  const { owned, padded } = boxes[world.rank];
  const grid = joinGrids(parts, padded, rank);
  return ghostLevels > 0 ? markGridGhosts(grid, owned) : grid;
}
