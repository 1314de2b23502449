import type { Dataset } from '../../src/data/dataset.ts';
import type {
  CellLocator,
  ClosestPointOptions,
  ToleranceOptions,
} from '../../src/locators/cell-locator.ts';
import type { CellPlaces, FirstHits } from '../../src/locators/queries/batches.ts';
import type { PipelineNode } from '../pipeline-node.ts';

type Queries = typeof import('./query-node.ts');

function load(): Promise<Queries> {
  return import('./query-node.ts');
}

/** Queries on a node's latest result. Workers build the structure, and share out the batches. */
export class NodeLocator {
  readonly node: PipelineNode<object, Dataset>;

  /** @internal */
  constructor(node: PipelineNode<object, Dataset>) {
    this.node = node;
  }

  /** Brings the node up to date, and resolves with a locator of that result for single queries. */
  async update(): Promise<CellLocator> {
    return (await load()).locatorOf(this.node);
  }

  /** As `CellLocator.findCells`. */
  async findCells(points: ArrayLike<number>, options: ToleranceOptions = {}): Promise<CellPlaces> {
    return (await load()).inWorkers(this.node, (locator) => locator.findRequest(points, options));
  }

  /** As `CellLocator.closestPoints`. */
  async closestPoints(
    points: ArrayLike<number>,
    options: ClosestPointOptions = {},
  ): Promise<CellPlaces> {
    return (await load()).inWorkers(this.node, (locator) =>
      locator.closestRequest(points, options),
    );
  }

  /** As `CellLocator.intersectLines`. */
  async intersectLines(
    starts: ArrayLike<number>,
    ends: ArrayLike<number>,
    options: ToleranceOptions = {},
  ): Promise<FirstHits> {
    return (await load()).inWorkers(this.node, (locator) =>
      locator.castRequest(starts, ends, options),
    );
  }
}
