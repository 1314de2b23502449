import { copyArray } from '../../data/array-types.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { allocateCells } from '../output/cell-columns.ts';
import type { DerivedCells } from '../output/derive-mesh.ts';
import { keepPoints } from '../output/sample-points.ts';

export interface CutLevels extends DerivedCells {
  /** Each value, and where its run of points ends. */
  readonly runs: readonly [value: number, end: number][];
}

/** Cuts along a level for each distinct value, and joins the results, whose points all lie on edges. */
export function cutLevels(
  workspace: Workspace,
  values: readonly number[],
  cutAt: (workspace: Workspace, value: number) => DerivedCells,
): CutLevels {
  const distinct = [...new Set(values)];
  const levels = distinct.map((value, index, { length }) => {
    if (length === 1) return cutAt(workspace, value);
    workspace.progress(index / length);
    return withScratch(workspace, (step) => {
      const { recipe, ...cells } = cutAt(step, value);
      const [edges, fractions] = [copyArray(recipe.edges), copyArray(recipe.fractions)];
      return { ...cells, recipe: { ...recipe, edges, fractions } };
    });
  });
  const runs: [number, number][] = [];
  for (const [index, { recipe }] of levels.entries()) {
    runs.push([distinct[index], (runs.at(-1)?.[1] ?? 0) + recipe.fractions.length]);
  }
  return { ...(levels.length === 1 ? levels[0] : joinLevels(workspace, levels)), runs };
}

function joinLevels(executor: Executor, levels: readonly DerivedCells[]): DerivedCells {
  const total = (countOf: (level: DerivedCells) => number): number =>
    levels.reduce((sum, level) => sum + countOf(level), 0);
  const { cells, sourceCellIds } = allocateCells(executor, [
    total((level) => level.cells.types.length),
    total((level) => level.cells.connectivity.length),
    0,
    0,
  ]);
  const pointCount = total(({ recipe }) => recipe.fractions.length);
  const edges = executor.allocate(Int32Array, 2 * pointCount);
  const fractions = executor.allocate(Float64Array, pointCount);
  let [cell, at, point] = [0, 0, 0];
  for (const level of levels) {
    const { types, offsets, connectivity } = level.cells;
    cells.types.set(types, cell);
    sourceCellIds.set(level.sourceCellIds, cell);
    edges.set(level.recipe.edges, 2 * point);
    fractions.set(level.recipe.fractions, point);
    for (let i = 1; i < offsets.length; i++) cells.offsets[++cell] = at + offsets[i];
    for (let i = 0; i < connectivity.length; i++)
      cells.connectivity[at++] = point + connectivity[i];
    point += level.recipe.fractions.length;
  }
  return { cells, sourceCellIds, recipe: { ...keepPoints(new Int32Array(0)), edges, fractions } };
}
