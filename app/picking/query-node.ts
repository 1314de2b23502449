import type { Dataset } from '../../src/data/dataset.ts';
import { CellLocator } from '../../src/locators/cell-locator.ts';
import type { Structure } from '../../src/locators/structure.ts';
import type { Batch } from '../../systems/locators/jobs.ts';
import { treesFor } from '../../systems/locators/trees.ts';
import type { PipelineNode } from '../pipeline-node.ts';

type Node = PipelineNode<object, Dataset>;

async function locate(node: Node): Promise<{ locator: CellLocator; structure: Structure }> {
  const dataset = await node.update();
  const locator = new CellLocator(dataset);
  const [{ structure }] = await treesFor(node.context, node.entity, dataset);
  return { locator: locator.adopt(dataset, structure), structure };
}

export async function locatorOf(node: Node): Promise<CellLocator> {
  return (await locate(node)).locator;
}

export async function inWorkers<Result>(
  node: Node,
  requestOf: (locator: CellLocator) => Batch['request'],
): Promise<Result> {
  const { locator, structure } = await locate(node);
  const parameters: Batch = { structure, request: requestOf(locator) };
  return node.context.pool.run({ name: 'queryLocator', inputs: [locator.dataset], parameters });
}
