/** Users' systems over a list of entities, which the dispatcher can shard. */
import { asBuffer, query } from 'bitecs';
import { type ColumnsOf, type CustomComponent, storeOf } from '../components/custom.ts';
import type { StoreBase } from '../components/store.ts';
import {
  type ComponentName,
  type Components,
  markChanged,
  type World,
} from '../components/world.ts';
import { isTypedArray, type NumberArray } from '../src/data/array-types.ts';
import { CellwrightError, quote } from '../src/errors.ts';
import { dispatch, LEAST_TO_SHARD } from './dispatch.ts';
import { announceSystem, type SystemArgs, systemKernel } from './jobs/system-modules.ts';
import type { Runtime } from './system.ts';
import type { SystemFunction } from './user-systems.ts';

/** A built-in component by its name, or one of your own. */
export type Term = ComponentName | CustomComponent;

type NumberColumns<Store> = {
  [Name in keyof Store as Store[Name] extends NumberArray ? Name : never]: Store[Name];
};

/** The columns of numbers of each component, under its name. */
type Stores<Terms extends Term> = {
  readonly [One in Terms as One extends CustomComponent
    ? One['name']
    : One & string]: One extends CustomComponent
    ? ColumnsOf<One>
    : NumberColumns<Components[One & ComponentName]>;
};

/** A system over the entities that have all the components that it reads and writes. */
export interface CustomSystem<Terms extends Term = Term, Parameters = undefined> {
  /** Its key in `systemMs`, by which workers also find it in its module. */
  readonly name: string;
  /**
   * The URL of a module that defines it, usually `import.meta.url`, which workers then import.
   * Default: none, so it runs on the calling thread.
   */
  readonly module?: string | URL;
  /** Default: none. */
  readonly reads?: readonly Terms[];
  /** Their rows are marked as changed after each run. Default: none. */
  readonly writes?: readonly Terms[];
  /** The fewest entities that are worth waking workers for. Default: 20,000. */
  readonly shardFrom?: number;
  /** Called for each shard, on any thread. It may write only the rows of `entities`. */
  run(stores: Stores<Terms>, entities: Uint32Array, dt: number, parameters: Parameters): void;
}

export type AnySystem = Omit<CustomSystem, 'run'> & { run(...args: never[]): void };

/** Makes a system for `scene.addSystem` that workers can share. */
export function defineSystem<
  const Reads extends Term = never,
  const Writes extends Term = never,
  Parameters = undefined,
>(
  system: Omit<CustomSystem<Reads | Writes, Parameters>, 'reads' | 'writes'> & {
    readonly reads?: readonly Reads[];
    readonly writes?: readonly Writes[];
  },
): CustomSystem<Reads | Writes, Parameters> {
  checkSystem(system);
  announceSystem(system);
  return system;
}

function checkSystem(system: AnySystem): void {
  const { name, run, reads = [], writes = [], shardFrom = 1 } = system ?? {};
  if (typeof name !== 'string' || name === '' || typeof run !== 'function') {
    throw new CellwrightError(
      'bad-option',
      'A system is a function of the world and dt, or has a name and a function named run',
    );
  }
  const refuse = (rule: string): never => {
    throw new CellwrightError('bad-option', `The system ${quote(name)} must ${rule}`);
  };
  if (![reads, writes].every(Array.isArray) || reads.length + writes.length === 0) {
    refuse('list a component in reads or writes');
  }
  const terms = new Set([...reads, ...writes]);
  if (new Set([...terms].map(nameOf)).size < terms.size)
    refuse('use components of different names');
  if (!(shardFrom >= 1)) refuse('have a shardFrom of 1 or more');
}

function nameOf(term: Term): string {
  return typeof term === 'string' ? term : term?.name;
}

function findStore(world: World, term: Term): StoreBase {
  if (typeof term !== 'string') return storeOf(world, term);
  if (Object.hasOwn(world.components, term)) return world.components[term];
  throw new CellwrightError('bad-option', `There is no built-in component ${quote(term)}`);
}

/** Enough shards to even out the threads' loads, when each entity takes long. */
const LEAST_SHARDS = 32;

/** Turns a system into the function that a frame calls. `module` is a whole URL, if any. */
export function bindSystem(
  { world, pool, report }: Runtime,
  system: AnySystem,
  module: string | undefined,
  parameters: unknown,
): SystemFunction {
  checkSystem(system);
  const { name, reads = [], writes = [], shardFrom = LEAST_TO_SHARD } = system;
  const terms = [...reads, ...writes];
  const stores = terms.map((term) => findStore(world, term));
  const kernel = systemKernel(system, module);
  let isShardable = module !== undefined && pool.sharedMemory && pool.size > 0;
  if (isShardable) {
    // A worker that cannot load it just leaves its shards to others, so one is asked to say why.
    pool.run({ name: 'loadSystem', inputs: [], parameters: kernel.name }).catch((error) => {
      isShardable = false;
      if (error.code === 'cancelled') return;
      const message = `The system ${quote(name)} runs without workers: ${error.message}`;
      report.error(new CellwrightError(error.code, message));
    });
  }
  return (_, dt) => {
    const entities = query(world, stores, asBuffer) as Uint32Array;
    if (entities.length === 0) return;
    const args: SystemArgs = { stores: {}, entities, dt, parameters };
    for (const [i, term] of terms.entries()) {
      const columns = Object.entries(stores[i]).filter(([, column]) => isTypedArray(column));
      args.stores[nameOf(term)] = Object.fromEntries(columns);
    }
    dispatch(pool, kernel, args, entities.length, {
      shardFrom: isShardable ? shardFrom : Infinity,
      shardSize: Math.ceil(entities.length / LEAST_SHARDS),
      repeatable: false,
    });
    for (const store of stores.slice(reads.length)) markChanged(world, store, entities);
  };
}
