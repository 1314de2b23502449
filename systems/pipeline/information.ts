/** The information pass: what a node would give, learnt without its bulk data. */
import type { Step } from '../../components/pipeline.ts';
import { watchEntity } from '../../components/world.ts';
import { allocateLocal, STORAGE } from '../../src/data/array-types.ts';
import { ROLES, type Role } from '../../src/data/attributes.ts';
import {
  type DataObject,
  datasetsOf,
  FieldObject,
  isDataObject,
  MultiBlock,
} from '../../src/data/data-object.ts';
import { ImageGrid } from '../../src/data/grids.ts';
import { memoryOf } from '../../src/data/measure-memory.ts';
import { toCellwrightError } from '../../src/errors.ts';
import { meshLike } from '../../src/filters/extract/copy-listed-cells.ts';
import { runFilter } from '../../src/filters/filter-function.ts';
import { type FileInformation, informationOf } from '../../src/io/information.ts';
import { emptyDataset } from '../../src/io/pieces/empty-like.ts';
import { inlineExecutor } from '../../src/parallel/executor.ts';
import type { Runtime } from '../system.ts';
import { updateNode } from './execute-node.ts';
import { isOutdated, outputOf } from './graph.ts';
import { describeFile } from './read-series.ts';
import { disposedError, optionsOf, replaceData, runnable, stepOf } from './run-step.ts';

/**
 * What a node's output will be. After a filter that has not run, `bounds` is a box that holds the
 * output, if one is known, and `estimatedBytes` is its input's.
 */
export type NodeInformation = FileInformation;

export interface Description {
  readonly information: NodeInformation;
  /** Data of the same kind and with the same arrays, but without points or cells. */
  readonly standIn: DataObject;
}

export function describeNode(runtime: Runtime, target: number): Promise<Description> {
  const { world } = runtime;
  const isAlive = watchEntity(world, target);
  const known = new Map<number, Promise<Description>>();
  const once = (node: number): Promise<Description> => {
    if (!known.has(node)) known.set(node, describe(node));
    return known.get(node) as Promise<Description>;
  };
  const describe = async (node: number): Promise<Description> => {
    const step = stepOf(world, node);
    const given = optionsOf(world, node);
    if (step.type === 'dataset') return describeData(given.dataset as DataObject);
    const current = isOutdated(world, node) ? undefined : outputOf(world, node);
    const input = world.components.Algorithm.input[node];
    const before = step.type === 'filter' ? await once(input) : undefined;
    const file = step.type === 'file' ? await describeFile(runtime, node) : undefined;
    const origin = before?.information ?? file;
    if (current) return describeData(current, origin);
    if (file) return describeFileInformation(file, given.arrays as string[] | undefined);
    const options = await replaceData(step, given, async (item) =>
      isDataObject(item) ? item : (await once(item.entity)).standIn,
    );
    const guess = predict(await runnable(step), before, options);
    if (!isAlive()) throw disposedError();
    return guess ?? describeData(await updateNode(runtime, node), origin);
  };
  return once(target);
}

/** Gives nothing for a step that has to run to be known, such as a sphere. */
function predict(
  step: Step,
  before: Description | undefined,
  options: object,
): Description | undefined {
  if (step.type === 'source' && step.definition.wholeExtent) {
    const extent = step.definition.wholeExtent(options);
    const [i, , j, , k] = extent;
    const corner = step.definition.run(options, inlineExecutor, [i, i, j, j, k, k]);
    const { information, standIn } = describeData(corner);
    const { kind, arrays } = information;
    const { origin, spacing, direction } = corner as Partial<ImageGrid>;
    const bounds = origin && new ImageGrid({ extent, origin, spacing, direction }).bounds;
    const pointType = kind === 'structured' ? 'float64' : undefined;
    return { information: informationOf({ kind, extent, bounds, arrays, pointType }), standIn };
  }
  if (step.type !== 'filter' || !before) return undefined;
  const { definition } = step;
  try {
    const output = runFilter(definition, before.standIn, options, inlineExecutor);
    const { information, standIn } = describeData(output, before.information);
    const { bounds, extent, estimatedBytes } = before.information;
    const keepsGrid = 'extent' in output && !definition.inputExtent && !definition.needsWhole;
    const { pointCount, cellCount } = keepsGrid ? before.information : ({} as NodeInformation);
    const size = { pointCount, cellCount, estimatedBytes, extent: keepsGrid ? extent : undefined };
    const box = definition.movesPoints ? undefined : bounds;
    return { information: { ...information, ...size, bounds: box }, standIn };
  } catch (thrown) {
    // Options that name a cell or a block find none in a stand-in.
    if (toCellwrightError(thrown).code === 'bad-option') return undefined;
    throw thrown;
  }
}

function describeData(data: DataObject, origin?: NodeInformation): Description {
  const datasets = datasetsOf(data);
  const groups = [...datasets.flatMap((part) => [part.pointData, part.cellData]), data.fieldData];
  const arrays = new Map(
    groups.flatMap((group) =>
      [...group].map(({ name, type, components }) => {
        const { association } = group;
        return [`${association} ${name}`, { name, association, type, components }] as const;
      }),
    ),
  );
  const { bounds, pointCount, cellCount } = data.kind === 'field' ? ({} as NodeInformation) : data;
  const information: NodeInformation = {
    kind: data.kind,
    extent: 'extent' in data ? data.extent : undefined,
    bounds,
    pointCount,
    cellCount,
    arrays: [...arrays.values()],
    timeSteps: origin?.timeSteps ?? [],
    pieceCount: origin?.pieceCount ?? 1,
    estimatedBytes: memoryOf(data),
  };
  return { information, standIn: emptied(data) };
}

export function emptied(data: DataObject): DataObject {
  if (data.kind === 'field') return data;
  if (data.kind === 'multiblock') return data.map(emptied);
  const empty =
    'cells' in data ? meshLike(data, { points: data.points.slice(0, 0) }) : emptyDataset(data.kind);
  for (const key of ['pointData', 'cellData'] as const) {
    for (const array of data[key]) empty[key].add(array.withValues(array.values.slice(0, 0)));
    empty[key].copyRoles(data[key]);
  }
  for (const array of data.fieldData) empty.fieldData.add(array);
  empty.name = data.name;
  return empty;
}

/** Headers may not say which array has which role, so the first that fits is taken to. */
const ROLE_SIZES: Partial<Record<Role, number>> = { scalars: 1, vectors: 3 };

function describeFileInformation(file: FileInformation, wanted?: readonly string[]): Description {
  const { kind } = file;
  const arrays = file.arrays.filter(
    ({ name, association }) => association === 'field' || (wanted?.includes(name) ?? true),
  );
  const information = { ...file, arrays };
  if (kind === 'field') return { information, standIn: new FieldObject() };
  const empty = emptyDataset(kind === 'multiblock' ? 'unstructured' : kind);
  for (const { association, name, type, components } of arrays) {
    const values = type === 'string' ? [] : allocateLocal(STORAGE[type], 0);
    const group = empty[`${association}Data`];
    const fits = (role: Role): boolean => ROLE_SIZES[role] === components && !group.getRole(role);
    group.add({ name, type, components, values }, type === 'string' ? undefined : ROLES.find(fits));
  }
  const standIn = kind === 'multiblock' ? new MultiBlock({ blocks: [empty] }) : empty;
  return { information, standIn };
}
