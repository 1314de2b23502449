import { diagonalOfBounds } from '../../data/bounds.ts';
import type { DataArray } from '../../data/data-array.ts';
import type { Dataset } from '../../data/dataset.ts';
import { UnstructuredGrid } from '../../data/meshes.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { POSITIVE, wholeNumber } from '../../options.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { hasCurvedCells } from '../../tessellation/mesh-evaluator.ts';
import { DEEPEST_LEVEL } from '../../tessellation/pieces.ts';
import { checkComplete, MOST_PIECES, refine } from '../../tessellation/refine.ts';
import { passThrough } from '../arrays/same-cells.ts';
import { findScalars } from '../cut/scalar-options.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { sampleRefined } from './sample-refined.ts';
import { seedMesh } from './seed-mesh.ts';

export interface TessellateOptions {
  /** The chord error, in world units. Default: a thousandth of the diagonal of the bounds. */
  tolerance?: number;
  /** How often an edge of a cell may be halved, from 0 to 9. Default: 5. */
  maxLevel?: number;
  /** A point array to follow too. Default: none, or with `fieldTolerance` the active scalars. */
  array?: string;
  /** The error allowed in `array`, as a distance between tuples. Default: a hundredth of its range. */
  fieldTolerance?: number;
}

type Resolved = TessellateOptions & { tolerance: number; maxLevel: number };

export function isCurved(dataset: Dataset): dataset is UnstructuredGrid {
  return dataset.kind === 'unstructured' && hasCurvedCells(dataset.cells);
}

/** A part of the widest range among an array's components. A constant array needs no tolerance. */
export function partOfRange(array: DataArray, part: number): number {
  if (array.type === 'string') {
    throw new CellwrightError(
      'bad-option',
      `The array ${quote(array.name)} holds text, not numbers`,
    );
  }
  let widest = 0;
  for (let component = 0; component < array.components; component++) {
    const [min, max] = array.range(component);
    if (max - min > widest && max - min < Infinity) widest = max - min;
  }
  return part * widest || Number.MAX_VALUE;
}

function resolve(input: Dataset, options: TessellateOptions): Resolved {
  const { maxLevel = 5 } = options;
  const diagonal = diagonalOfBounds(input.bounds);
  const tolerance =
    options.tolerance ?? (diagonal > 0 && diagonal < Infinity ? diagonal : 1) / 1000;
  if ((options.array ?? options.fieldTolerance) === undefined) return { tolerance, maxLevel };
  const array = findScalars(input, options.array);
  const usual = partOfRange(array, 0.01);
  return {
    tolerance,
    maxLevel,
    array: array.name,
    fieldTolerance: options.fieldTolerance ?? usual,
  };
}

function run(workspace: Workspace, input: Dataset, options: TessellateOptions): Dataset {
  const { tolerance, maxLevel, array, fieldTolerance = Infinity } = resolve(input, options);
  if (!isCurved(input)) return passThrough(input);
  const watched =
    array === undefined ? [] : [{ array: findScalars(input, array), unit: fieldTolerance }];
  const seeded = seedMesh(workspace, input, watched);
  const accuracy = {
    tolerance,
    scales: undefined,
    fieldTolerance: 1,
    firstField: 0,
    fieldEnd: seeded.subject.source.fieldCount,
    fieldReach: 0,
  };
  const goal = { accuracy, maxLevel, budget: MOST_PIECES };
  const refined = refine(workspace, seeded.subject, seeded.corners, goal);
  checkComplete(refined);
  return new UnstructuredGrid(sampleRefined(workspace, input, seeded, refined));
}

export const tessellateFilter: FilterDefinition<TessellateOptions> = {
  name: 'tessellate',
  summary: 'Linear cells that follow curved ones to a tolerance',
  options: {
    tolerance: {
      kind: 'number',
      only: POSITIVE,
      summary: 'The chord error, in world units. Default: a thousandth of the diagonal',
    },
    maxLevel: {
      kind: 'number',
      only: wholeNumber(0, DEEPEST_LEVEL),
      summary: 'How often an edge may be halved. Default: 5',
    },
    array: { kind: 'pointArray', summary: 'A point array to follow too. Default: none' },
    fieldTolerance: {
      kind: 'number',
      only: POSITIVE,
      summary: 'The error allowed in the array. Default: a hundredth of its range',
    },
  },
  // A curved edge may bulge past all of its nodes.
  movesPoints: true,
  resolve,
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/**
 * Cuts quadratic and Lagrange cells into lines, triangles and tetrahedra that share their points,
 * and evaluates every point array there with the cells' own shape functions. Linear cells among
 * them are cut to fit. A dataset without curved cells keeps the cells that it has.
 */
export const tessellate: FilterFunction<TessellateOptions, Dataset> =
  filterFunction(tessellateFilter);
