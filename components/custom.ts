import type { NumberArray, TypedArrayType } from '../src/data/array-types.ts';
import { CellwrightError, quote } from '../src/errors.ts';
import { isNumbers } from '../src/options.ts';
import { createStore, type NumberColumn, numbers, type StoreBase } from './store.ts';
import type { World } from './world.ts';

type Row = number | readonly number[];

/** An entity's first numbers in a column. Alone, they make a column of doubles. */
export type ColumnInit =
  Row | { readonly type: TypedArrayType<NumberArray>; readonly initial: Row };

type ColumnInits = Readonly<Record<string, ColumnInit>>;

/** A component of your own. Each world keeps its own store for it. */
export interface CustomComponent<
  Name extends string = string,
  Columns extends ColumnInits = ColumnInits,
> {
  readonly name: Name;
  readonly columns: Columns;
}

/** A typed array for each column, indexed by entity id times the column's width. */
export type ColumnsOf<Component extends CustomComponent> = {
  [Name in keyof Component['columns']]: Component['columns'][Name] extends {
    type: new (length: number) => infer Values;
  }
    ? Values
    : Float64Array;
};

/** One entity's numbers, for some of the columns. */
export type RowOf<Component extends CustomComponent> = {
  [Name in keyof Component['columns']]?: Row;
};

const RESERVED = ['changed', 'lastChanged', 'schema', 'prepared', 'component', 'data', '__proto__'];

/** Describes a component, such as `defineComponent('Motion', { velocity: [0, 0, 0], mass: 1 })`. */
export function defineComponent<const Name extends string, Columns extends ColumnInits>(
  name: Name,
  columns: Columns,
): CustomComponent<Name, Columns> {
  const component = { name, columns };
  schemaOf(component);
  return component;
}

function schemaOf(component: CustomComponent): Record<string, NumberColumn<NumberArray>> {
  if (typeof component?.name !== 'string' || !(component.columns instanceof Object)) {
    throw new CellwrightError('bad-option', 'A component needs a name and an object of columns');
  }
  const entries = Object.entries(component.columns).map(([name, init]) => {
    const isTyped = init instanceof Object && 'type' in init;
    const { type, initial } = isTyped ? init : { type: Float64Array, initial: init };
    const row = [initial].flat();
    const refuse = (rule: string): never => {
      const column = `The column ${quote(name)} of ${quote(component.name)}`;
      throw new CellwrightError('bad-option', `${column} must ${rule}`);
    };
    if (RESERVED.includes(name)) refuse('have another name, since stores use that one');
    if (!isNumbers(row) || row.length === 0) refuse('start as a number or a list of numbers');
    if (!(type && 'BYTES_PER_ELEMENT' in Object(type)) || type.name.startsWith('Big')) {
      refuse('have a typed array of numbers as its type');
    }
    return [name, numbers<NumberArray>(type, ...row)];
  });
  return Object.fromEntries(entries);
}

/** A world's store for one of your components: what `query` and `markChanged` take. */
export function storeOf<Component extends CustomComponent>(
  world: World,
  component: Component,
): StoreBase & ColumnsOf<Component> {
  let store = world.customStores.get(component);
  if (!store) {
    store = createStore(schemaOf(component), world.allocate);
    world.customStores.set(component, store);
  }
  return store as StoreBase & ColumnsOf<Component>;
}
