/** When an index of slabs is worth its making, and how long it may be trusted. */
import type { CellSource } from '../../data/cell-source.ts';
import type { Cells } from '../../data/cells.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Executor } from '../../parallel/executor.ts';
import { heightOver, type Level } from './level.ts';
import { canLookQuickly } from './quick-sides.ts';
import { indexSlabs, type SlabIndex, type Slabs, slabsNear } from './slabs.ts';

interface Entry {
  readonly key: string;
  readonly cells: Cells;
  /** None until the same direction is asked for again, and null if it cannot be indexed. */
  index?: SlabIndex | null;
}

/** By the array that the heights come from. The latest is first. */
const entries = new WeakMap<object, Entry[]>();
const MOST_ENTRIES = 3;

/**
 * The slabs near a level, from the second time that one version of a mesh is cut in its direction.
 * Arrays can be changed in place without a sign, so this takes an executor that knows the version.
 * @param present The cells that will be cut, of which some may be blanked.
 */
export function recallSlabs(
  executor: Executor,
  dataset: Dataset,
  present: CellSource,
  level: Level,
): Slabs | undefined {
  const { inputVersion } = executor;
  if (inputVersion === undefined || !('cells' in dataset) || !canLookQuickly()) return undefined;
  const { cells, points, pointCount } = dataset;
  const key = `${inputVersion} ${level.scalars ? '' : level.normal}`;
  const known = entries.get(level.scalars ?? points) ?? [];
  const isOwn = (other: Entry): boolean =>
    other.cells.connectivity === cells.connectivity && other.cells.types === cells.types;
  const entry = known.find((other) => other.key === key && isOwn(other));
  const others = known.filter((other) => other !== entry).slice(0, MOST_ENTRIES - 1);
  entries.set(level.scalars ?? points, [entry ?? { key, cells }, ...others]);
  if (!entry) return undefined;

  if (entry.index === undefined) {
    const source = { explicit: points, implicit: undefined };
    entry.index = indexSlabs(executor, cells, source, pointCount, level) ?? null;
  }
  if (!entry.index) return undefined;
  const { height, margin } = heightOver(entry.index.base, level, dataset);
  if (!Number.isFinite(height + margin)) return undefined;
  const slabs = slabsNear(entry.index, height, margin);
  return present.explicit?.types === cells.types ? slabs : { ...slabs, types: undefined };
}
