/** A request for a piece or an extent goes upstream, and its answer comes back down. */
import type { Landmark, NodeLink } from '../../components/pipeline.ts';
import { watchEntity } from '../../components/world.ts';
import { type DataObject, isDataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { isWhole, type Part } from '../../src/filters/pieces/part.ts';
import { growExtent, isEmptyExtent } from '../../src/filters/pieces/split-extent.ts';
import { defaultsVary, joinSurveys } from '../../src/filters/pieces/survey.ts';
import { cancelledError } from '../../src/parallel/job.ts';
import { promptCollection } from '../../src/parallel/shared-garbage.ts';
import { untilAborted } from '../../src/parallel/shared-run.ts';
import type { Runtime } from '../system.ts';
import { updateNode } from './execute-node.ts';
import { chainTo, makesParts, modifiedTick, upstreamOf } from './graph.ts';
import { describeNode } from './information.ts';
import { describeFile, readOptionsOf } from './read-series.ts';
import { releasesData } from './release-data.ts';
import {
  announceRun,
  type Computation,
  dataOptionsOf,
  disposedError,
  itemsOf,
  optionsOf,
  replaceData,
  requestFor,
  runFor,
  runnable,
  stepOf,
} from './run-step.ts';

/** The box of its input that a filter with an `inputExtent` reads. */
export async function croppedInput(
  runtime: Runtime,
  node: number,
  signal: AbortSignal,
): Promise<DataObject> {
  const { world } = runtime;
  const { definition } = stepOf(world, node) as Computation & { type: 'filter' };
  const [input, options] = [world.components.Algorithm.input[node], optionsOf(world, node)];
  const whole = (await describeNode(runtime, input)).information.extent;
  const extent = whole && definition.inputExtent?.(whole, options);
  return updatePart(runtime, input, { piece: 0, pieces: 1, ghostLevels: 0, extent }, signal);
}

/** Resolves with a part of the node's result for the latest options. The node's output stays. */
export async function updatePart(
  runtime: Runtime,
  node: number,
  part: Part,
  signal?: AbortSignal,
): Promise<DataObject> {
  const { world } = runtime;
  if (isWhole(part)) return updateNode(runtime, node, signal);
  const isAlive = watchEntity(world, node);
  const wait = async <T>(work: Promise<T>): Promise<T> => {
    const result = await untilAborted(work, signal);
    if (!isAlive()) throw disposedError();
    return result;
  };
  for (;;) {
    await wait(Promise.all(runtime.clockWork));
    const { tick } = world;
    const data = (await wait(asksForNothing(runtime, node, part)))
      ? (await wait(describeNode(runtime, node))).standIn
      : await wait(new PartRequest(runtime, node, part, signal).result(node));
    if (modifiedTick(world, node) <= tick) return data;
  }
}

async function asksForNothing(runtime: Runtime, node: number, part: Part): Promise<boolean> {
  const { world } = runtime;
  if (part.pieces === 0 || !part.extent) return part.pieces === 0;
  if (isEmptyExtent(part.extent)) return true;
  const chain = chainTo(world, node);
  const splitter = chain.findLast((link) => !makesParts(world, link)) ?? chain[0];
  const whole = (await describeNode(runtime, splitter)).information.extent;
  return whole !== undefined && isEmptyExtent(growExtent(part.extent, 0, whole));
}

/** One part, taken through the graph. Each node runs once, for its most demanding consumer. */
class PartRequest {
  readonly #runtime: Runtime;
  readonly #part: Part;
  readonly #signal: AbortSignal | undefined;
  readonly #isAlive: () => boolean;
  /** The ghost levels that each node is asked for. */
  readonly #levels = new Map<number, number>();
  readonly #answers = new Map<number, Promise<DataObject>>();
  readonly #passing: DataObject[] = [];

  constructor(runtime: Runtime, target: number, part: Part, signal: AbortSignal | undefined) {
    const { world } = runtime;
    this.#runtime = runtime;
    this.#part = part;
    this.#signal = signal;
    this.#isAlive = watchEntity(world, target);
    this.#levels.set(target, part.ghostLevels);
    for (const node of upstreamOf(world, target).reverse()) {
      const step = stepOf(world, node);
      if (step.type !== 'filter' || !this.#levels.has(node) || !makesParts(world, node)) continue;
      const needed = this.#levelsOf(node) + (step.definition.ghostLevels ?? 0);
      const listed = dataOptionsOf(step)
        .flatMap(([option, kind]) =>
          kind === 'data' ? [] : itemsOf(optionsOf(world, node)[option]),
        )
        .flatMap((item) => (isDataObject(item) ? [] : item.entity));
      for (const input of [world.components.Algorithm.input[node], ...listed]) {
        this.#levels.set(input, Math.max(this.#levelsOf(input), needed));
      }
    }
  }

  /** The target's part. Workers then forget what was made on the way, unless its node keeps it. */
  async result(target: number): Promise<DataObject> {
    try {
      return await this.#answer(target, this.#part.ghostLevels);
    } finally {
      for (const data of this.#passing) this.#runtime.pool.release(data);
    }
  }

  /** The node's part, with no more than so many ghost levels. */
  async #answer(node: number, levels: number): Promise<DataObject> {
    if (!this.#answers.has(node)) this.#answers.set(node, this.#recall(node));
    const data = await (this.#answers.get(node) as Promise<DataObject>);
    if (levels >= this.#levelsOf(node)) return data;
    const stripped = await this.#run('stripGhosts', data, levels);
    this.#passing.push(stripped);
    return stripped;
  }

  #levelsOf(node: number): number {
    return this.#levels.get(node) ?? 0;
  }

  #check(): void {
    if (!this.#isAlive()) throw disposedError();
    if (this.#signal?.aborted) throw cancelledError();
  }

  #run<Result = DataObject>(name: string, data: DataObject, parameters?: unknown): Promise<Result> {
    return this.#runtime.pool.run({ name, inputs: [data], parameters, signal: this.#signal });
  }

  /** A node keeps its last part, so that a change further down does not read it again. */
  async #recall(node: number): Promise<DataObject> {
    this.#check();
    const { world, pool } = this.#runtime;
    const { Execution } = world.components;
    const part = { ...this.#part, ghostLevels: this.#levelsOf(node) };
    const key = JSON.stringify([part.piece, part.pieces, part.ghostLevels, part.extent]);
    const last = Execution.part[node];
    if (last?.key === key && modifiedTick(world, node) <= last.tick) return last.data;
    Execution.part[node] = undefined;
    if (last) pool.release(last.data);
    const { tick } = world;
    const data = await this.#compute(node, part);
    this.#check();
    if (releasesData(this.#runtime, node)) this.#passing.push(data);
    else Execution.part[node] = { key, tick, data };
    return data;
  }

  async #compute(node: number, part: Part): Promise<DataObject> {
    const [runtime, signal] = [this.#runtime, this.#signal];
    const { world } = runtime;
    const step = stepOf(world, node);
    const given = optionsOf(world, node);
    const isPartitioned = async (): Promise<boolean> =>
      given.pieces === undefined && (await describeFile(runtime, node)).pieceCount > 1;
    if (!makesParts(world, node) || (step.type === 'file' && !(await isPartitioned()))) {
      this.#check();
      return this.#run('cutPart', await updateNode(runtime, node, signal), part);
    }
    if (!('definition' in step)) return this.#read(node, part);

    const own = step.type === 'filter' ? (step.definition.ghostLevels ?? 0) : 0;
    const ghostLevels = part.ghostLevels + own;
    const split = (item: DataObject | NodeLink): Promise<DataObject> =>
      isDataObject(item)
        ? this.#run('cutPart', item, { ...part, ghostLevels })
        : this.#answer(item.entity, ghostLevels);
    const entity = world.components.Algorithm.input[node];
    const [input, options] = await Promise.all([
      entity ? split({ entity }) : undefined,
      replaceData(step, given, async (item, kind) => {
        if (kind === 'dataList' && entity) return split(item);
        return isDataObject(item) ? item : updateNode(runtime, item.entity, signal);
      }),
    ]);
    const filter = step.type === 'filter' && (await runnable(step)).definition;
    if (filter && input && defaultsVary(filter, input, options)) {
      Object.assign(options, filter.resolve(await this.#survey(entity), options));
    }
    this.#check();
    const request = requestFor(step, input, options, {
      part: entity ? undefined : part,
      keepGhosts: own > 0 ? part.ghostLevels : undefined,
    });
    return announceRun(runtime, node, signal, () => runFor(runtime, node, request, signal));
  }

  /** The bounds and ranges of a node's whole result, gathered one piece at a time. */
  async #survey(node: number): Promise<Dataset> {
    this.#check();
    const { world } = this.#runtime;
    const { Execution } = world.components;
    const known = Execution.survey[node];
    if (known && modifiedTick(world, node) <= known.tick) return known.data;
    const { tick } = world;
    const { pieces } = this.#part;
    const surveys: Dataset[] = [];
    for (let piece = 0; piece < pieces; piece++) {
      const part = { piece, pieces, ghostLevels: 0, extent: undefined };
      const data = await updatePart(this.#runtime, node, part, this.#signal);
      surveys.push(await this.#run<Dataset>('survey', data));
      this.#runtime.pool.release(data);
    }
    this.#check();
    Execution.survey[node] = { tick, data: joinSurveys(surveys) };
    return Execution.survey[node].data;
  }

  async #read(node: number, part: Part): Promise<DataObject> {
    const [runtime, signal] = [this.#runtime, this.#signal];
    const { world } = runtime;
    const { Series } = world.components;
    const { tick } = world;
    const { kind, pieceCount } = await describeFile(runtime, node);
    this.#check();
    const options = await readOptionsOf(runtime, node);
    const run = <Result>(name: string, parameters: object): Promise<Result> =>
      runFor(runtime, node, { name, inputs: [], parameters: { options, ...parameters } }, signal);
    if (kind === 'multiblock' && part.extent) {
      return this.#run('cutPart', await updateNode(runtime, node, signal), part);
    }
    return announceRun(runtime, node, signal, async () => {
      let landmarks: Landmark[] | undefined;
      if (kind !== 'multiblock') {
        const known = Series.landmarks[node];
        const isGrid = kind !== 'unstructured' && kind !== 'polygonal';
        if (known && modifiedTick(world, node) <= known.tick) landmarks = known.data;
        else if (isGrid || part.ghostLevels > 0) {
          landmarks = await run<Landmark[]>('locatePieces', { pieceCount });
          this.#check();
          Series.landmarks[node] = { tick, data: landmarks };
        }
      }
      promptCollection();
      return run('readPiece', { part, pieceCount, landmarks });
    });
  }
}
