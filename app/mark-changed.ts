import type { StoreBase } from '../components/store.ts';
import { markChanged as markRows, type World } from '../components/world.ts';
import { CellwrightError } from '../src/errors.ts';

/**
 * Tells the systems that rows of a component have been written.
 * @param component One of `world.components`, or what `storeOf` gives.
 * @param entities One entity, or a list of them. Default: all, which is the quickest way to mark most.
 */
export function markChanged(
  world: World,
  component: StoreBase,
  entities?: number | ArrayLike<number>,
): void {
  if (component?.changed === undefined) {
    const message = 'markChanged takes a store: one of world.components, or what storeOf gives';
    throw new CellwrightError('bad-option', message);
  }
  // Users call this for each of many entities, and `markRows` has met too many kinds of store to be quick.
  if (typeof entities === 'number')
    component.changed[entities] = component.lastChanged = ++world.tick;
  else markRows(world, component, entities);
}
