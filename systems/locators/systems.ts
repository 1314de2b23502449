import { query } from 'bitecs';
import type { System } from '../system.ts';
import { updateTransforms } from '../update-transforms.ts';
import { followHighlights } from './follow-highlights.ts';
import { holdsTrees, renewTrees } from './trees.ts';

/** So that one query does not slow every step of a long drag. The next query starts it again. */
const MOST_UNASKED = 4;

/** Has the trees of queried datasets ready for the next query, and never waits for them. */
export const updateLocators: System = {
  name: 'locators',
  reads: ['Data', 'Geometry', 'Locator'],
  writes: ['Locator'],
  run(runtime): void {
    const { world } = runtime;
    const { Data, Geometry, Locator } = world.components;
    for (const entity of query(world, [Locator])) {
      const data = Data.dataset[entity];
      const node = Locator.node[entity];
      if (!Locator.trees[entity] || Locator.flights[entity] > 0) continue;
      // Until a result has reached the screen, picks still ask about the one before it.
      if (Geometry.preparing[entity] || (data && holdsTrees(world, node, data))) continue;
      if (data && Locator.unasked[entity]++ < MOST_UNASKED) renewTrees(runtime, node, data);
      else Locator.trees[entity] = undefined;
    }
  },
};

/** A highlight takes its actor's new matrix, and gets its own when the transforms next run. */
export const LOCATOR_SYSTEMS: readonly System[] = [
  updateLocators,
  updateTransforms,
  followHighlights,
];
