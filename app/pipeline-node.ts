import { createEntity, destroyEntity, markChanged } from '../components/world.ts';
import type { DataObject, MultiBlock } from '../src/data/data-object.ts';
import type { Dataset } from '../src/data/dataset.ts';
import type { CellwrightError } from '../src/errors.ts';
import { FILTERS } from '../src/filters/catalog.ts';
import type {
  AnyFilter,
  FilterDefinition,
  TreeFilterDefinition,
} from '../src/filters/definition.ts';
import { sameOption } from '../src/options.ts';
import { errorOf, isStale, outputOf, updateNode } from '../systems/execute-node.ts';
import { releaseMeshes } from '../systems/update-pipeline.ts';
import { Handle, type SceneContext } from './handle.ts';
import { filterKind, type NodeKind } from './node-kinds.ts';

/** A filter makes a tree of a tree. */
type Filtered<Input, Output> = Input extends Dataset ? Output : MultiBlock;

/** A method for each filter, which adds a node downstream and computes nothing yet. */
export type FilterMethods = {
  readonly [Name in keyof typeof FILTERS]: (typeof FILTERS)[Name] extends FilterDefinition<
    infer Options,
    infer Output
  >
    ? <Input extends DataObject>(
        this: { readonly output: Input | undefined },
        options?: Options,
      ) => PipelineNode<Options, Filtered<Input, Output>>
    : (typeof FILTERS)[Name] extends TreeFilterDefinition<infer Options, infer Output>
      ? (options?: Options) => PipelineNode<Options, Output>
      : never;
};

function withFilterMethods(): abstract new (
  context: SceneContext,
  entity: number,
) => Handle & FilterMethods {
  abstract class Filterable extends Handle {}
  for (const [name, filter] of Object.entries<AnyFilter>(FILTERS)) {
    Object.defineProperty(Filterable.prototype, name, {
      value(this: Handle, options: object = {}): PipelineNode {
        return new PipelineNode(this.context, filterKind(filter), options, this.entity);
      },
    });
  }
  return Filterable as ReturnType<typeof withFilterMethods>;
}

/** A step of the lazy pipeline: a file, a dataset or a filter. */
export class PipelineNode<
  Options extends object = object,
  Output extends DataObject = Dataset,
> extends withFilterMethods() {
  readonly #kind: NodeKind;

  /** @internal */
  constructor(context: SceneContext, kind: NodeKind, options: object, input = 0) {
    const parameters = { ...kind.check(options) };
    const { world } = context;
    const { Algorithm, Bounds, Data, Execution, Geometry } = world.components;
    super(context, createEntity(world, Algorithm, Execution));
    this.#kind = kind;
    Algorithm.job[this.entity] = kind.job;
    Algorithm.parameters[this.entity] = parameters;
    Algorithm.input[this.entity] = input;
    Algorithm.consumers[this.entity] = new Set();
    Algorithm.consumers[input]?.add(this.entity);
    Algorithm.output[this.entity] = createEntity(world, Data, Geometry, Bounds);
  }

  /** The filter's name, or `'load'` or `'source'`. */
  get kind(): string {
    return this.#kind.name;
  }

  /** The node upstream, if any. */
  get input(): PipelineNode | undefined {
    const { world, handles } = this.context;
    return handles.get(world.components.Algorithm.input[this.entity]) as PipelineNode | undefined;
  }

  /** The options that have been set. */
  get options(): Readonly<Options> {
    return this.context.world.components.Algorithm.parameters[this.entity] as Options;
  }

  /** The last result, which may be stale. None before the first run. */
  get output(): Output | undefined {
    return outputOf(this.context.world, this.entity) as Output | undefined;
  }

  /** How many results the node has made. Runs that failed or were dropped do not count. */
  get runCount(): number {
    return this.context.world.components.Execution.runCount[this.entity];
  }

  /** Whether a change here or upstream has yet to reach `output`. */
  get stale(): boolean {
    return isStale(this.context.world, this.entity);
  }

  /** Why the last run of this node, or of one upstream, failed. */
  get error(): CellwrightError | undefined {
    return errorOf(this.context.world, this.entity);
  }

  /**
   * Changes some options, and computes nothing. `undefined` restores an option's default, and an
   * equal value is no change.
   */
  set(options: Partial<Options>): this {
    const { world } = this.context;
    const { Algorithm } = world.components;
    const current = Algorithm.parameters[this.entity] ?? {};
    const changes = this.#kind.check(options);
    if (Object.entries(changes).some(([name, value]) => !sameOption(value, current[name]))) {
      Algorithm.parameters[this.entity] = { ...current, ...changes };
      markChanged(world, Algorithm, this.entity);
    }
    return this;
  }

  /** Runs whatever is stale up to this node. Resolves with the result for the latest options. */
  async update(): Promise<Output> {
    return (await updateNode(this.context, this.entity)) as Output;
  }

  /** Removes the node, with the nodes downstream of it and the actors that show any of them. */
  dispose(): void {
    if (this.disposed) return;
    const { context, entity } = this;
    const { world, handles, pool } = context;
    const { Algorithm, Execution, Geometry } = world.components;
    for (const consumer of Algorithm.consumers[entity] ?? []) handles.get(consumer)?.dispose();
    // The node that `scene.add` made for a dataset has gone with its last actor.
    if (this.disposed) return;
    Algorithm.consumers[Algorithm.input[entity]]?.delete(entity);

    const output = Algorithm.output[entity];
    Execution.flight[entity]?.controller.abort();
    Geometry.preparing[output]?.abort();
    if (this.output) pool.release(this.output);
    releaseMeshes(context, output);
    destroyEntity(world, output);
    destroyEntity(world, entity);
    handles.delete(entity);
  }
}
