/** Cuts cells into seeds. A face is a fan round its least point id, so neighbours agree. */
import { CellBuffer } from '../cells/cell-buffer.ts';
import { elementOf } from '../cells/elements/catalog.ts';
import { Simplices } from '../cells/split-face.ts';
import { faceLoopsOf, type Loop } from '../cells/topology.ts';
import { triangulateCell } from '../cells/triangulate.ts';
import { CellCursor } from '../data/cell-source.ts';
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { Cells } from '../data/cells.ts';
import type { PointSource } from '../data/point-source.ts';
import { defineKernel } from '../parallel/executor.ts';
import type { Workspace } from '../parallel/scratch.ts';
import { accumulate, createTally } from '../parallel/tally.ts';
import {
  ADDRESSES,
  AT_ONE,
  AT_ZERO,
  addressOfCorner,
  POINTS,
  ROW,
  SEED,
  type Seeds,
  STATE,
  STRAIGHT,
} from './pieces.ts';

export interface SeedInput {
  /** What to cut: the cells themselves, or faces and edges of them over the same point ids. */
  readonly items: Cells;
  /** The cell that each item is part of. Default: the items are the cells. */
  readonly owners: Int32Array | undefined;
  readonly cells: Cells;
  /** For each cell. */
  readonly bends: Uint8Array;
  readonly points: PointSource;
  readonly pointCount: number;
}

export interface SeededCells {
  readonly seeds: Seeds;
  /** Points inside hollow polyhedra, with ids from `pointCount` on. Each is a mean of others. */
  readonly centerOffsets: Int32Array;
  readonly centerIds: Int32Array;
}

/** Seeds, centres, and the points that make up the centres. */
const COUNTS = 3;

/** The result is in the workspace's scratch memory. */
export function seedCells(workspace: Workspace, input: SeedInput): SeededCells {
  const { scratch } = workspace;
  const itemCount = input.items.types.length;
  const tally = createTally(workspace, itemCount, COUNTS);
  workspace.run(countSeeds, { input, tally }, itemCount);
  const [count, centerCount, idCount] = accumulate(tally, COUNTS);
  const seeds = {
    pieces: scratch(Int32Array, ROW * count),
    items: scratch(Int32Array, count),
    cells: scratch(Int32Array, count),
    bends: scratch(Uint8Array, count),
    places: scratch(Int32Array, count),
  };
  const centerOffsets = scratch(Int32Array, centerCount + 1).fill(0);
  const out = { seeds, centerOffsets, centerIds: scratch(Int32Array, idCount) };
  workspace.run(writeSeeds, { input, tally, out }, itemCount);
  return out;
}

/** For each type that a curved cell's corners may form, the place of each corner in its domain. */
const PLACES: Uint8Array[] = [];
const { Vertex, Line, Triangle, Quad, Tetra, Hexahedron, Wedge, Pyramid } = CellType;
for (const type of [Vertex, Line, Triangle, Quad, Tetra, Hexahedron, Wedge, Pyramid]) {
  const { corners } = elementOf(type).domain;
  const places = new Uint8Array(cellTypeInfo(type)?.pointCount ?? 0);
  for (const [i, value] of corners.entries()) {
    const corner = Math.min(Math.floor(i / 3), places.length - 1);
    places[corner] |= (value === 0 ? AT_ZERO : AT_ONE) << (2 * (i % 3));
  }
  PLACES[type] = places;
}

function linearTypeOf(type: number): number {
  return cellTypeInfo(type)?.linearType ?? CellType.Empty;
}

/** Whether cells of a type have corners that can be placed in a parametric domain. */
export function canBend(type: number): boolean {
  return PLACES[linearTypeOf(type)] !== undefined;
}

/** Cuts one item at a time. The corners of `simplices` are places in `ids`. */
class Cutter {
  readonly simplices = new Simplices();
  ids = new Int32Array(0);
  size = 0;
  readonly #input: SeedInput;
  readonly #cursor: CellCursor;
  readonly #buffer = new CellBuffer();
  readonly #corners = new Int32Array(8);
  readonly #ring = new Int32Array(4);

  constructor(input: SeedInput) {
    this.#input = input;
    this.#cursor = new CellCursor({ explicit: input.items, implicit: undefined });
  }

  /** Returns the item's cell. */
  cut(item: number): number {
    const { owners, bends, points } = this.#input;
    const cell = owners ? owners[item] : item;
    const cursor = this.#cursor.moveTo(item);
    if (bends[cell] === STRAIGHT) {
      triangulateCell(this.#buffer.load(cursor, points), this.simplices);
      this.ids = this.#buffer.ids;
      this.size = this.#buffer.size;
    } else this.#cutDomain(cursor);
    return cell;
  }

  /** The corners of a curved cell may lie anyhow, but its domain is convex. */
  #cutDomain({ type, ids: from, start }: CellCursor): void {
    const ids = this.#corners;
    const faces = faceLoopsOf(type);
    this.ids = ids;
    this.size = PLACES[linearTypeOf(type)].length;
    let apex = 0;
    for (let i = 0; i < this.size; i++) {
      ids[i] = from[start + i];
      if (ids[i] < ids[apex]) apex = i;
    }
    this.simplices.clear(faces ? Math.min(faces.length + 2, 4) : this.size);
    if (!faces) this.simplices.add(0, 1, 0);
    else for (let face = 0; face < faces.length; face++) this.#addFan(faces[face], apex);
  }

  #addFan(face: Loop, apex: number): void {
    const { ids, simplices } = this;
    const ring = this.#ring;
    const isSolid = simplices.width === 4;
    let size = 0;
    let first = 0;
    for (let i = 0; i < face.length; i++) {
      const id = ids[face[i]];
      if (isSolid && id === ids[apex]) return;
      if (id === ids[face[(i + 1) % face.length]]) continue;
      if (size > 0 && id < ids[ring[first]]) first = size;
      ring[size++] = face[i];
    }
    for (let i = 2; i < size; i++) {
      const b = ring[(first + i - 1) % size];
      const c = ring[(first + i) % size];
      if (ids[b] === ids[ring[first]] || ids[c] === ids[ring[first]]) continue;
      simplices.add(ring[first], isSolid ? c : b, isSolid ? b : c, apex);
    }
  }
}

/** Where a point is in a cell's domain. A collapsed cell has it at several corners. */
function placeOf({ types, offsets, connectivity }: Cells, cell: number, id: number): number {
  const places = PLACES[linearTypeOf(types[cell])];
  let place = 0;
  for (let i = 0; i < places.length; i++) {
    if (connectivity[offsets[cell] + i] === id) place |= places[i];
  }
  return place;
}

interface CountArgs {
  input: SeedInput;
  tally: Int32Array;
}

const countSeeds = defineKernel('countSeeds', ({ input, tally }: CountArgs, start, end, shard) => {
  const cutter = new Cutter(input);
  for (let item = start; item < end; item++) {
    cutter.cut(item);
    const { count, centers } = cutter.simplices;
    tally[COUNTS * shard] += count;
    tally[COUNTS * shard + 1] += centers.length;
    for (let i = 0; i < centers.length; i++) tally[COUNTS * shard + 2] += centers[i].length;
  }
});

const writeSeeds = defineKernel(
  'writeSeeds',
  ({ input, tally, out }: CountArgs & { out: SeededCells }, start, end, shard) => {
    const { pieces, items, cells, bends, places } = out.seeds;
    const cutter = new Cutter(input);
    let [seed, center, centerId] = tally.subarray(COUNTS * shard);
    for (let item = start; item < end; item++) {
      const cell = cutter.cut(item);
      const { ids, size } = cutter;
      const { count, width, corners, centers } = cutter.simplices;
      for (let simplex = 0; simplex < count; simplex++, seed++) {
        items[seed] = item;
        cells[seed] = cell;
        bends[seed] = input.bends[cell];
        places[seed] = 0;
        pieces[ROW * seed + SEED] = seed;
        pieces[ROW * seed + STATE] = width;
        for (let i = 0; i < width; i++) {
          const corner = corners[width * simplex + i];
          const id = corner < size ? ids[corner] : input.pointCount + center + corner - size;
          pieces[ROW * seed + POINTS + i] = id;
          pieces[ROW * seed + ADDRESSES + i] = addressOfCorner(i);
          if (bends[seed] !== STRAIGHT) places[seed] |= placeOf(input.cells, cell, id) << (8 * i);
        }
      }
      for (let i = 0; i < centers.length; i++) {
        for (const corner of centers[i]) out.centerIds[centerId++] = ids[corner];
        out.centerOffsets[++center] = centerId;
      }
    }
  },
);
