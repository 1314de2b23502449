/** Linear cells in place of curved ones, for the filters that follow the true shape and fields. */
import { bytesOf, isFloatArray, isTypedArray, type TypedArray } from '../data/array-types.ts';
import { Attributes, ROLES } from '../data/attributes.ts';
import { type Bounds, diagonalOfBounds } from '../data/bounds.ts';
import { DEGREES_ARRAY, WEIGHTS_ARRAY } from '../data/cell-source.ts';
import type { DataArray, Range } from '../data/data-array.ts';
import type { Dataset } from '../data/dataset.ts';
import { type MeshInit, UnstructuredGrid } from '../data/meshes.ts';
import { POSITIVE, wholeNumber } from '../options.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { DEEPEST_LEVEL, ROW, SEED } from '../tessellation/pieces.ts';
import { checkComplete, MOST_PIECES, refine } from '../tessellation/refine.ts';
import { type RefinedMesh, sampleRefined } from './curved/sample-refined.ts';
import { seedMesh } from './curved/seed-mesh.ts';
import { isCurved } from './curved/tessellate.ts';
import type { CellColumns } from './output/cell-columns.ts';
import { gather } from './output/gather.ts';
import { scramble } from './skin/boundary-points.ts';

export interface CurveOptions {
  /**
   * How near curved cells are followed, in world units. Point arrays are followed in proportion, to
   * 1% of their ranges by default. Default: a thousandth of the diagonal of the bounds.
   */
  tolerance?: number;
  /** How often an edge of a curved cell may be halved, from 0 to 9. Default: 5. */
  maxLevel?: number;
}

export const CURVE_OPTIONS = {
  tolerance: {
    kind: 'number',
    only: POSITIVE,
    summary: 'How near curved cells are followed. Default: a thousandth of the diagonal',
  },
  maxLevel: {
    kind: 'number',
    only: wholeNumber(0, DEEPEST_LEVEL),
    summary: 'How often the edge of a curved cell may be halved. Default: 5',
  },
} as const;

/** Those of the options that were given. Their defaults would cost linear meshes a survey. */
export function givenCurveOptions({ tolerance, maxLevel }: CurveOptions): CurveOptions {
  return { ...(tolerance && { tolerance }), ...(maxLevel !== undefined && { maxLevel }) };
}

interface CurveAccuracy extends Required<CurveOptions> {
  /** The error allowed in a field whose components have these ranges: a part of the widest. */
  fieldTolerance(ranges: readonly Range[], part?: number): number;
}

/** An error in a field, as a part of its range, shows less than the same part of the bounds does. */
const FIELD_SLACK = 10;
/** A range this narrow, relative to its values, is the rounding of a constant. */
const NOISE = 1e-6;

export function accuracyOf(bounds: Bounds, options: CurveOptions): CurveAccuracy {
  const diagonal = diagonalOfBounds(bounds);
  const size = diagonal > 0 && diagonal < Infinity ? diagonal : 1;
  const { tolerance = size / 1000, maxLevel = 5 } = options;
  const fieldTolerance = (
    ranges: readonly Range[],
    part = (FIELD_SLACK * tolerance) / size,
  ): number => {
    const finite = ranges.filter((range) => range.every(Number.isFinite));
    const width = Math.max(0, ...finite.map(([min, max]) => max - min));
    const noise = NOISE * Math.max(0, ...finite.flat().map(Math.abs));
    return Math.max(part * width, noise) || 1;
  };
  return { tolerance, maxLevel, fieldTolerance };
}

/** The point arrays of floats and the named one, each with the error that it is allowed. */
function watchedFields(
  input: Dataset,
  { fieldTolerance }: CurveAccuracy,
  named: string | undefined,
): { array: DataArray; unit: number }[] {
  const arrays = [...input.pointData].filter(
    ({ name, values }) =>
      name !== WEIGHTS_ARRAY && isTypedArray(values) && (isFloatArray(values) || name === named),
  );
  return arrays.map((array) => {
    const ranges = Array.from({ length: array.components }, (_, k) => array.range(k));
    return { array, unit: fieldTolerance(ranges) };
  });
}

/** With no tolerance given, refinement stops short of this many pieces, or so many for each cell. */
const USUAL_BUDGET = 1_000_000;
const PIECES_A_CELL = 24;

type Followed = CurveOptions & { array?: string };

/** @param skin Faces or edges to stand for the cells. `itemIds` names the one that each piece is from. */
export function refineCurved(
  workspace: Workspace,
  input: UnstructuredGrid,
  options: Followed,
  skin?: CellColumns,
): RefinedMesh & { cellData: Attributes; itemIds: Int32Array } {
  const asked = accuracyOf(input.bounds, options);
  const { tolerance, maxLevel } = asked;
  const watched = watchedFields(input, asked, options.array);
  const seeded = seedMesh(workspace, input, watched, skin);
  const fields = { fieldTolerance: 1, firstField: 0, fieldEnd: seeded.subject.source.fieldCount };
  const accuracy = { tolerance, scales: undefined, ...fields, fieldReach: 0 };
  const isStrict = options.tolerance !== undefined;
  const usual = Math.max(USUAL_BUDGET, PIECES_A_CELL * input.cellCount);
  const budget = isStrict ? MOST_PIECES : Math.min(usual, MOST_PIECES);
  const refined = refine(workspace, seeded.subject, seeded.corners, { accuracy, maxLevel, budget });
  if (isStrict) checkComplete(refined);
  const mesh = sampleRefined(workspace, input, seeded, refined);
  const cellData = new Attributes('cell', mesh.sourceCellIds.length, mesh.cellData);
  cellData.delete(DEGREES_ARRAY);
  mesh.pointData.delete(WEIGHTS_ARRAY);
  const { items } = seeded.subject.seeds;
  const itemIds = workspace.scratch(Int32Array, skin ? mesh.sourceCellIds.length : 0);
  for (let i = 0; i < itemIds.length; i++) itemIds[i] = items[refined.pieces[ROW * i + SEED]];
  return { ...mesh, cellData, itemIds };
}

function hashOf(values: TypedArray): number {
  const { buffer, byteOffset, byteLength, BYTES_PER_ELEMENT } = values;
  const words =
    BYTES_PER_ELEMENT < 4 ? bytesOf(values) : new Int32Array(buffer, byteOffset, byteLength / 4);
  let hash = 0;
  for (let i = 0; i < words.length; i++) hash = scramble(hash ^ words[i]);
  return hash;
}

/** Arrays can be changed in place without a sign, so only their contents can vouch for them. */
function fingerprintOf({ points, cells, pointData, cellData }: UnstructuredGrid): unknown[] {
  const attributes = [pointData, cellData].map((data) => [
    [...data].map(({ name, type, components, values }) => [
      name,
      type,
      components,
      isTypedArray(values) ? hashOf(values) : values,
    ]),
    ROLES.map((role) => data.getRole(role)?.name),
  ]);
  return [[points, cells.types, cells.offsets, cells.connectivity].map(hashOf), attributes];
}

const kept = new WeakMap<Dataset, { key: string; mesh: RefinedMesh }>();

/**
 * The input, or linear cells whose `sourceCellIds` name its curved ones. These are kept for as long
 * as the input is, so that dragging a cut does not make them again.
 */
export function straighten(workspace: Workspace, input: Dataset, options: Followed): Dataset {
  if (!isCurved(input)) return input;
  const named = input.pointData.get(options.array ?? '');
  const integers = named?.type.startsWith('float') === false ? named.name : undefined;
  const key = JSON.stringify([givenCurveOptions(options), integers, fingerprintOf(input)]);
  let known = kept.get(input);
  if (known?.key !== key) {
    known = { key, mesh: withScratch(workspace, (inner) => refineCurved(inner, input, options)) };
    kept.set(input, known);
  }
  return new UnstructuredGrid({ ...known.mesh, fieldData: input.fieldData, name: input.name });
}

/** Makes the `sourceCellIds` of a mesh that was made from `straight` name the input's cells. */
export function traceToInput(
  workspace: Workspace,
  input: Dataset,
  straight: Dataset,
  mesh: MeshInit,
): MeshInit {
  const { sourceCellIds } = mesh;
  if (straight === input || !straight.sourceCellIds || !sourceCellIds) return mesh;
  return { ...mesh, sourceCellIds: gather(workspace, straight.sourceCellIds, 1, sourceCellIds) };
}
