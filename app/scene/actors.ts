import { type DataObject, isDataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import type { SystemFunction, SystemOptions } from '../../systems/user-systems.ts';
import { Actor } from '../actor.ts';
import type { ActorOptions, AssemblyOptions } from '../actor-options.ts';
import { Assembly } from '../assembly.ts';
import type { SourceOptions } from '../node-kinds.ts';
import { PipelineNode } from '../pipeline-node.ts';
import { checkSystemOptions } from '../scene-options.ts';
import { SceneCore } from './core.ts';

/** The part of a scene that holds its actors and the users' systems. */
export abstract class ActorScene extends SceneCore {
  readonly #sources = new WeakMap<DataObject, PipelineNode<SourceOptions, DataObject>>();

  /** Shows a node's output, or a dataset. Actors of one node or dataset share their geometry. */
  add(data: PipelineNode<object, DataObject> | DataObject, options: ActorOptions = {}): Actor {
    if (isDataObject(data)) return this.#addData(data, options);
    if (!(data instanceof PipelineNode) || data.context !== this.context) {
      throw new CellwrightError('bad-option', 'add takes a dataset, or a node of the same scene');
    }
    return new Actor(data, options);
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
  addSystem(system: SystemFunction, options: SystemOptions = {}): () => void {
    if (typeof system !== 'function') {
      throw new CellwrightError('bad-option', 'addSystem takes a function of the world and dt');
    }
    return this.schedule.userSystems.add(system, checkSystemOptions(options));
  }

  /** Nobody else would dispose of the node that this makes, so it goes with its last actor. */
  #addData(data: DataObject, options: ActorOptions): Actor {
    const known = this.#sources.get(data);
    const node =
      known?.disposed === false && known.options.dataset === data ? known : this.source(data);
    this.#sources.set(data, node);
    const disposeIfUnused = (): void => {
      if (this.world.components.Algorithm.consumers[node.entity]?.size === 0) node.dispose();
    };
    try {
      return new Actor(node, options, disposeIfUnused);
    } finally {
      disposeIfUnused();
    }
  }
}
