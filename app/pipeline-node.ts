import { createEntity, destroyEntity, markChanged } from '../components/world.ts';
import { type DataObject, isDataObject, type MultiBlock } from '../src/data/data-object.ts';
import type { Dataset } from '../src/data/dataset.ts';
import { CellwrightError } from '../src/errors.ts';
import { FILTERS } from '../src/filters/catalog.ts';
import type {
  AnyFilter,
  FilterDefinition,
  TreeFilterDefinition,
} from '../src/filters/definition.ts';
import { isWhole } from '../src/filters/pieces/part.ts';
import { sameOption } from '../src/options.ts';
import { updateNode } from '../systems/pipeline/execute-node.ts';
import { errorOf, inputsOf, isStale, outputOf, upstreamOf } from '../systems/pipeline/graph.ts';
import type { NodeInformation } from '../systems/pipeline/information.ts';
import { forgetFile } from '../systems/pipeline/read-series.ts';
import { memorySizeOf, releaseData } from '../systems/pipeline/release-data.ts';
import { dataOptionsOf, itemsOf } from '../systems/pipeline/run-step.ts';
import { releaseMeshes } from '../systems/update-pipeline.ts';
import { customStep } from './custom-steps.ts';
import type { CustomFilter } from './define.ts';
import { Handle, type SceneContext } from './handle.ts';
import { renewArrays } from './mark-modified.ts';
import { computedKind, type NodeKind } from './node-kinds.ts';
import { toPart, type UpdateOptions } from './update-options.ts';

/** A node of any kind, as the input of another. */
export interface Upstream {
  readonly entity: number;
  readonly output: DataObject | undefined;
}

type OrNode<Value> = Value extends DataObject
  ? Value | Upstream
  : Value extends readonly DataObject[]
    ? readonly (Value[number] | Upstream)[]
    : Value;

/** Options in which a node may stand wherever a dataset does. */
export type Linked<Options> = { [Name in keyof Options]: OrNode<Options[Name]> };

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
        options?: Linked<Options>,
      ) => PipelineNode<Linked<Options>, Filtered<Input, Output>>
    : (typeof FILTERS)[Name] extends TreeFilterDefinition<infer Options, infer Output>
      ? (options?: Linked<Options>) => PipelineNode<Linked<Options>, Output>
      : never;
};

function withFilterMethods(): abstract new (
  context: SceneContext,
  entity: number,
) => Handle & FilterMethods {
  abstract class Filterable extends Handle {}
  for (const [name, definition] of Object.entries<AnyFilter>(FILTERS)) {
    Object.defineProperty(Filterable.prototype, name, {
      value(this: Handle, options: object = {}): PipelineNode {
        const kind = computedKind({ type: 'filter', definition, home: 'catalog' });
        return new PipelineNode(this.context, kind, options, this.entity);
      },
    });
  }
  return Filterable as ReturnType<typeof withFilterMethods>;
}

/** A step of the lazy pipeline: a file, a dataset, a source or a filter. */
export class PipelineNode<
  Options extends object = object,
  Output extends DataObject = Dataset,
> extends withFilterMethods() {
  readonly #kind: NodeKind;

  /** @internal */
  constructor(context: SceneContext, kind: NodeKind, options: object, input = 0) {
    const parameters = { ...kind.check(options) };
    const linked = linksIn(context, kind, parameters);
    const { world } = context;
    const { Algorithm, Bounds, Data, Execution, Geometry, Series } = world.components;
    super(context, createEntity(world, Algorithm, Execution, Series));
    this.#kind = kind;
    Algorithm.step[this.entity] = kind.step;
    Algorithm.parameters[this.entity] = parameters;
    Algorithm.releaseData[this.entity] = Number(context.releaseData);
    Algorithm.consumers[this.entity] = new Set();
    this.#rewire(input, linked);
    Algorithm.output[this.entity] = createEntity(world, Data, Geometry, Bounds);
  }

  /** The name of its filter or source, or `'load'` or `'source'`. */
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

  /** The last result, which may be stale. None before the first run, or after a release. */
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
    const changes = this.#kind.check(options, current);
    if (Object.entries(changes).some(([name, value]) => !sameOption(value, current[name]))) {
      const parameters = { ...current, ...changes };
      this.#rewire(Algorithm.input[this.entity], linksIn(this.context, this.#kind, parameters));
      Algorithm.parameters[this.entity] = parameters;
      forgetFile(this.context, this.entity);
    }
    return this;
  }

  /** Gives a filter another input. A cycle is refused. */
  connect(input: Upstream): this {
    const { Algorithm } = this.context.world.components;
    const [before, after] = [Algorithm.input[this.entity], entityIn(this.context, input)];
    if (!before) throw new CellwrightError('bad-option', `A ${this.kind} node takes no input`);
    if (after !== before) this.#rewire(after, Algorithm.linked[this.entity] ?? []);
    return this;
  }

  /** Adds a node downstream for a filter that `defineFilter` has made. */
  pipe<Own extends object, Made extends Dataset, Input extends DataObject>(
    this: Handle & { readonly output: Input | undefined },
    filter: CustomFilter<Own, Made>,
    options?: Linked<Own>,
  ): PipelineNode<Linked<Own>, Filtered<Input, Made>> {
    const kind = computedKind(customStep(filter, 'filter'));
    return new PipelineNode(this.context, kind, options ?? {}, this.entity);
  }

  /**
   * Says that the named arrays of a `source` node's dataset were rewritten in place. With no names,
   * anything may have changed, points and cells too; any other node then runs or reads again.
   */
  markModified(...arrays: string[]): this {
    const { dataset } = this.options as { dataset?: DataObject };
    if (this.#kind.step.type === 'dataset') {
      this.#markEdited(renewArrays(dataset as DataObject, arrays));
    } else if (arrays.length > 0) {
      const message = `Only the arrays of a dataset in scene.source can be marked, not those of ${this.kind}`;
      throw new CellwrightError('bad-option', message);
    } else {
      forgetFile(this.context, this.entity);
      this.#markEdited(true);
    }
    return this;
  }

  /** The kind, extent, bounds, arrays, time steps and size of the output, without the bulk data. */
  async information(): Promise<NodeInformation> {
    const { describeNode } = await import('../systems/pipeline/information.ts');
    return (await describeNode(this.context, this.entity)).information;
  }

  /**
   * Runs whatever is stale up to this node. Resolves with the result for the latest options, or
   * with the part of it that is asked for. A part does not replace `output`.
   */
  async update(options: UpdateOptions = {}): Promise<Output> {
    const part = toPart(options);
    if (isWhole(part))
      return (await updateNode(this.context, this.entity, options.signal)) as Output;
    const { updatePart } = await import('../systems/pipeline/request-part.ts');
    return (await updatePart(this.context, this.entity, part, options.signal)) as Output;
  }

  /** The bytes of the results that it holds. Arrays that two nodes share count for both. */
  get memorySize(): number {
    return memorySizeOf(this.context, this.entity);
  }

  /** Whether its result goes as soon as the nodes after it have used it. Default: as its scene's. */
  get releaseData(): boolean {
    return this.context.world.components.Algorithm.releaseData[this.entity] === 1;
  }

  set releaseData(releases: boolean) {
    this.context.world.components.Algorithm.releaseData[this.entity] = Number(Boolean(releases));
  }

  /** Frees its results now. The nodes after it stay current, and it runs again on demand. */
  release(): this {
    releaseData(this.context, this.entity);
    return this;
  }

  /** Removes the node, with the nodes downstream of it and the actors that show any of them. */
  dispose(): void {
    if (this.disposed) return;
    const { context, entity } = this;
    const { world, handles } = context;
    const { Algorithm, Execution, Geometry } = world.components;
    for (const consumer of Algorithm.consumers[entity] ?? []) handles.get(consumer)?.dispose();
    // The node that `scene.add` made for a dataset has gone with its last actor.
    if (this.disposed) return;
    for (const input of inputsOf(world, entity)) Algorithm.consumers[input]?.delete(entity);

    const output = Algorithm.output[entity];
    Execution.flight[entity]?.run.controller.abort();
    Geometry.preparing[output]?.abort();
    releaseData(context, entity);
    releaseMeshes(context, output);
    destroyEntity(world, output);
    destroyEntity(world, entity);
    handles.delete(entity);
  }

  /** Gives the node these inputs, unless that would close a cycle, and marks it changed. */
  #rewire(input: number, linked: readonly number[]): void {
    const { world } = this.context;
    const { Algorithm } = world.components;
    const { entity } = this;
    if ([input, ...linked].some((other) => other && upstreamOf(world, other).includes(entity))) {
      throw new CellwrightError(
        'bad-option',
        `${this.kind} cannot take input from itself or from a node after it, which would be a cycle`,
      );
    }
    for (const other of inputsOf(world, entity)) Algorithm.consumers[other]?.delete(entity);
    Algorithm.input[entity] = input;
    Algorithm.linked[entity] = linked;
    for (const other of inputsOf(world, entity)) Algorithm.consumers[other]?.add(entity);
    this.#markEdited(true);
  }

  #markEdited(reshaped: boolean): void {
    const { world } = this.context;
    const { Algorithm } = world.components;
    markChanged(world, Algorithm, this.entity);
    Algorithm.editedTick[this.entity] = world.tick;
    if (reshaped) Algorithm.reshapedTick[this.entity] = world.tick;
  }
}

function entityIn(context: SceneContext, node: unknown): number {
  if (node instanceof PipelineNode && node.context === context) return node.entity;
  throw new CellwrightError('bad-option', "A node's input must be a node of the same scene");
}

/** The nodes that options name. */
function linksIn(context: SceneContext, { step }: NodeKind, options: object): number[] {
  return dataOptionsOf(step)
    .flatMap(([option]) => itemsOf((options as Record<string, unknown>)[option]))
    .flatMap((item) => (isDataObject(item) ? [] : entityIn(context, item)));
}
