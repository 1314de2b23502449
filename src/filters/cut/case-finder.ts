import { type CutCase, type CutMode, deriveCase } from '../../cells/cut/cut-case.ts';
import { CutPoints } from '../../cells/cut/cut-points.ts';
import { cornerIdsOf, fixedShapeOf, type Shape, shapeOf } from '../../cells/shape.ts';
import { CellCursor, type CellSource } from '../../data/cell-source.ts';
import { type PointSource, readPoint } from '../../data/point-source.ts';
import { CASE_COUNT, regularCaseId, SPOILED, TABLED_CORNERS } from './case-ids.ts';
import { heightAt, type Level } from './level.ts';
import { packCase } from './packed-cases.ts';

/** What every pass of a cut reads. */
export interface CutInput {
  readonly cells: CellSource;
  readonly points: PointSource;
  readonly level: Level;
  readonly sides: Uint8Array;
  readonly mode: CutMode;
}

/** The cases of one mode, each derived when this thread first meets it. */
interface Tables {
  readonly regular: (CutCase | undefined)[];
  readonly places: Int32Array;
  /** For cells with repeated points, by case id and by which corners coincide. */
  readonly collapsed: Map<number, CutCase>;
}

const tablesByMode = new Map<string, Tables>();

/** Finds how cells are cut. After `find`, the cell's corners are in `ids` from `start` on. */
export class CaseFinder {
  ids: Int32Array;
  start = 0;
  /** By case id: the place of its packed record, or 0. */
  readonly places: Int32Array;
  readonly #known: Tables['regular'];
  readonly #collapsed: Tables['collapsed'];
  readonly #input: CutInput;
  readonly #cursor: CellCursor;

  constructor(input: CutInput) {
    const key = `${input.mode.output} ${input.mode.keep}`;
    const tables = tablesByMode.get(key) ?? {
      regular: new Array(CASE_COUNT).fill(undefined),
      places: new Int32Array(CASE_COUNT),
      collapsed: new Map(),
    };
    tablesByMode.set(key, tables);
    this.places = tables.places;
    this.#known = tables.regular;
    this.#collapsed = tables.collapsed;
    this.#input = input;
    this.#cursor = new CellCursor(input.cells);
    this.ids = this.#cursor.ids;
  }

  /** None for a cell that an undefined value spoils. */
  find(cell: number, caseId: number): CutCase | undefined {
    const { ids, start } = this.#cursor.moveTo(cell);
    this.ids = ids;
    this.start = start;
    if (caseId >= 0) return this.#known[caseId] ?? this.#deriveRegular(caseId);
    if (caseId === SPOILED) return undefined;
    return TABLED_CORNERS[this.#cursor.type] > 0 ? this.#findCollapsed() : this.#deriveIrregular();
  }

  #derive(shape: Shape): CutCase {
    const { sides, mode } = this.#input;
    return deriveCase(shape, new CutPoints(cornerIdsOf(this.#cursor).map((id) => sides[id])), mode);
  }

  #deriveRegular(caseId: number): CutCase {
    const derived = this.#derive(fixedShapeOf(this.#cursor.type) as Shape);
    this.#known[caseId] = derived;
    this.places[caseId] = packCase(derived);
    return derived;
  }

  #findCollapsed(): CutCase | undefined {
    const cursor = this.#cursor;
    const { type, ids, start } = cursor;
    let key = regularCaseId(type, this.#input.sides, ids, start);
    if (key === SPOILED) return undefined;
    for (let corner = 0; corner < 8; corner++) {
      const first = corner < TABLED_CORNERS[type] ? ids.indexOf(ids[start + corner], start) : start;
      key = 8 * key + first - start;
    }
    const found =
      this.#collapsed.get(key) ??
      this.#derive(shapeOf(cursor, cornerIdsOf(cursor), new Float64Array(0)));
    this.#collapsed.set(key, found);
    return found;
  }

  #deriveIrregular(): CutCase {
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
