/** The points and arrays of a refined mesh, from the true shape functions. */
import {
  type FloatArray,
  isFloatArray,
  isTypedArray,
  limitsOf,
  numericTypeOf,
  storageOf,
  type TypedArray,
} from '../../data/array-types.ts';
import { GHOST_ARRAY } from '../../data/ghosts.ts';
import type { MeshInit, UnstructuredGrid } from '../../data/meshes.ts';
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { MeshEvaluator } from '../../tessellation/mesh-evaluator.ts';
import { cellsOfPieces } from '../../tessellation/piece-cells.ts';
import { addShares, POINTS, ROW, toParametric } from '../../tessellation/pieces.ts';
import type { Refined } from '../../tessellation/refine.ts';
import type { CellColumns } from '../output/cell-columns.ts';
import { gather, gatherAttributes } from '../output/gather.ts';
import { sampleAttributes } from '../output/sample-points.ts';
import type { SeededMesh } from './seed-mesh.ts';

export interface RefinedMesh extends MeshInit, CellColumns {
  readonly points: FloatArray;
  readonly cells: CellColumns['cells'];
  readonly sourceCellIds: Int32Array;
  readonly pointData: UnstructuredGrid['pointData'];
}

/** Integers are rounded. Text and ghost bits come from the nearest corner. */
export function sampleRefined(
  workspace: Workspace,
  input: UnstructuredGrid,
  { subject, corners, recipe }: SeededMesh,
  { pieces, values, origins }: Refined,
): RefinedMesh {
  const { stride, seeds } = subject;
  const first = corners.length / stride;
  const count = values.length / stride;
  const points = workspace.allocate<FloatArray>(storageOf(input.points), 3 * count);
  workspace.run(copyPositions, { values, stride, points }, count);

  const news = { subject, origins: origins.subarray(2 * first, 2 * count) };
  const edges = workspace.scratch(Int32Array, 2 * (count - first));
  workspace.run(findNearest, { ...news, kept: recipe.kept, edges }, count - first);
  const fractions = workspace.scratch(Float64Array, count - first).fill(0);
  const pointData = sampleAttributes(workspace, input.pointData, { ...recipe, edges, fractions });
  const sampled = [...pointData];
  const arrays = [...input.pointData].flatMap(({ name, values: from, components }, i) => {
    const to = sampled[i].values;
    if (name === GHOST_ARRAY || !isTypedArray(from) || !isTypedArray(to)) return [];
    return [{ from, to: to.subarray(components * first), components }];
  });
  if (arrays.length > 0) workspace.run(evaluateArrays, { ...news, arrays }, count - first);

  const { cells, sourceCellIds } = cellsOfPieces(workspace, pieces, seeds.cells);
  const wholes = input.wholeCellIds;
  return {
    points,
    cells,
    pointData,
    cellData: gatherAttributes(workspace, input.cellData, sourceCellIds),
    fieldData: input.fieldData,
    name: input.name,
    sourceCellIds,
    wholeCellIds: wholes ? gather(workspace, wholes, 1, sourceCellIds) : sourceCellIds,
    trusted: true,
  };
}

const copyPositions = defineKernel(
  'copyPositions',
  (args: { values: Float64Array; stride: number; points: FloatArray }, start, end) => {
    const { values, stride, points } = args;
    for (let id = start; id < end; id++) {
      for (let k = 0; k < 3; k++) points[3 * id + k] = values[stride * id + k];
    }
  },
);

interface NewPoints {
  subject: SeededMesh['subject'];
  origins: Int32Array;
}

const shares = new Float64Array(4);

function readShares(address: number): void {
  shares[0] = shares[1] = shares[2] = shares[3] = 0;
  addShares(address, 1, shares);
}

/** Gives each new point an edge that starts and ends at the nearest corner of its seed. */
const findNearest = defineKernel(
  'findNearestCorners',
  (args: NewPoints & { kept: Int32Array; edges: Int32Array }, start, end) => {
    const { origins, kept, edges } = args;
    const { pieces } = args.subject.seeds;
    for (let i = start; i < end; i++) {
      readShares(origins[2 * i + 1]);
      let nearest = 0;
      for (let k = 1; k < 4; k++) if (shares[k] > shares[nearest]) nearest = k;
      edges[2 * i] = edges[2 * i + 1] = kept[pieces[ROW * origins[2 * i] + POINTS + nearest]];
    }
  },
);

interface ArrayPair<T = TypedArray> {
  from: T;
  /** The tuples of the new points. */
  to: T;
  components: number;
}

const evaluateArrays = defineKernel(
  'evaluateArrays',
  ({ subject, origins, arrays }: NewPoints & { arrays: ArrayPair[] }, start, end) => {
    const { cells, places } = subject.seeds;
    const evaluator = new MeshEvaluator(subject.source);
    const floats = arrays.filter((pair): pair is ArrayPair<FloatArray> => isFloatArray(pair.from));
    const integers = arrays.filter((pair) => !isFloatArray(pair.from));
    const limits = integers.map((pair) => limitsOf(numericTypeOf(pair.from)));
    const p = new Float64Array(3);
    for (let point = start; point < end; point++) {
      const seed = origins[2 * point];
      readShares(origins[2 * point + 1]);
      toParametric(places[seed], shares, p);
      const weights = evaluator.weigh(cells[seed], p);
      const { ids, size } = evaluator.buffer;
      for (let i = 0; i < floats.length; i++) weighFloats(floats[i], point, ids, weights, size);
      for (let i = 0; i < integers.length; i++) {
        weighIntegers(integers[i], point, ids, weights, size, limits[i]);
      }
    }
  },
);

/** A point without weight is skipped, so that a NaN stays off the edges that do not have it. */
function weighFloats(
  { from, to, components }: ArrayPair<FloatArray>,
  point: number,
  ids: Int32Array,
  weights: Float64Array,
  size: number,
): void {
  for (let k = 0; k < components; k++) {
    let sum = 0;
    for (let i = 0; i < size; i++) {
      if (weights[i] !== 0) sum += weights[i] * from[components * ids[i] + k];
    }
    to[components * point + k] = sum;
  }
}

/** Steps from the first point's value, so that 64-bit ids keep their digits, and never wraps round. */
function weighIntegers(
  { from, to, components }: ArrayPair,
  point: number,
  ids: Int32Array,
  weights: Float64Array,
  size: number,
  [least, most]: readonly [number, number],
): void {
  for (let k = 0; k < components; k++) {
    const base = from[components * ids[0] + k];
    let step = 0;
    for (let i = 1; i < size; i++) {
      step += weights[i] * Number((from[components * ids[i] + k] as bigint) - (base as bigint));
    }
    step = Math.round(Math.min(Math.max(step, least - Number(base)), most - Number(base)));
    to[components * point + k] = typeof base === 'bigint' ? base + BigInt(step) : base + step;
  }
}
