import { type Bounds, diagonalOfBounds, type Vec3 } from '../../data/bounds.ts';
import { type Dataset, pointSourceOf } from '../../data/dataset.ts';
import { readPoint } from '../../data/point-source.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { cutCells } from './cut-cells.ts';
import { toClipped } from './cut-output.ts';

/** Several roundings of a coordinate, since a point on a face may have been cut several times. */
const SINGLE_SLACK = 2 ** -21;
const DOUBLE_SLACK = 2 ** -46;

/**
 * Splits cells by the planes of a box's faces, so that each lies wholly inside or outside it. Gives
 * each point's depth in the box, which is exactly zero on its faces and negative outside.
 */
export function splitByBox(
  workspace: Workspace,
  input: Dataset,
  box: Bounds,
  onlyInside: boolean,
): { dataset: Dataset; depths: Float64Array } {
  const mode = { output: 'cells', keep: onlyInside ? 'above' : 'both' } as const;
  let dataset = input;
  for (const [face, place] of box.entries()) {
    const axis = face >> 1;
    if (!(place > input.bounds[2 * axis] && place < input.bounds[2 * axis + 1])) continue;
    workspace.progress(face / box.length);
    const along = (length: number): Vec3 =>
      [0, 1, 2].map((k) => (k === axis ? length : 0)) as unknown as Vec3;
    const plane = { origin: along(place), normal: along(face & 1 ? -1 : 1) };
    dataset = withScratch(workspace, (step) =>
      toClipped(step, input, dataset, cutCells(step, dataset, plane, mode)),
    );
  }

  const points = pointSourceOf(dataset);
  const rounding = points.explicit instanceof Float32Array ? SINGLE_SLACK : DOUBLE_SLACK;
  const least = DOUBLE_SLACK * diagonalOfBounds(input.bounds);
  const depths = workspace.scratch(Float64Array, dataset.pointCount);
  const position = new Float64Array(3);
  for (let id = 0; id < depths.length; id++) {
    readPoint(points, id, position, 0);
    let depth = Infinity;
    for (let face = 0; face < 6; face++) {
      const coordinate = position[face >> 1];
      const height = face & 1 ? box[face] - coordinate : coordinate - box[face];
      depth = Math.min(
        depth,
        Math.abs(height) <= rounding * Math.abs(coordinate) + least ? 0 : height,
      );
    }
    depths[id] = depth;
  }
  return { dataset, depths };
}
