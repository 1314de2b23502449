import type { StoreBase } from '../components/store.ts';
import { markChanged, type World } from '../components/world.ts';
import { toCellwrightError } from '../src/errors.ts';
import type { Runtime } from './system.ts';
import { track } from './tessellation/track.ts';

type Demand<Module> = (runtime: Runtime, wakes: StoreBase, entity: number) => Module | undefined;

/**
 * Keeps a system's rarely used code from pages that do not use it. The function gives the module
 * if it has arrived. If not, it loads it, and then marks a row as changed to wake the system.
 */
export function onDemand<Module>(load: () => Promise<Module>): Demand<Module> {
  let module: Module | undefined;
  const asked = new WeakSet<World>();
  return (runtime, wakes, entity) => {
    if (module || asked.has(runtime.world)) return module;
    asked.add(runtime.world);
    const arrive = (loaded: Module): void => {
      module = loaded;
      markChanged(runtime.world, wakes, entity);
    };
    track(
      runtime,
      load().then(arrive, (thrown) => runtime.report.error(toCellwrightError(thrown))),
    );
    return undefined;
  };
}
