import type { FloatArray } from '../../data/array-types.ts';
import { withSameGeometry } from '../../data/copy.ts';
import type { Dataset } from '../../data/dataset.ts';
import { StructuredGrid } from '../../data/grids.ts';
import { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { type PointSource, readImplicitPoint } from '../../data/point-source.ts';
import type { Executor } from '../../parallel/executor.ts';

/** What a dataset becomes when its points move freely. */
export type MovedDataset = StructuredGrid | PolyData | UnstructuredGrid;

/** An output on the input's own points and cells, to which arrays may be added. */
export function passThrough(input: Dataset): Dataset {
  return withSameGeometry(input, { sourceCellIds: undefined });
}

/** An output with the input's cells and arrays over other points. */
export function withPoints(input: Dataset, points: FloatArray): MovedDataset {
  const changes = { points, sourceCellIds: undefined, trusted: true };
  if (input.kind === 'polygonal') return new PolyData({ ...input, ...changes });
  if (input.kind === 'unstructured') return new UnstructuredGrid({ ...input, ...changes });
  return new StructuredGrid({ ...input, ...changes });
}

/** Room for some numbers on each point, as precise as the input's coordinates. */
export function allocateLikePoints(executor: Executor, input: Dataset, width: number): FloatArray {
  const implicit = input.kind === 'image' || input.kind === 'rectilinear';
  const type = !implicit && input.points instanceof Float32Array ? Float32Array : Float64Array;
  return executor.allocate<FloatArray>(type, width * input.pointCount);
}

/** Writes the points from `start` up to `end` to the same places in `out`. */
export function copyPoints(from: PointSource, start: number, end: number, out: FloatArray): void {
  if (from.explicit) out.set(from.explicit.subarray(3 * start, 3 * end), 3 * start);
  else for (let id = start; id < end; id++) readImplicitPoint(from.implicit, id, out, 3 * id);
}
