import { type CustomComponent, storeOf } from '../components/custom.ts';
import { toggleComponent, type World } from '../components/world.ts';
import { checkOptions, isNumbers } from '../src/options.ts';
import { writeColumns } from './write-columns.ts';

/** Gives an entity one of the users' components, with checked values. */
export function writeRow(
  world: World,
  component: CustomComponent,
  entity: number,
  values: object,
): void {
  const store = storeOf(world, component);
  const kinds = Object.entries(store.schema).map(([name, { initial }]) => {
    const { length } = initial as number[];
    const accepts = (value: unknown): boolean =>
      isNumbers(value) ? value.length === length : length === 1 && Number.isFinite(value);
    const expected = length === 1 ? 'a finite number' : `${length} finite numbers`;
    return [name, { kind: { expected, accepts } }];
  });
  const checked = checkOptions(component.name, Object.fromEntries(kinds), values);
  toggleComponent(world, store, entity, true);
  writeColumns(world, store, entity, checked);
}
