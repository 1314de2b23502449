import { CellwrightError, quote } from '../errors.ts';
import { isTypedArray } from './array-types.ts';
import { DataArray, type DataArrayInit } from './data-array.ts';

export type Association = 'point' | 'cell' | 'field';

export const ROLES = ['scalars', 'vectors', 'normals', 'tensors', 'textureCoords'] as const;

/** What an array stands for. At most one array has each role. */
export type Role = (typeof ROLES)[number];

/**
 * Arrays for a new dataset: a list of arrays, or values by name, as in `{ T: temperatures }`.
 * With values by name, the number of components follows from the length.
 */
export type AttributesInit =
  Iterable<DataArray | DataArrayInit> | Readonly<Record<string, DataArrayInit['values']>>;

/** The arrays on a dataset's points, on its cells, or on the dataset as a whole. */
export class Attributes implements Iterable<DataArray> {
  readonly association: Association;
  readonly #tupleCount: number | undefined;
  readonly #arrays = new Map<string, DataArray>();
  readonly #roles = new Map<Role, string>();

  /** @param tupleCount The length that every array must have; none for field data. */
  constructor(association: Association, tupleCount?: number, init: AttributesInit = []) {
    this.association = association;
    this.#tupleCount = tupleCount;
    if (Symbol.iterator in init) for (const array of init) this.add(array);
    else for (const [name, values] of Object.entries(init)) this.set(name, values);
    if (init instanceof Attributes) this.copyRoles(init);
  }

  get size(): number {
    return this.#arrays.size;
  }

  /** The arrays' names, in the order that they were added. */
  get names(): string[] {
    return [...this.#arrays.keys()];
  }

  [Symbol.iterator](): Iterator<DataArray> {
    return this.#arrays.values();
  }

  has(name: string): boolean {
    return this.#arrays.has(name);
  }

  get(name: string): DataArray | undefined {
    return this.#arrays.get(name);
  }

  /** Like `get`, but a missing array is an error that lists the names there are. */
  require(name: string): DataArray {
    const array = this.#arrays.get(name);
    if (array) return array;
    throw new CellwrightError(
      'unknown-array',
      `No ${this.association} array ${quote(name)}; the dataset has ${listNames(this.names)}`,
    );
  }

  /** Adds an array, in place of any other of that name. */
  add(init: DataArray | DataArrayInit, role?: Role): DataArray {
    const array = init instanceof DataArray ? init : new DataArray(init);
    if (this.#tupleCount !== undefined && array.tupleCount !== this.#tupleCount) {
      throw new CellwrightError(
        'bad-data',
        `The ${this.association} array ${quote(array.name)} has ${array.tupleCount} tuples, ` +
          `but the dataset has ${this.#tupleCount} ${this.association}s`,
      );
    }
    // A role would not suit an array of another shape.
    if (this.get(array.name)?.components !== array.components) this.#dropRoles(array.name);
    this.#arrays.set(array.name, array);
    if (role) this.setRole(role, array.name);
    return array;
  }

  /** Adds values under a name. The number of components follows from their length. */
  set(name: string, values: DataArrayInit['values']): DataArray {
    const length = isTypedArray(values) || Array.isArray(values) ? values.length : 0;
    const perTuple = this.#tupleCount ? length / this.#tupleCount : 1;
    const components = Number.isInteger(perTuple) && perTuple > 0 ? perTuple : 1;
    return this.add({ name, values, components });
  }

  delete(name: string): boolean {
    this.#dropRoles(name);
    return this.#arrays.delete(name);
  }

  /** The array that has a role, if any. */
  getRole(role: Role): DataArray | undefined {
    const name = this.#roles.get(role);
    return name === undefined ? undefined : this.#arrays.get(name);
  }

  /** Gives a role to the array of that name, or to none. */
  setRole(role: Role, name: string | undefined): void {
    if (!ROLES.includes(role)) {
      const problem = `There is no role ${quote(String(role))}; there are ${ROLES.join(', ')}`;
      throw new CellwrightError('bad-option', problem);
    }
    if (name === undefined) this.#roles.delete(role);
    else this.#roles.set(role, this.require(name).name);
  }

  /** Gives each role to the array whose namesake has it in `other`. */
  copyRoles(other: Attributes): void {
    for (const [role, name] of other.#roles) if (this.has(name)) this.#roles.set(role, name);
  }

  #dropRoles(name: string): void {
    for (const [role, holder] of this.#roles) if (holder === name) this.#roles.delete(role);
  }
}

const MOST_NAMES_LISTED = 24;

/** Array names for an error message. */
export function listNames(names: readonly string[]): string {
  if (names.length === 0) return 'none';
  const listed = names.slice(0, MOST_NAMES_LISTED).map(quote).join(', ');
  const more = names.length - MOST_NAMES_LISTED;
  return more > 0 ? `${listed} and ${more} more` : listed;
}
