import { CellType, type CellTypeName, cellTypeInfo } from '../../data/cell-type.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { wholeNumber } from '../../options.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { copyMarkedCells } from './copy-listed-cells.ts';

/** With both `ids` and `types`, a cell must match both. */
export interface ExtractCellsOptions {
  /** In any order. Default: all. */
  ids?: number | ArrayLike<number>;
  /** Names such as `'Tetra'`, or VTK's numbers. Default: all. */
  types?: CellTypeName | number | readonly (CellTypeName | number)[];
  /** Whether to keep the other cells. Default: false. */
  invert?: boolean;
}

function toCellType(given: string | number): number {
  if (typeof given === 'number' && cellTypeInfo(given)) return given;
  const name = String(given).toLowerCase();
  const found = Object.entries(CellType).find(([other]) => other.toLowerCase() === name);
  if (found) return found[1];
  throw new CellwrightError(
    'bad-option',
    `${quote(String(given))} is not a cell type; give VTK's number, or a name such as Triangle, Tetra or Hexahedron`,
  );
}

function markIds(input: Dataset, ids: ArrayLike<number>, marks: Uint8Array): void {
  // A dataset without cells only stands for the real one, to show what the output will hold.
  for (let i = 0; i < ids.length && marks.length > 0; i++) {
    if (ids[i] >= marks.length) {
      throw new CellwrightError(
        'bad-option',
        `There is no cell ${ids[i]}; ${input.name ?? 'the dataset'} has ${marks.length}`,
      );
    }
    marks[ids[i]] = 1;
  }
}

function run(
  workspace: Workspace,
  input: Dataset,
  { ids, types, invert = false }: ExtractCellsOptions,
): PolyData | UnstructuredGrid {
  const marks = workspace.scratch(Uint8Array, input.cellCount).fill(Number(ids === undefined));
  if (ids !== undefined) markIds(input, typeof ids === 'number' ? [ids] : ids, marks);
  const wanted = new Uint8Array(256).fill(Number(types === undefined));
  for (const type of [types ?? []].flat()) wanted[toCellType(type)] = 1;
  for (let cell = 0; cell < marks.length; cell++) {
    const type = input.cellType(cell);
    marks[cell] = type === CellType.Empty ? 0 : (marks[cell] & wanted[type]) ^ Number(invert);
  }
  return copyMarkedCells(workspace, input, marks);
}

const ID = wholeNumber(0);

export const extractCellsFilter: FilterDefinition<
  ExtractCellsOptions,
  PolyData | UnstructuredGrid
> = {
  name: 'extractCells',
  summary: 'The cells with the given ids or types',
  options: {
    ids: {
      kind: 'numbers',
      only: {
        expected: 'a whole number from 0, or a list of them',
        accepts: (value) => [value].flat().every(ID.accepts),
      },
      summary: 'The ids of the cells. Default: all',
    },
    types: { kind: 'names', summary: 'Cell types by name or number, such as Tetra. Default: all' },
    invert: { kind: 'boolean', summary: 'Keep the other cells. Default: false' },
  },
  needsWhole: true,
  resolve: (_, options) => ({ ...options, invert: options.invert ?? false }),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** The cells with the given ids or types, each once, in the order of the input. */
export const extractCells: FilterFunction<ExtractCellsOptions, PolyData | UnstructuredGrid> =
  filterFunction(extractCellsFilter);
