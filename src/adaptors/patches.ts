/** Linear cells for a solver's cells, or for faces of them. */
import { cornerWeights } from '../cells/curved/sides.ts';
import { CellType } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { DataArrayInit } from '../data/data-array.ts';
import { UnstructuredGrid } from '../data/meshes.ts';
import {
  type EvaluatedCells,
  type SourceLimits,
  type TessellatedSource,
  tessellateSource,
} from '../tessellation/tessellate-source.ts';
import { cornerOf, shapeOf } from './sample-mesh.ts';
import { isOnPoints, type SolverAttribute, type SolverMesh } from './solver-mesh.ts';
import { cellAt, partsOf } from './topology.ts';

/** A cell, or one face of it. */
export interface Patch {
  readonly cell: number;
  readonly face?: number;
}

export interface Refinement extends Omit<SourceLimits, 'field'> {
  /** The error allowed in each point attribute, in order. */
  readonly fieldTolerances: readonly number[];
}

/** From the parametric coordinates of a face to those of its cell. */
function liftFromFace(type: number, face: number): (p: Float64Array, out: Float64Array) => void {
  const loop = partsOf(type, 2)[face];
  const corners = loop.map((corner) => cornerOf(type, corner));
  const shape = loop.length === 3 ? CellType.Triangle : CellType.Quad;
  const isPyramid = shapeOf(type) === CellType.Pyramid;
  return (p, out) => {
    const weights = cornerWeights(shape, [p[0], p[1], 0]);
    for (let k = 0; k < 3; k++) out[k] = weights.reduce((sum, w, i) => sum + w * corners[i][k], 0);
    // A pyramid's apex is the whole top of its domain.
    for (let k = 0; k < 2 && isPyramid && out[2] < 1; k++) out[k] /= 1 - out[2];
  };
}

function cornersOfPatches(corners: Cells, patches: readonly Patch[]): Cells {
  const types = new Uint8Array(patches.length);
  const offsets = new Int32Array(patches.length + 1);
  const connectivity = patches.flatMap(({ cell, face }, i) => {
    const { type, pointIds } = cellAt(corners, cell);
    const loop = face === undefined ? undefined : partsOf(type, 2)[face];
    types[i] = loop ? (loop.length === 3 ? CellType.Triangle : CellType.Quad) : type;
    offsets[i + 1] = offsets[i] + (loop ?? pointIds).length;
    return loop?.map((corner) => pointIds[corner]) ?? pointIds;
  });
  return { types, offsets, connectivity: Int32Array.from(connectivity) };
}

/** An attribute as an array, each of whose tuples is written by a callback, or else is `blank`. */
export function tabulate(
  { name, components = 1 }: SolverAttribute,
  count: number,
  write: (index: number, tuple: Float64Array) => void,
  blank = 0,
): DataArrayInit {
  const values = new Float64Array(components * count);
  const tuple = new Float64Array(components);
  for (let i = 0; i < count; i++) {
    write(i, tuple.fill(blank));
    values.set(tuple, components * i);
  }
  return { name, components, values };
}

export function tessellatePatches(
  mesh: SolverMesh,
  corners: Cells,
  patches: readonly Patch[],
  { tolerance, maxLevel, fieldTolerances }: Refinement,
): UnstructuredGrid {
  const { tessellator = tessellateSource } = mesh;
  const { cells, toGrid } = evaluatePatches(mesh, corners, patches, fieldTolerances);
  const field = { offset: 0, components: cells.fieldCount, tolerance: 1 };
  return toGrid(tessellator(cells, { tolerance, maxLevel, field }));
}

/** Patches as cells to tessellate, and the way from their pieces to a dataset. */
export function evaluatePatches(
  mesh: SolverMesh,
  corners: Cells,
  patches: readonly Patch[],
  fieldTolerances: readonly number[],
): { cells: EvaluatedCells; toGrid(made: TessellatedSource): UnstructuredGrid } {
  const fields = mesh.attributes?.filter(isOnPoints) ?? [];
  const tuples = fields.map(({ components = 1 }) => new Float64Array(components));
  // Each field counts in units of its tolerance. A power of two changes none of its digits.
  const units = fieldTolerances.map((allowed) => 2 ** Math.floor(Math.log2(allowed)));
  const fieldCount = tuples.reduce((sum, { length }) => sum + length, 0);
  const lifts = patches.map(({ cell, face }) =>
    face === undefined ? undefined : liftFromFace(corners.types[cell], face),
  );
  const [p, x] = [new Float64Array(3), new Float64Array(3)];
  const evaluate = (patch: number, given: Float64Array, out: Float64Array): void => {
    const { cell } = patches[patch];
    p.set(given);
    lifts[patch]?.(given, p);
    mesh.position(cell, p, x);
    out.set(x);
    for (let i = 0, at = 3; i < fields.length; i++) {
      fields[i].evaluate(cell, p, tuples[i]);
      for (let k = 0; k < tuples[i].length; k++) out[at++] = tuples[i][k] / units[i];
    }
  };
  return {
    cells: { corners: cornersOfPatches(corners, patches), fieldCount, evaluate },
    toGrid: (made) => gridOf(mesh, patches, units, made),
  };
}

/** Boundary attributes become cell arrays if any patch is a face, and are NaN on whole cells. */
function gridOf(
  { attributes = [], name }: SolverMesh,
  patches: readonly Patch[],
  units: readonly number[],
  made: TessellatedSource,
): UnstructuredGrid {
  const fields = attributes.filter(isOnPoints);
  const fieldCount = fields.reduce((sum, { components = 1 }) => sum + components, 0);
  const patchIds = Int32Array.from(made.sourceCellIds);
  const grid = new UnstructuredGrid({
    name,
    points: made.points,
    cells: made.cells,
    sourceCellIds: patchIds.map((patch) => patches[patch].cell),
    wholeCellIds: patchIds,
  });
  let first = 0;
  for (const [i, field] of fields.entries()) {
    const array = tabulate(field, grid.pointCount, (id, tuple) => {
      for (let k = 0; k < tuple.length; k++) {
        tuple[k] = made.fields[fieldCount * id + first + k] * units[i];
      }
    });
    grid.pointData.add(array, field.role);
    first += field.components ?? 1;
  }
  const hasFaces = patches.some(({ face }) => face !== undefined);
  for (const attribute of attributes) {
    if (isOnPoints(attribute) || (attribute.centering === 'boundary' && !hasFaces)) continue;
    const write = (id: number, tuple: Float64Array): void => {
      const { cell, face } = patches[patchIds[id]];
      if (attribute.centering === 'cell') attribute.evaluate(cell, tuple);
      else if (face !== undefined) attribute.evaluate(cell, face, tuple);
    };
    grid.cellData.add(tabulate(attribute, grid.cellCount, write, NaN), attribute.role);
  }
  return grid;
}
