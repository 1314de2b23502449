/** From the cells that an actor shows, back through the pipeline to the cells they came from. */

import { mat4, type ReadonlyMat4 } from 'gl-matrix';
import { CellPosition, evaluatePosition } from '../../src/cells/position.ts';
import { squaredDistance } from '../../src/cells/vectors.ts';
import type { Vec3 } from '../../src/data/bounds.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { type Dataset, isDataset } from '../../src/data/dataset.ts';
import { CellReader, geometryOf } from '../../src/locators/cell-reader.ts';
import { CellList } from '../../src/locators/structures/search.ts';
import type { Actor } from '../actor.ts';
import type { SceneContext } from '../handle.ts';
import type { PipelineNode } from '../pipeline-node.ts';

interface Stage {
  readonly node: PipelineNode;
  readonly data: DataObject;
  readonly movesPoints: boolean;
}

/** An actor as it is now. Answers come later, when its pipeline may have moved on. */
export interface Target {
  readonly actor: Actor;
  readonly matrix: ReadonlyMat4;
  /** What it shows, and then each result that the one before was made from. */
  readonly stages: readonly Stage[];
}

/** @param madeAt The tick up to which `result` took account of its input. */
function stagesOf(
  { world, handles }: SceneContext,
  last: number,
  result: DataObject | undefined,
  madeAt: number,
): Stage[] {
  const { Algorithm, Data, Execution } = world.components;
  const stages: Stage[] = [];
  for (let node = last, data = result, tick = madeAt; data; tick = Execution.executedTick[node]) {
    const step = Algorithm.step[node];
    const filter = step?.type === 'filter' ? step.definition : undefined;
    const movesPoints = Boolean(filter?.movesPoints);
    stages.push({ node: handles.get(node) as PipelineNode, data, movesPoints });
    // A filter that sees a whole tree numbers cells in its own way.
    if (!filter || filter.takesTrees) break;
    node = Algorithm.input[node];
    const output = Algorithm.output[node];
    data = Data.changed[output] <= tick ? Data.dataset[output] : undefined;
  }
  return stages;
}

/** With the result that is on screen, or else its node's latest, which may not be there yet. */
export function targetOf(
  context: SceneContext,
  actor: number,
  which: 'shown' | 'latest' = 'shown',
): Target {
  const { Data, Execution, Geometry, Mapper, WorldMatrix } = context.world.components;
  const [node, output] = [Mapper.node[actor], Mapper.dataset[actor]];
  return {
    actor: context.handles.get(actor) as Actor,
    matrix: mat4.copy(
      new Array<number>(16),
      WorldMatrix.matrix.subarray(16 * actor, 16 * actor + 16),
    ),
    stages:
      which === 'shown'
        ? stagesOf(context, node, Geometry.dataset[output], Geometry.shownTick[output])
        : stagesOf(context, node, Data.dataset[output], Execution.executedTick[node]),
  };
}

/** The dataset that has the same place in one tree as `block` has in another of that shape. */
export function counterpart(
  block: Dataset,
  tree: DataObject,
  other: DataObject | undefined,
): Dataset | undefined {
  if (tree === block) return isDataset(other) ? other : undefined;
  if (tree.kind !== 'multiblock' || other?.kind !== 'multiblock') return undefined;
  for (const [i, { data }] of tree.blocks.entries()) {
    const found = data && counterpart(block, data, other.blocks[i]?.data);
    if (found) return found;
  }
  return undefined;
}

/** One step upstream. */
interface Link {
  readonly made: Dataset;
  readonly movesPoints: boolean;
  /** None where the cells are the same. */
  readonly cellIds: Int32Array | undefined;
  readonly node: PipelineNode;
  readonly dataset: Dataset;
}

function* linksOf({ stages }: Target, shown: Dataset): Generator<Link> {
  let made = shown;
  for (const [i, { node, data }] of stages.slice(1).entries()) {
    const dataset = counterpart(made, stages[i].data, data);
    if (!dataset) return;
    const cellIds = made === dataset ? undefined : made.sourceCellIds;
    const isAlike = made.cellCount === dataset.cellCount && made.pointCount === dataset.pointCount;
    if (!cellIds && !isAlike) return;
    yield { made, movesPoints: stages[i].movesPoints, cellIds, node, dataset };
    made = dataset;
  }
}

interface Origin {
  readonly node: PipelineNode;
  readonly dataset: Dataset;
}

export function traceCells(
  target: Target,
  shown: Dataset,
  ids: Int32Array,
): Origin & { cellIds: Int32Array } {
  let traced = { node: target.stages[0].node, dataset: shown, cellIds: ids };
  for (const { node, dataset, cellIds: sources } of linksOf(target, shown)) {
    const cellIds = sources ? traced.cellIds.map((cell) => sources[cell]) : traced.cellIds;
    traced = { node, dataset, cellIds };
  }
  if (traced.cellIds === ids) return traced;
  const cellIds = traced.cellIds.sort().filter((cell, i, all) => cell !== all[i - 1]);
  return { ...traced, cellIds };
}

/** Where a position in a cell was, before a filter moved the cell's points. */
function positionBefore({ made, dataset }: Link, cell: number, source: number, x: Vec3): Vec3 {
  const [after, before] = [made, dataset].map((each) => new CellReader(geometryOf(each)));
  if (!after.load(cell) || !before.load(source) || after.buffer.size !== before.buffer.size)
    return x;
  const place = new CellPosition();
  evaluatePosition(after.buffer, x, place);
  const { ids, size } = after.buffer;
  // A mirror image lists the same points in another order.
  const keepsIds = ids
    .subarray(0, size)
    .every((id) => before.buffer.ids.subarray(0, size).includes(id));
  const order = keepsIds ? ids : before.buffer.ids;
  const moved: [...Vec3] = [0, 0, 0];
  for (let i = 0; i < 3 * size; i++)
    moved[i % 3] += place.weights[(i / 3) | 0] * dataset.point(order[(i / 3) | 0])[i % 3];
  return moved;
}

export function tracePlace(
  target: Target,
  shown: Dataset,
  cell: number,
  point: Vec3,
): Origin & { cellId: number; pointId: number } {
  let traced = { node: target.stages[0].node, dataset: shown, cellId: cell };
  let x = point;
  for (const link of linksOf(target, shown)) {
    const cellId = link.cellIds?.[traced.cellId] ?? traced.cellId;
    if (link.movesPoints) x = positionBefore(link, traced.cellId, cellId, x);
    traced = { node: link.node, dataset: link.dataset, cellId };
  }
  const gapTo = (id: number): number => squaredDistance(traced.dataset.point(id), 0, x, 0);
  const pointId = traced.dataset
    .cellPointIds(traced.cellId)
    .reduce((best, id) => (gapTo(id) < gapTo(best) ? id : best));
  return { ...traced, pointId };
}

/** The shown cells that were made from some cells upstream, if that dataset has as many as it had. */
export function cellsFrom(
  target: Target,
  shown: Dataset,
  wanted: Origin & { cellIds: Int32Array },
): { dataset: Dataset; shownIds: Int32Array } | undefined {
  const links = [...linksOf(target, shown)];
  const depth = target.stages.findIndex(({ node }) => node === wanted.node);
  const dataset = depth === 0 ? shown : links[depth - 1]?.dataset;
  if (dataset?.cellCount !== wanted.dataset.cellCount) return undefined;
  let shownIds = wanted.cellIds;
  for (const { dataset: input, cellIds: sources } of links.slice(0, depth).reverse()) {
    if (!sources) continue;
    const marks = new Uint8Array(input.cellCount);
    for (const cell of shownIds) marks[cell] = 1;
    const made = new CellList();
    for (let cell = 0; cell < sources.length; cell++) if (marks[sources[cell]]) made.add(cell);
    shownIds = made.ids.slice(0, made.length);
  }
  return { dataset, shownIds };
}
