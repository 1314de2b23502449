import { STORAGE, type ValueType } from '../data/array-types.ts';
import type { Association } from '../data/attributes.ts';
import type { Bounds } from '../data/bounds.ts';
import type { DataObject } from '../data/data-object.ts';
import { createLattice, dimensionsOfExtent, type Extent } from '../data/lattice.ts';

export interface ArrayInformation {
  readonly name: string;
  readonly association: Association;
  readonly type: ValueType;
  readonly components: number;
}

/** What a file holds, as far as its headers tell. Of a time series, it describes one step. */
export interface FileInformation {
  /** The `kind` of what `read` gives. */
  readonly kind: DataObject['kind'];
  /** Of a grid: its whole extent. */
  readonly extent?: Extent;
  /** Known for images and rectilinear grids. */
  readonly bounds?: Bounds;
  /** Unknown where it would take opening every piece or block. */
  readonly pointCount?: number;
  readonly cellCount?: number;
  /** Of several pieces or blocks: the arrays of the first. */
  readonly arrays: readonly ArrayInformation[];
  /** The time of each step, rising. Empty unless the file is a time series. */
  readonly timeSteps: readonly number[];
  /** How many pieces or blocks there are to deal out with the options `piece` and `pieces`. */
  readonly pieceCount: number;
  /** Roughly the memory that all pieces with all their arrays take once read. */
  readonly estimatedBytes: number;
}

export interface Outline extends Pick<FileInformation, 'kind' | 'extent' | 'bounds' | 'arrays'> {
  readonly pointCount?: number;
  readonly cellCount?: number;
  /** The type of the points, if they are stored. */
  readonly pointType?: ValueType;
  /** The length of the connectivity. Default: a guess from the kind. */
  readonly idCount?: number;
}

const GUESSED_STRING_BYTES = 32;
const GUESSED_CELL_SIZE: Partial<Record<DataObject['kind'], number>> = {
  polygonal: 3,
  unstructured: 6,
};

/** The information on one piece without time steps. A grid's counts follow from its extent. */
export function informationOf({ pointType, idCount, ...outline }: Outline): FileInformation {
  const { kind, extent, arrays } = outline;
  const { pointCount = 0, cellCount = 0 } = extent
    ? createLattice(dimensionsOfExtent(extent), true)
    : outline;
  const tuples = { point: pointCount, cell: cellCount, field: 1 };
  let estimatedBytes = pointType ? 3 * pointCount * (pointType === 'float32' ? 4 : 8) : 0;
  const cellSize = GUESSED_CELL_SIZE[kind];
  if (cellSize) estimatedBytes += 5 * cellCount + 4 * (idCount ?? cellSize * cellCount);
  for (const { type, components, association } of arrays) {
    const size = type === 'string' ? GUESSED_STRING_BYTES : STORAGE[type].BYTES_PER_ELEMENT;
    estimatedBytes += size * components * tuples[association];
  }
  return { ...outline, pointCount, cellCount, timeSteps: [], pieceCount: 1, estimatedBytes };
}

/** The information on `count` blocks, of which only the first was looked at. */
export function informationOfBlocks(
  first: FileInformation | undefined,
  count: number,
): FileInformation {
  const estimatedBytes = count * (first?.estimatedBytes ?? 0);
  return {
    kind: 'multiblock',
    arrays: first?.arrays ?? [],
    timeSteps: [],
    pieceCount: count,
    estimatedBytes,
  };
}
