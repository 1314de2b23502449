import { type DataObject, MultiBlock } from '../../src/data/data-object.ts';
import { type Dataset, isDataset } from '../../src/data/dataset.ts';
import type { Extent } from '../../src/data/lattice.ts';
import { PolyData } from '../../src/data/meshes.ts';
import { CellwrightError } from '../../src/errors.ts';
import { copyListedCells } from '../../src/filters/extract/copy-listed-cells.ts';
import type { AnyGrid } from '../../src/filters/extract/crop-grid.ts';
import { type AnyMesh, copyPiece } from '../../src/filters/pieces/ghost-layers.ts';
import { Side } from '../../src/filters/pieces/partition.ts';
import { PointTable } from '../../src/filters/pieces/point-table.ts';
import { renumberPoints } from '../../src/filters/pieces/stitch.ts';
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

/** Whether two boxes, of positions or of indices, meet. */
export function overlap(a: readonly number[], b: readonly number[]): boolean {
  return [0, 2, 4].every((low) => Math.max(a[low], b[low]) <= Math.min(a[low + 1], b[low + 1]));
}

/** Points the cells of appended meshes at one copy of each point that the meshes share. */
type Weld = (joined: AnyMesh, pointCounts: readonly number[]) => void;

/** Takes the first mesh's copy of each position. Points that coincide inside one mesh stay apart. */
const weldPositions: Weld = ({ points, cells, pointCount }, pointCounts) => {
  const table = new PointTable(points);
  const welded = new Int32Array(pointCount);
  let first = 0;
  for (const count of pointCounts) {
    const end = first + count;
    for (let id = first; id < end; id++) {
      const earlier = first > 0 ? table.find(points, id) : -1;
      welded[id] = earlier < 0 ? id : earlier;
    }
    for (; first < end; first++) table.add(first);
  }
  renumberPoints(cells, welded);
};

/** Appends meshes, with their cells in order. The spare copies of shared points stay, unused. */
export function weldMeshes(
  meshes: readonly Dataset[],
  { executor, warn }: Context,
  weld: Weld = weldPositions,
): AnyMesh {
  // As polygonal data the cells would be sorted by their kind.
  const joined = mergeMeshes(meshes, 'unstructured', { allocate: executor.allocate, warn });
  weld(
    joined,
    meshes.map(({ pointCount }) => pointCount),
  );
  joined.name = meshes[0].name;
  const isPolygonal = meshes.every(({ kind }) => kind === 'polygonal');
  return isPolygonal ? new PolyData({ ...joined, trusted: true }) : joined;
}

/** One piece of some meshes, with ghost layers from those that come before and after them. */
export function weldWithGhosts(
  { earlier, own, later }: Record<'earlier' | 'own' | 'later', readonly AnyMesh[]>,
  levels: number,
  context: Context,
): AnyMesh {
  const mesh = weldMeshes([...earlier, ...own, ...later], context);
  if (mesh.cellCount === 0) return mesh;
  const [start, count] = [earlier, own].map((meshes) =>
    meshes.reduce((sum, { cellCount }) => sum + cellCount, 0),
  );
  const sides = new Uint8Array(mesh.cellCount).fill(Side.Later);
  sides.fill(Side.Earlier, 0, start).fill(Side.Own, start, start + count);
  return copyPiece(context.executor, mesh, sides, levels);
}

/** The whole that the pieces of one result make. Trees are joined block by block. */
export function joinPieces(
  pieces: readonly DataObject[],
  context: Context,
  weld?: Weld,
): DataObject {
  const trees = pieces.filter((piece) => piece.kind === 'multiblock');
  if (trees.length > 0) {
    const longest = trees.reduce((a, b) => (b.blocks.length > a.blocks.length ? b : a));
    const blocks = longest.blocks.map(({ name }, index) => {
      const parts = trees.flatMap((tree) => tree.blocks[index]?.data ?? []);
      return { name, data: parts.length > 0 ? joinPieces(parts, context, weld) : undefined };
    });
    return new MultiBlock({ ...longest, blocks });
  }
  const filled = pieces.filter(isDataset).filter(({ pointCount }) => pointCount > 0);
  if (filled.length <= 1) return filled[0] ?? pieces[0];
  if (filled.every((piece) => 'extent' in piece)) {
    return joinGrids(filled, unionOfExtents(filled.map(({ extent }) => extent)), context);
  }
  const mesh = weldMeshes(filled, context, weld);
  if (mesh.cellCount === 0) return mesh;
  const all = new Int32Array(mesh.cellCount).map((_, id) => id);
  return copyListedCells(context.executor, mesh, all);
}
