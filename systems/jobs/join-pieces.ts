import { type DataObject, MultiBlock } from '../../src/data/data-object.ts';
import { type Dataset, isDataset } from '../../src/data/dataset.ts';
import type { Extent } from '../../src/data/lattice.ts';
import { CellwrightError } from '../../src/errors.ts';
import { copyListedCells } from '../../src/filters/extract/copy-listed-cells.ts';
import type { AnyGrid } from '../../src/filters/extract/crop-grid.ts';
import type { AnyMesh } from '../../src/filters/pieces/ghost-layers.ts';
import { PointTable } from '../../src/filters/pieces/point-table.ts';
import type { InputFile } from '../../src/io/input-file.ts';
import { unionOfExtents } from '../../src/io/pieces/extents.ts';
import { mergeGrids } from '../../src/io/pieces/merge-grids.ts';
import { mergeMeshes } from '../../src/io/pieces/merge-meshes.ts';
import type { JobContext } from '../../src/parallel/job.ts';

type Context = Pick<JobContext, 'executor' | 'warn'>;

export function joinGrids(grids: readonly AnyGrid[], extent: Extent, context: Context): AnyGrid {
  const fail = (message: string): never => {
    throw new CellwrightError('bad-data', `Cannot join the pieces: ${message}`);
  };
  const { executor, warn } = context;
  const file: Pick<InputFile, 'allocate' | 'warn' | 'fail'> = { ...executor, warn, fail };
  return Object.assign(mergeGrids(file as InputFile, grids, extent), { name: grids[0].name });
}

/**
 * Appends meshes, and points their cells at the first mesh's copy of each position that they share.
 * Points that coincide inside one mesh stay apart, and the copies stay in the list, unused.
 */
export function weldMeshes(meshes: readonly Dataset[], { executor, warn }: Context): AnyMesh {
  const kind = meshes.every((mesh) => mesh.kind === 'polygonal') ? 'polygonal' : 'unstructured';
  const joined = mergeMeshes(meshes, kind, { allocate: executor.allocate, warn });
  const { points, cells } = joined;
  const table = new PointTable(points);
  const welded = new Int32Array(joined.pointCount);
  let first = 0;
  for (const { pointCount } of meshes) {
    const end = first + pointCount;
    for (let id = first; id < end; id++) {
      const earlier = first > 0 ? table.find(points, id) : -1;
      welded[id] = earlier < 0 ? id : earlier;
    }
    for (; first < end; first++) table.add(first);
  }
  for (const ids of [cells.connectivity, cells.faces?.connectivity ?? []]) {
    for (let i = 0; i < ids.length; i++) ids[i] = welded[ids[i]];
  }
  joined.name = meshes[0].name;
  return joined;
}

/** The whole that the pieces of one result make. Trees are joined block by block. */
export function joinPieces(pieces: readonly DataObject[], context: Context): DataObject {
  const trees = pieces.filter((piece) => piece.kind === 'multiblock');
  if (trees.length > 0) {
    const longest = trees.reduce((a, b) => (b.blocks.length > a.blocks.length ? b : a));
    const blocks = longest.blocks.map(({ name }, index) => {
      const parts = trees.flatMap((tree) => tree.blocks[index]?.data ?? []);
      return { name, data: parts.length > 0 ? joinPieces(parts, context) : undefined };
    });
    return new MultiBlock({ ...longest, blocks });
  }
  const filled = pieces.filter(isDataset).filter(({ pointCount }) => pointCount > 0);
  if (filled.length <= 1) return filled[0] ?? pieces[0];
  if (filled.every((piece) => 'extent' in piece)) {
    return joinGrids(filled, unionOfExtents(filled.map(({ extent }) => extent)), context);
  }
  const mesh = weldMeshes(filled, context);
  if (mesh.cellCount === 0) return mesh;
  const all = new Int32Array(mesh.cellCount).map((_, id) => id);
  return copyListedCells(context.executor, mesh, all);
}
