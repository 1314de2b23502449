import type { StoreBase } from '../components/store.ts';
import { markChanged, type World, writeNumbers } from '../components/world.ts';
import type { NumberArray } from '../src/data/array-types.ts';
import { sameOption } from '../src/options.ts';

/**
 * Writes those of `values` that name a column of the component. `undefined` writes the column's
 * initial value, and a value that is there already is no change.
 */
export function writeColumns(
  world: World,
  component: StoreBase,
  entity: number,
  values: object,
): void {
  const columns = component as unknown as Record<string, NumberArray & unknown[]>;
  for (const name in values) {
    const column = component.schema[name];
    if (!column) continue;
    const value = values[name as keyof object] as unknown;
    if ('type' in column) {
      const row =
        value === undefined ? column.initial : Array.isArray(value) ? value : [Number(value)];
      writeNumbers(world, component, columns[name], entity, row);
    } else if (!sameOption(columns[name][entity], value)) {
      (columns[name] as unknown[])[entity] = value;
      markChanged(world, component, entity);
    }
  }
}
