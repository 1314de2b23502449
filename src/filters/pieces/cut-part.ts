import type { DataObject } from '../../data/data-object.ts';
import { CellwrightError } from '../../errors.ts';
import type { Executor } from '../../parallel/executor.ts';
import { meshLike } from '../extract/copy-listed-cells.ts';
import { cropGrid } from '../extract/crop-grid.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { type AnyMesh, copyPiece, idsWhere, markGridGhosts, sidesOfCells } from './ghost-layers.ts';
import type { Part } from './part.ts';
import { extentsOfPart } from './part-extents.ts';
import { centersOf, partition, Side } from './partition.ts';

/** One part of data that is all in memory. Of a tree, it is that part of each block. */
export function cutPart(executor: Executor, data: DataObject, part: Part): DataObject {
  if (data.kind === 'field') return data;
  if (data.kind === 'multiblock') return data.map((block) => cutPart(executor, block, part));
  if ('extent' in data) {
    const { owned, padded } = extentsOfPart(data.extent, part);
    const cropped = cropGrid(executor, data, padded);
    return part.ghostLevels > 0 ? markGridGhosts(cropped, owned) : cropped;
  }
  if (part.extent) {
    throw new CellwrightError(
      'bad-option',
      `Only a grid has an extent, and ${data.name ?? 'the dataset'} is ${data.kind}; ask for a piece`,
    );
  }
  if (data.cellCount === 0) return cutCloud(executor, data, part);
  const sides = sidesOfCells(data);
  partition(centersOf(data), sides, part.piece, part.pieces);
  return copyPiece(executor, data, sides, part.ghostLevels);
}

/** Points without cells have no neighbours, and so no ghosts. */
function cutCloud(executor: Executor, cloud: AnyMesh, { piece, pieces }: Part): AnyMesh {
  const sides = new Uint8Array(cloud.pointCount);
  partition(cloud.points, sides, piece, pieces);
  return keepCloud(executor, cloud, sides);
}

/** The `Own` points. */
export function keepCloud(executor: Executor, cloud: AnyMesh, sides: Uint8Array): AnyMesh {
  const ids = idsWhere(sides, Side.Own);
  return meshLike(cloud, {
    ...cloud,
    points: gather(executor, cloud.points, 3, ids),
    pointData: gatherAttributes(executor, cloud.pointData, ids),
  });
}
