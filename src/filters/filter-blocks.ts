import type { DataObject } from '../data/data-object.ts';
import { isDataset } from '../data/dataset.ts';
import { summarizeBlocks } from '../data/summarize-blocks.ts';
import { CellwrightError } from '../errors.ts';
import type { Executor } from '../parallel/executor.ts';
import type { FilterDefinition } from './definition.ts';

/**
 * Runs a filter on a dataset, or on each block of a tree. Defaults come from the whole tree, so one
 * plane or value cuts every block. A block that lacks the array to cut by comes out empty.
 */
export function filterBlocks(
  filter: FilterDefinition,
  input: DataObject,
  options: object,
  executor: Executor,
): DataObject {
  if (isDataset(input)) return filter.run(input, options, executor);
  if (input.kind === 'field') {
    throw new CellwrightError(
      'unsupported',
      `${filter.name} needs points and cells, and ${input.name ?? 'its input'} has only field data`,
    );
  }
  const blockCount = input.datasets.length;
  if (blockCount === 0) return input;
  const resolved = filter.resolve(summarizeBlocks(input), options);
  const misses: CellwrightError[] = [];
  let done = -1;
  const progress = (fraction: number): void => executor.progress((done + fraction) / blockCount);
  const output = input.map((dataset) => {
    done++;
    progress(0);
    try {
      return filter.run(dataset, resolved, { ...executor, progress });
    } catch (thrown) {
      if (!(thrown instanceof CellwrightError && thrown.code === 'unknown-array')) throw thrown;
      misses.push(thrown);
      return undefined;
    }
  });
  if (misses.length === blockCount) throw misses[0];
  return output;
}
