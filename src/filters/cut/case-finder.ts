import { type CutCase, deriveCase } from '../../cells/cut/cut-case.ts';
import { CutPoints, UNDEFINED } from '../../cells/cut/cut-points.ts';
import type { CutMode } from '../../cells/cut/cut-shape.ts';
import { cornerIdsOf, fixedShapeOf, type Shape, shapeOf } from '../../cells/shape.ts';
import { cornerCountOf } from '../../cells/topology.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { heightAt, type Level } from './level.ts';

/** What every pass of a cut reads. */
export interface CutInput {
  readonly cells: CellSource;
  readonly points: PointSource;
  readonly level: Level;
  readonly sides: Uint8Array;
  readonly mode: CutMode;
}

/** The cases of one shape, each derived when first met. The key has a ternary digit a corner. */
interface CaseTable {
  readonly shape: Shape;
  readonly cases: (CutCase | undefined)[];
}

interface Tables {
  readonly byType: (CaseTable | undefined)[];
  /** For cells with repeated points, by type and by which corners coincide. */
  readonly collapsed: Map<string, CaseTable>;
}

const MOST_TABLED_CORNERS = 8;

/** For each cell type, the number of corners if it has a case table, or else 0. */
const TABLED_CORNERS = Uint8Array.from({ length: 256 }, (_, type) => {
  const corners = fixedShapeOf(type) ? cornerCountOf(type, 0) : 0;
  return corners <= MOST_TABLED_CORNERS ? corners : 0;
});

const tablesByMode = new Map<string, Tables>();

function createTable(shape: Shape, corners: number): CaseTable {
  return { shape, cases: new Array(3 ** corners).fill(undefined) };
}

/** Finds how cells are cut. After `find`, the cell's corners are in `ids` from `start` on. */
export class CaseFinder {
  ids: Int32Array;
  start = 0;
  readonly #input: CutInput;
  readonly #cursor: CellCursor;
  readonly #tables: Tables;

  constructor(input: CutInput) {
    const key = `${input.mode.output} ${input.mode.keepBelow}`;
    this.#input = input;
    this.#cursor = new CellCursor(input.cells);
    this.ids = this.#cursor.ids;
    this.#tables = tablesByMode.get(key) ?? {
      byType: new Array(256).fill(undefined),
      collapsed: new Map(),
    };
    tablesByMode.set(key, this.#tables);
  }

  /** None for a cell that an undefined value spoils. */
  find(cell: number): CutCase | undefined {
    const { ids, start, type } = this.#cursor.moveTo(cell);
    const corners = TABLED_CORNERS[type];
    if (corners === 0) return this.#deriveFromGeometry();
    const { sides } = this.#input;
    this.ids = ids;
    this.start = start;
    let key = 0;
    let seen = 0;
    let repeats = false;
    for (let k = start; k < start + corners; k++) {
      const id = ids[k];
      seen |= sides[id];
      key = 3 * key + (sides[id] >> 1);
      for (let other = start; other < k; other++) if (ids[other] === id) repeats = true;
    }
    if (seen & UNDEFINED) return undefined;
    const table = repeats
      ? this.#collapsedTable()
      : (this.#tables.byType[type] ?? this.#newTable());
    return table.cases[key] ?? this.#derive(table, key);
  }

  #newTable(): CaseTable {
    const { type } = this.#cursor;
    const table = createTable(fixedShapeOf(type) as Shape, TABLED_CORNERS[type]);
    this.#tables.byType[type] = table;
    return table;
  }

  #collapsedTable(): CaseTable {
    const ids = cornerIdsOf(this.#cursor);
    const key = `${this.#cursor.type} ${ids.map((id) => ids.indexOf(id))}`;
    const table =
      this.#tables.collapsed.get(key) ??
      createTable(shapeOf(this.#cursor, ids, new Float64Array(0)), ids.length);
    this.#tables.collapsed.set(key, table);
    return table;
  }

  #derive(table: CaseTable, key: number): CutCase {
    const { sides, mode } = this.#input;
    const points = new CutPoints(cornerIdsOf(this.#cursor).map((id) => sides[id]));
    const derived = deriveCase(table.shape, points, mode);
    table.cases[key] = derived;
    return derived;
  }

  #deriveFromGeometry(): CutCase {
    const { sides, mode, level, points } = this.#input;
    const ids = cornerIdsOf(this.#cursor);
    const coords = new Float64Array(3 * ids.length);
    for (const [corner, id] of ids.entries()) readPoint(points, id, coords, 3 * corner);
    const heights = Float64Array.from(ids, (id) => heightAt(level, points, id));
    this.ids = Int32Array.from(ids);
    this.start = 0;
    const cutPoints = new CutPoints(
      ids.map((id) => sides[id]),
      { coords, heights },
    );
    return deriveCase(shapeOf(this.#cursor, ids, coords), cutPoints, mode);
  }
}
