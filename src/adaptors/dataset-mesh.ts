import { ROLES } from '../data/attributes.ts';
import { CellCursor } from '../data/cell-source.ts';
import { CellType } from '../data/cell-type.ts';
import type { DataArray } from '../data/data-array.ts';
import { type Dataset, isDataset, pointSourceOf } from '../data/dataset.ts';
import { GHOST_ARRAY, ghostsOf, UNOWNED_CELL } from '../data/ghosts.ts';
import { CellwrightError } from '../errors.ts';
import { presentCells } from '../filters/output/present-cells.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import { MeshEvaluator } from '../tessellation/mesh-evaluator.ts';
import type { SolverAttribute, SolverMesh } from './solver-mesh.ts';

const UNZIGZAGGED: Readonly<Record<number, number>> = {
  [CellType.Pixel]: CellType.Quad,
  [CellType.Voxel]: CellType.Hexahedron,
};

/** A dataset as a solver's mesh, with its numeric arrays. Blanked and ghost cells are empty. */
export function datasetMesh(dataset: Dataset): SolverMesh {
  if (!isDataset(dataset)) {
    throw new CellwrightError(
      'bad-option',
      'An adaptor takes one dataset; of a tree, choose a block',
    );
  }
  const cells = presentCells(inlineExecutor, dataset);
  const cursor = new CellCursor(cells);
  const ghosts = ghostsOf(dataset.cellData);
  const source = {
    cells,
    points: pointSourceOf(dataset),
    fields: new Float64Array(0),
    fieldCount: 0,
  };
  const evaluator = new MeshEvaluator(source);

  const attributeOf = (array: DataArray, side: 'pointData' | 'cellData'): SolverAttribute => {
    const { name, components } = array;
    const values = array.toNumbers();
    const role = ROLES.find((each) => dataset[side].getRole(each) === array);
    const described = { name, components, role };
    if (side === 'cellData') {
      const evaluate = (cell: number, out: Float64Array): void =>
        out.set(values.subarray(components * cell, components * (cell + 1)));
      return { ...described, centering: 'cell', evaluate };
    }
    return {
      ...described,
      evaluate(cell, p, out): void {
        const weights = evaluator.weigh(cell, p);
        const { ids, size } = evaluator.buffer;
        out.fill(0);
        for (let i = 0; i < size; i++) {
          for (let k = 0; k < components && weights[i] !== 0; k++) {
            out[k] += weights[i] * values[components * ids[i] + k];
          }
        }
      },
    };
  };

  return {
    name: dataset.name,
    pointCount: dataset.pointCount,
    cellCount: dataset.cellCount,
    point: (id) => dataset.point(id),
    cellType(cell): number {
      const { type } = cursor.moveTo(cell);
      return ghosts && ghosts[cell] & UNOWNED_CELL ? CellType.Empty : (UNZIGZAGGED[type] ?? type);
    },
    cellPointIds(cell): number[] {
      const { type, ids, start, size } = cursor.moveTo(cell);
      const swap = type in UNZIGZAGGED ? 1 : 0;
      return Array.from({ length: size }, (_, i) => ids[start + (i & 2 ? i ^ swap : i)]);
    },
    position: (cell, p, out) => evaluator.evaluate(cell, p, out),
    attributes: (['pointData', 'cellData'] as const).flatMap((side) =>
      [...dataset[side]]
        .filter(({ name, type }) => type !== 'string' && name !== GHOST_ARRAY)
        .map((array) => attributeOf(array, side)),
    ),
  };
}
