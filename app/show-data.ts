import { type DataObject, isDataObject } from '../src/data/data-object.ts';
import { CellwrightError } from '../src/errors.ts';
import type { SceneContext } from './handle.ts';
import { SOURCE, type SourceOptions } from './node-kinds.ts';
import { PipelineNode } from './pipeline-node.ts';

/** What an actor or one of its levels can show. */
export type Showable = PipelineNode<object, DataObject> | DataObject;

type SourceNode = PipelineNode<SourceOptions<DataObject>, DataObject>;

const sources = new WeakMap<SceneContext, WeakMap<DataObject, SourceNode>>();

export function checkShowable(context: SceneContext, data: unknown, taker: string): void {
  if (isDataObject(data) || (data instanceof PipelineNode && data.context === context)) return;
  throw new CellwrightError('bad-option', `${taker} takes a dataset, or a node of the same scene`);
}

/**
 * Calls `create` with the node behind some data. A dataset gets one node for all who show it, and
 * as nobody else would dispose of that, each of them calls `onDisposed` and it goes with the last.
 */
export function showData<Shower>(
  context: SceneContext,
  data: Showable,
  create: (node: PipelineNode<object, DataObject>, onDisposed?: () => void) => Shower,
): Shower {
  if (!isDataObject(data)) return create(data);
  const nodes = sources.get(context) ?? new WeakMap<DataObject, SourceNode>();
  sources.set(context, nodes);
  const known = nodes.get(data);
  const node: SourceNode =
    known?.disposed === false && known.options.dataset === data
      ? known
      : new PipelineNode(context, SOURCE, { dataset: data });
  nodes.set(data, node);
  const disposeIfUnused = (): void => {
    if (context.world.components.Algorithm.consumers[node.entity]?.size === 0) node.dispose();
  };
  try {
    return create(node, disposeIfUnused);
  } finally {
    disposeIfUnused();
  }
}
