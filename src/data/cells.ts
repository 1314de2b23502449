import { CellwrightError } from '../errors.ts';
import { CellType, cellTypeInfo } from './cell-type.ts';

/**
 * Explicit cells as columns. Cell `c` has the type `types[c]`, and its point ids are
 * `connectivity[offsets[c]]` up to, but not including, `connectivity[offsets[c + 1]]`.
 */
export interface Cells {
  readonly types: Uint8Array;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
  /** Present if any cell is a polyhedron. */
  readonly faces?: PolyhedronFaces;
}

/**
 * Cell `c` owns the faces `cellOffsets[c]` up to `cellOffsets[c + 1]`, which is none unless it is
 * a polyhedron. `offsets` and `connectivity` list the point ids of each face, as for cells.
 */
export interface PolyhedronFaces {
  readonly cellOffsets: Int32Array;
  readonly offsets: Int32Array;
  readonly connectivity: Int32Array;
}

/** Cells for a new dataset. An `Int32Array` or `Uint32Array` of ids is used without a copy. */
export interface CellsInit {
  /** A type for each cell, or one for all. */
  types: ArrayLike<number> | number;
  /** One more entry than there are cells. May be left out if every type has a fixed size. */
  offsets?: ArrayLike<number>;
  connectivity: ArrayLike<number>;
  faces?: { [Column in keyof PolyhedronFaces]: ArrayLike<number> };
}

export function toCells(init: CellsInit): Cells {
  const connectivity = toIds(init.connectivity, 'connectivity');
  const given = init.offsets && toIds(init.offsets, 'offsets');
  const types = toTypes(init.types, given, connectivity.length);
  const offsets = given ?? offsetsOfFixedSizes(types);
  if (!given && offsets[types.length] !== connectivity.length) {
    const needed = `${types.length} cells of these types need ${offsets[types.length]}`;
    refuse(`connectivity has ${connectivity.length} point ids, but ${needed}`);
  }
  if (!init.faces) return { types, offsets, connectivity };
  const faces = {
    cellOffsets: toIds(init.faces.cellOffsets, 'faces.cellOffsets'),
    offsets: toIds(init.faces.offsets, 'faces.offsets'),
    connectivity: toIds(init.faces.connectivity, 'faces.connectivity'),
  };
  return { types, offsets, connectivity, faces };
}

/** Refuses cells that a filter could not walk safely, naming the first bad one. */
export function checkCells({ types, offsets, connectivity, faces }: Cells, points: number): void {
  checkOffsets('offsets', offsets, types.length, connectivity.length);
  if (faces) {
    checkOffsets('faces.cellOffsets', faces.cellOffsets, types.length, faces.offsets.length - 1);
    const faceCount = faces.offsets.length - 1;
    checkOffsets('faces.offsets', faces.offsets, faceCount, faces.connectivity.length);
  }
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell];
    const size = offsets[cell + 1] - offsets[cell];
    if (size !== cellTypeInfo(type)?.pointCount) checkCellSize(cell, type, size);
    if (type === CellType.Polyhedron && !faces)
      refuse(`Cell ${cell} is a polyhedron without faces`);
  }
  checkPointIds('Cell', offsets, connectivity, points);
  if (faces) checkPointIds('Polyhedron face', faces.offsets, faces.connectivity, points);
}

function refuse(message: string): never {
  throw new CellwrightError('bad-data', message);
}

function toIds(values: ArrayLike<number>, column: string): Int32Array {
  if (values instanceof Int32Array) return values;
  if (values instanceof Uint32Array) {
    return new Int32Array(values.buffer, values.byteOffset, values.length);
  }
  if (typeof values?.length !== 'number') refuse(`The cells need an array for ${column}`);
  const ids = new Int32Array(values.length);
  for (let i = 0; i < ids.length; i++) {
    const id = typeof values[i] === 'bigint' ? Number(values[i]) : values[i];
    ids[i] = id;
    if (ids[i] !== id) refuse(`${column}[${i}] is ${values[i]}, which is not a 32-bit integer`);
  }
  return ids;
}

function toTypes(
  types: CellsInit['types'],
  offsets: Int32Array | undefined,
  ids: number,
): Uint8Array {
  if (types instanceof Uint8Array) return types;
  if (typeof types === 'number') {
    if (!cellTypeInfo(types)) refuse(`${types} is not a VTK cell type`);
    const count = offsets ? Math.max(offsets.length - 1, 0) : Math.ceil(ids / fixedSize(types));
    return new Uint8Array(count).fill(types);
  }
  const wide = toIds(types, 'types');
  const unknown = wide.findIndex((type) => !cellTypeInfo(type));
  if (unknown >= 0) checkCellSize(unknown, wide[unknown], 0);
  return new Uint8Array(wide);
}

function fixedSize(type: number): number {
  const info = cellTypeInfo(type) ?? refuse(`${type} is not a VTK cell type`);
  return info.pointCount ?? refuse(`Cells of type ${info.name} vary in size, so they need offsets`);
}

function offsetsOfFixedSizes(types: Uint8Array): Int32Array {
  const offsets = new Int32Array(types.length + 1);
  for (let cell = 0; cell < types.length; cell++) {
    offsets[cell + 1] = offsets[cell] + fixedSize(types[cell]);
  }
  return offsets;
}

function checkOffsets(column: string, offsets: Int32Array, count: number, end: number): void {
  if (count < 0 || offsets.length !== count + 1) {
    refuse(`${column} has ${offsets.length} entries, but needs ${Math.max(count, 0) + 1}`);
  }
  if (offsets[0] !== 0) refuse(`${column} starts at ${offsets[0]} instead of 0`);
  for (let i = 0; i < count; i++) {
    if (offsets[i + 1] < offsets[i]) {
      refuse(`${column} falls from ${offsets[i]} to ${offsets[i + 1]} at entry ${i + 1}`);
    }
  }
  if (offsets[count] !== end) {
    refuse(`${column} ends at ${offsets[count]}, but the list that it indexes has ${end} entries`);
  }
}

export function checkCellSize(cell: number, type: number, size: number): void {
  const info = cellTypeInfo(type) ?? refuse(`Cell ${cell} has the unknown type ${type}`);
  const least = info.pointCount ?? cellTypeInfo(info.linearType)?.pointCount ?? 0;
  if (info.pointCount === undefined ? size >= least : size === least) return;
  refuse(`Cell ${cell} is a ${info.name} with ${size} points, but needs ${least}`);
}

function checkPointIds(noun: string, offsets: Int32Array, ids: Int32Array, points: number): void {
  for (let i = 0; i < ids.length; i++) {
    if (ids[i] >>> 0 < points) continue;
    const owner = offsets.findIndex((offset) => offset > i) - 1;
    refuse(`${noun} ${owner} refers to point ${ids[i]}, but there are only ${points} points`);
  }
}
