import { CellwrightError } from '../errors.ts';
import { CellType, cellTypeInfo } from './cell-type.ts';
import {
  type Cells,
  type CellsInit,
  checkCellSize,
  checkCells,
  type PolyhedronFaces,
  toCells,
} from './cells.ts';
import { Column } from './column.ts';
import { checkIndex, MOST_IDS } from './ids.ts';

/** Lists of ids, one after another. */
class Lists {
  readonly offsets = new Column(new Int32Array(1));
  readonly ids = new Column(new Int32Array(0));

  append(ids: ArrayLike<number>): void {
    for (let i = 0; i < ids.length; i++) this.ids.push(ids[i]);
    this.offsets.push(this.ids.length);
  }

  at(index: number): Int32Array {
    const offsets = this.offsets.storage;
    return this.ids.storage.subarray(offsets[index], offsets[index + 1]);
  }
}

/**
 * A list of cells that grows. Pass it as the `cells` of a dataset, which then shares its memory.
 * Later changes to the list never reach that dataset.
 */
export class CellArray implements Cells, Iterable<Int32Array> {
  readonly #types = new Column(new Uint8Array(0));
  readonly #points = new Lists();
  readonly #faces = new Lists();
  /** Where each cell's faces start. Empty until there is a polyhedron. */
  readonly #firstFaces = new Column(new Int32Array(0));
  /** Whether the columns have been handed out, and so must be copied before they are altered. */
  #lent = false;

  /** @param cells Cells to start with, which are copied. Default: none. */
  constructor(cells?: CellsInit) {
    if (cells) this.appendAll(cells);
  }

  /** Reads the layout `n, id, id, ..., n, id, ...`, with a type for each cell or one for all. */
  static fromCounted(types: ArrayLike<number> | number, counted: ArrayLike<number>): CellArray {
    const lists = new Lists();
    for (let at = 0; at < counted.length; ) {
      const size = Number(counted[at++]);
      if (!Number.isInteger(size) || size < 0 || at + size > counted.length) {
        const cell = lists.offsets.length - 1;
        refuse(`Cell ${cell} claims ${size} points, and the list has ${counted.length - at} left`);
      }
      const ids = Array.from({ length: size }, () => Number(counted[at++]));
      checkIds(lists.offsets.length - 1, ids);
      lists.append(ids);
    }
    return new CellArray({ types, offsets: lists.offsets.values, connectivity: lists.ids.values });
  }

  get cellCount(): number {
    return this.#types.length;
  }

  get types(): Uint8Array {
    this.#lent = true;
    return this.#types.values;
  }

  get offsets(): Int32Array {
    this.#lent = true;
    return this.#points.offsets.values;
  }

  get connectivity(): Int32Array {
    this.#lent = true;
    return this.#points.ids.values;
  }

  get faces(): PolyhedronFaces | undefined {
    if (this.#firstFaces.length === 0) return undefined;
    this.#lent = true;
    const { offsets, ids } = this.#faces;
    const cellOffsets = this.#firstFaces.values;
    return { cellOffsets, offsets: offsets.values, connectivity: ids.values };
  }

  /** The most points that any cell has. */
  get maxCellSize(): number {
    const offsets = this.#points.offsets.storage;
    let most = 0;
    for (let c = 0; c < this.cellCount; c++) most = Math.max(most, offsets[c + 1] - offsets[c]);
    return most;
  }

  /** Bytes held, with the spare room. */
  get memorySize(): number {
    return this.#columns.reduce((sum, { storage }) => sum + storage.byteLength, 0);
  }

  cellType(cell: number): CellType {
    checkIndex('cell', cell, this.cellCount);
    return this.#types.storage[cell] as CellType;
  }

  /** A view of one cell's point ids, to read before the list next changes. */
  cellPointIds(cell: number): Int32Array {
    checkIndex('cell', cell, this.cellCount);
    return this.#points.at(cell);
  }

  /** Each cell's point ids in turn. */
  *[Symbol.iterator](): Iterator<Int32Array> {
    for (let cell = 0; cell < this.cellCount; cell++) yield this.#points.at(cell);
  }

  /** Adds a cell and returns its id. Without `pointIds`, `appendPoint` gives them one by one. */
  append(type: CellType, pointIds?: ArrayLike<number>): number {
    checkCell(this.cellCount, type, pointIds);
    return this.#push(type, pointIds ?? []);
  }

  /** Adds a point to the last cell. */
  appendPoint(pointId: number): void {
    const cell = this.cellCount - 1;
    if (cell < 0) refuse('appendPoint needs a cell to add to; call append first');
    checkId(cell, pointId);
    this.#own();
    this.#points.ids.push(pointId);
    this.#points.offsets.storage[cell + 1]++;
  }

  /** Adds a polyhedron from the point ids of its faces, and returns its id. */
  appendPolyhedron(faces: readonly ArrayLike<number>[]): number {
    for (const face of faces) checkIds(this.cellCount, face);
    this.#appendFaces(faces);
    return this.#push(CellType.Polyhedron, [...new Set(faces.flatMap((face) => Array.from(face)))]);
  }

  /** Adds copies of other cells, with `pointOffset` added to each point id. Default: 0. */
  appendAll(init: CellsInit, pointOffset = 0): void {
    const cells = toCells(init);
    checkCells(cells, MOST_IDS);
    const { types, offsets, connectivity, faces } = cells;
    const shifted = (ids: Int32Array, ends: Int32Array, index: number): number[] =>
      Array.from(ids.subarray(ends[index], ends[index + 1]), (id) => id + pointOffset);
    for (let cell = 0; cell < types.length; cell++) {
      const ids = shifted(connectivity, offsets, cell);
      checkIds(this.cellCount, ids);
      if (faces && types[cell] === CellType.Polyhedron) {
        const first = faces.cellOffsets[cell];
        const length = faces.cellOffsets[cell + 1] - first;
        this.#appendFaces(
          Array.from({ length }, (_, k) => shifted(faces.connectivity, faces.offsets, first + k)),
        );
      }
      this.#push(types[cell], ids);
    }
  }

  /** Gives a cell as many other points. Default `type`: the one that it has. */
  replace(cell: number, pointIds: ArrayLike<number>, type: CellType = this.cellType(cell)): void {
    const { length } = this.cellPointIds(cell);
    if (pointIds.length !== length) {
      refuse(`Cell ${cell} has ${length} points, which cannot be replaced by ${pointIds.length}`);
    }
    checkCell(cell, type, pointIds);
    this.#own();
    this.#points.at(cell).set(pointIds);
    this.#types.storage[cell] = type;
  }

  /** Marks a cell as empty, so that filters skip it. The other cells keep their ids. */
  delete(cell: number): void {
    this.replace(cell, this.cellPointIds(cell), CellType.Empty);
  }

  /** Reverses the order of a cell's points, or of the points in each face of a polyhedron. */
  reverse(cell: number): void {
    this.#own();
    if (this.cellType(cell) !== CellType.Polyhedron) this.#points.at(cell).reverse();
    else {
      const first = this.#firstFaces.storage;
      for (let face = first[cell]; face < first[cell + 1]; face++) this.#faces.at(face).reverse();
    }
  }

  /** Makes room for this many cells and point ids in all. */
  reserve(cellCount: number, idCount: number): void {
    this.#types.reserve(cellCount);
    this.#points.offsets.reserve(cellCount + 1);
    this.#points.ids.reserve(idCount);
  }

  /** Gives up the spare room. */
  squeeze(): void {
    for (const column of this.#columns) {
      if (column.length < column.storage.length) column.move(column.length);
    }
  }

  /** Removes every cell, and keeps the room. */
  reset(): void {
    for (const column of this.#columns) column.length = 0;
    this.#own();
    this.#points.offsets.push(0);
    this.#faces.offsets.push(0);
  }

  copy(): CellArray {
    const copy = new CellArray();
    const originals = this.#columns;
    for (const [index, column] of copy.#columns.entries()) {
      column.storage = originals[index].values.slice();
      column.length = column.storage.length;
    }
    return copy;
  }

  /** The point ids in the layout `n, id, id, ..., n, id, ...`. */
  toCounted(): Int32Array {
    const counted = new Int32Array(this.cellCount + this.#points.ids.length);
    let at = 0;
    for (const ids of this) {
      counted[at] = ids.length;
      counted.set(ids, at + 1);
      at += ids.length + 1;
    }
    return counted;
  }

  get #columns(): Column<Uint8Array | Int32Array>[] {
    const [points, faces] = [this.#points, this.#faces];
    return [this.#types, points.offsets, points.ids, this.#firstFaces, faces.offsets, faces.ids];
  }

  #own(): void {
    if (this.#lent) for (const column of this.#columns) column.move(column.storage.length);
    this.#lent = false;
  }

  #appendFaces(faces: readonly ArrayLike<number>[]): void {
    while (this.#firstFaces.length <= this.cellCount) this.#firstFaces.push(0);
    for (const face of faces) this.#faces.append(face);
  }

  #push(type: number, pointIds: ArrayLike<number>): number {
    this.#points.append(pointIds);
    this.#types.push(type);
    if (this.#firstFaces.length > 0) this.#firstFaces.push(this.#faces.offsets.length - 1);
    return this.cellCount - 1;
  }
}

function refuse(message: string): never {
  throw new CellwrightError('bad-data', message);
}

function checkCell(cell: number, type: number, ids: ArrayLike<number> | undefined): void {
  if (type === CellType.Polyhedron) refuse(`Cell ${cell} needs its faces; use appendPolyhedron`);
  if (ids || !cellTypeInfo(type)) checkCellSize(cell, type, ids?.length ?? 0);
  if (ids) checkIds(cell, ids);
}

function checkIds(cell: number, ids: ArrayLike<number>): void {
  for (let i = 0; i < ids.length; i++) checkId(cell, ids[i]);
}

function checkId(cell: number, id: number): void {
  if ((id & MOST_IDS) !== id) refuse(`Cell ${cell} refers to point ${id}, which is not an id`);
}
