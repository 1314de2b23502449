import { toCellwrightError } from '../../src/errors.ts';
import { bindSystem, type CustomSystem, type Term } from '../../systems/custom-system.ts';
import { stopChoosing } from '../../systems/lod/select-levels.ts';
import { track } from '../../systems/tessellation/track.ts';
import type { SystemFunction, SystemOptions } from '../../systems/user-systems.ts';
import { Actor } from '../actor.ts';
import type { ActorOptions, AssemblyOptions } from '../actor-options.ts';
import { Assembly } from '../assembly.ts';
import { absolute } from '../custom-steps.ts';
import { checkSystemOptions, type SceneOptions } from '../scene-options.ts';
import { checkShowable, type Showable, showData } from '../show-data.ts';
import { SceneCore } from './core.ts';
import { CullingSettings, LodSettings } from './speed-settings.ts';

/** The part of a scene that holds its actors and the users' systems. */
export abstract class ActorScene extends SceneCore {
  readonly culling: CullingSettings;
  readonly lod: LodSettings;

  /** @internal */
  constructor(options: SceneOptions) {
    super(options);
    const { context, world } = this;
    this.culling = new CullingSettings(world);
    this.lod = new LodSettings(world);
    this.cleanups.unshift(() => stopChoosing(context));
    const { canvas } = options;
    if (canvas && 'style' in canvas) context.onDraggable = () => this.#allowDragging(canvas);
  }

  /** Shows a node's output, or a dataset. Actors of one node or dataset share their geometry. */
  add(data: Showable, options: ActorOptions = {}): Actor {
    checkShowable(this.context, data, 'add');
    return showData(this.context, data, (node, onDisposed) => new Actor(node, options, onDisposed));
  }

  /** Makes a group that moves, hides and is coloured as one. Its parts name it as their `parent`. */
  addAssembly(options: AssemblyOptions = {}): Assembly {
    return new Assembly(this.context, options);
  }

  /** The actors, in the order that they were added. */
  get actors(): Actor[] {
    return [...this.handles.values()].filter((handle) => handle instanceof Actor);
  }

  /** Adds a system that runs at the start of each frame. Returns a function that removes it. */
  addSystem(system: SystemFunction, options?: Omit<SystemOptions, 'module'>): () => void;
  /** Adds a system from `defineSystem`. Its `parameters` are plain data, and are sent in each frame. */
  addSystem<Terms extends Term, Parameters>(
    system: CustomSystem<Terms, Parameters>,
    options?: SystemOptions & { parameters?: Parameters },
  ): () => void;
  addSystem(
    system: SystemFunction | CustomSystem,
    options: SystemOptions & { parameters?: unknown } = {},
  ): () => void {
    const { userSystems } = this.schedule;
    if (typeof system === 'function') return userSystems.add(system, checkSystemOptions(options));
    const { parameters, ...rest } = options ?? {};
    const { module = system?.module, ...checked } = checkSystemOptions(rest);
    const run = bindSystem(this.context, system, module && absolute(module), parameters);
    return userSystems.add(run, { ...checked, name: checked.name ?? system.name });
  }

  #allowDragging(canvas: HTMLCanvasElement): void {
    const { context } = this;
    context.onDraggable = undefined;
    const listening = new AbortController();
    this.cleanups.push(() => listening.abort());
    const work = import('../drag-actors.ts')
      .then(({ dragActors }) => dragActors(this, canvas, listening.signal))
      .catch((thrown) => context.report.error(toCellwrightError(thrown)));
    track(context, work);
  }
}
