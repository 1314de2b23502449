import type { Cells } from '../data/cells.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import { type Workspace, withScratch } from '../parallel/scratch.ts';
import { Gauge, type Subject } from './gauge.ts';
import type { CellEvaluator } from './mesh-evaluator.ts';
import { cellsOfPieces, type PieceCells } from './piece-cells.ts';
import { PARABOLIC, POINTS, ROW, STATE, WAVY, WIDTH } from './pieces.ts';
import { checkComplete, MOST_PIECES, type Refined, refine } from './refine.ts';
import { seedCells } from './seed-cells.ts';

/** Cells that Cellwright knows only by their corners, and by asking. */
export interface EvaluatedCells extends CellEvaluator {
  /**
   * The linear cells that the corners form: vertices, lines, triangles, quads, tetrahedra,
   * hexahedra, wedges or pyramids. Their point ids, which may have gaps, say what is shared.
   */
  readonly corners: Cells;
  /** How many values `evaluate` writes after x, y and z. */
  readonly fieldCount: number;
  /** Whether all is of degree 2 at most along every line, which saves probes. Default: false. */
  readonly isParabolic?: boolean;
}

export interface SourceLimits {
  /** The chord error, in world units. */
  readonly tolerance: number;
  /** From 0 to 9. */
  readonly maxLevel: number;
  /** The error allowed in the vector of some of the fields. Default: they are not watched. */
  readonly field?: { offset: number; components: number; tolerance: number };
}

export interface TessellatedSource extends PieceCells {
  readonly points: Float64Array;
  /** `fieldCount` values for each point. */
  readonly fields: Float64Array;
}

/** The result is in the workspace's scratch memory. */
export function seedSource(
  workspace: Workspace,
  source: EvaluatedCells,
): { subject: Subject; corners: Float64Array } {
  const { corners: cells, fieldCount } = source;
  const { seeds } = seedCells(workspace, {
    items: cells,
    owners: undefined,
    cells,
    bends: new Uint8Array(cells.types.length).fill(source.isParabolic ? PARABOLIC : WAVY),
    points: { explicit: new Float64Array(0), implicit: undefined },
    pointCount: 0,
  });
  const subject = { source, seeds, stride: 3 + fieldCount };
  const gauge = new Gauge(subject, seeds.pieces, new Float64Array(0));
  return { subject, corners: numberCorners(gauge, seeds.pieces) };
}

export function sampleSource(
  workspace: Workspace,
  { seeds, stride }: Subject,
  { pieces, values }: Refined,
): TessellatedSource {
  return {
    ...cellsOfPieces(workspace, pieces, seeds.cells),
    points: columnsOf(values, stride, 0, 3),
    fields: columnsOf(values, stride, 3, stride - 3),
  };
}

/** What the `tessellate` filter does, for cells with any basis, on the calling thread. */
export function tessellateSource(source: EvaluatedCells, limits: SourceLimits): TessellatedSource {
  return withScratch(inlineExecutor, (workspace) => {
    const { subject, corners } = seedSource(workspace, source);
    const { offset = 0, components = 0, tolerance = Infinity } = limits.field ?? {};
    const accuracy = {
      tolerance: limits.tolerance,
      scales: undefined,
      fieldTolerance: tolerance,
      firstField: offset,
      fieldEnd: offset + components,
      fieldReach: 0,
    };
    const goal = { accuracy, maxLevel: limits.maxLevel, budget: MOST_PIECES };
    const refined = refine(workspace, subject, corners, goal);
    checkComplete(refined);
    return sampleSource(workspace, subject, refined);
  });
}

/** Renumbers the seeds' points without gaps, and returns their values. */
function numberCorners(gauge: Gauge, pieces: Int32Array): Float64Array {
  const numbers = new Map<number, number>();
  const values: number[] = [];
  for (let at = 0; at < pieces.length; at += ROW) {
    for (let i = 0; i < (pieces[at + STATE] & WIDTH); i++) {
      const id = pieces[at + POINTS + i];
      if (!numbers.has(id)) {
        numbers.set(id, numbers.size);
        gauge.lookAlong(at, i, i, 1);
        for (const value of gauge.truth) values.push(value);
      }
      pieces[at + POINTS + i] = numbers.get(id) as number;
    }
  }
  return Float64Array.from(values);
}

function columnsOf(rows: Float64Array, stride: number, first: number, width: number): Float64Array {
  const out = new Float64Array((rows.length / stride) * width);
  for (let from = first, to = 0; to < out.length; from += stride) {
    for (let k = 0; k < width; k++) out[to++] = rows[from + k];
  }
  return out;
}
