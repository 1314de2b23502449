/** A file taken through steps by all ranks together. Everything here is collective. */
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import { DUPLICATE_CELL, ghostsOf } from '../../../src/data/ghosts.ts';
import type { Extent } from '../../../src/data/lattice.ts';
import { summarizeBlocks } from '../../../src/data/summarize-blocks.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { stripGhosts } from '../../../src/filters/pieces/strip-ghosts.ts';
import { defaultsVary } from '../../../src/filters/pieces/survey.ts';
import type { FileOptions } from '../../../systems/jobs/read-file.ts';
import { fileOptionsOf, findFilter, type Options, type Step } from '../../viewer/steps.ts';
import { conform } from './conform.ts';
import { filterPiece } from './filter-piece.ts';
import { gatherData } from './gather-data.ts';
import { measureWhole } from './measure-whole.ts';
import type { Rank } from './rank.ts';
import { readFile, readShare, shareOfWhole } from './read-share.ts';
import { REDUCTIONS } from './reductions.ts';
import type { Share } from './share.ts';
import { spread } from './spread.ts';
import { levelsFor, mustOrientWhole, ORDER_EFFECTS, strategyOf } from './strategy.ts';

const EVERYWHERE: Extent = [-Infinity, Infinity, -Infinity, Infinity, -Infinity, Infinity];

/** @param levels The ghost layers to leave round the result. */
export async function runSteps(
  rank: Rank,
  file: FileOptions,
  steps: readonly Step[],
  levels: number,
): Promise<Share> {
  let share = await readShare(rank, file, levelsFor(steps, levels));
  for (const [index, step] of steps.entries()) {
    share = await runStep(rank, share, step, levelsFor(steps.slice(index + 1), levels), file.time);
  }
  rank.printWarnings();
  return share;
}

/** @param levels The ghost layers that later steps need. */
export async function runStep(
  rank: Rank,
  input: Share,
  step: Step,
  levels: number,
  time: number | undefined,
): Promise<Share> {
  const strategy = strategyOf(step);
  if (strategy === 'gather' || mustOrientWhole(rank, step, input.data)) {
    return runGathered(rank, input, step, time);
  }
  const filter = findFilter(step.filter);
  const needed = levelsFor([step], levels);
  const options = await readInputs(step, async (source, isList) => {
    const file = { source, time };
    if (isList) return spread(rank, await readShare(rank, file, needed), needed).data;
    return rank.world.broadcast(rank.isRoot ? await readFile(rank, file) : undefined);
  });
  if (defaultsVary(filter, input.data, options)) {
    const whole = summarizeBlocks(measureWhole(rank, input.data));
    Object.assign(options, filter.resolve(whole, options));
  }
  const { data } = spread(rank, input, needed);
  countCells(rank, data);
  const reduction = REDUCTIONS[filter.name];
  if (reduction) return shareOfWhole(rank, await reduction(rank, filter, data, options));

  const output = await filterPiece(rank, filter, data, options);
  const kept = needed > levels ? stripGhosts(rank.executor, output, levels) : output;
  const isGrid = datasetsOf(kept).every((dataset) => 'extent' in dataset);
  return { data: conform(rank, kept), isReordered: !isGrid && rank.world.size > 1 };
}

async function runGathered(
  rank: Rank,
  input: Share,
  step: Step,
  time: number | undefined,
): Promise<Share> {
  const filter = findFilter(step.filter);
  const { isWhole, isReordered, data } = input;
  if (isReordered && filter.name === 'extractCells') {
    throw new CellwrightError(
      'unsupported',
      'extractCells cannot take ids after a step that ran on several ranks, since the cells are then in another order; make it the first step',
    );
  }
  const effect = isReordered && ORDER_EFFECTS[filter.name];
  if (effect)
    rank.warn(`${filter.name} gets its input in another order than in a serial run, so ${effect}`);
  if (!isWhole && rank.world.size > 1) {
    rank.warn(`the pieces are gathered on rank 0 for ${filter.name}, which needs them all`);
  }
  rank.printWarnings();
  const extent =
    'extent' in data ? filter.inputExtent?.(EVERYWHERE, step.options ?? {}) : undefined;
  const whole = gatherData(rank, input, extent);
  const read = (source: string): Promise<DataObject> => readFile(rank, { source, time });
  const output = whole && (await rank.filter(filter, whole, await readInputs(step, read)));
  return { ...shareOfWhole(rank, output), isReordered };
}

/** The step's options, with the files that they name read. */
async function readInputs(
  step: Step,
  read: (path: string, isList: boolean) => Promise<DataObject>,
): Promise<Record<string, unknown>> {
  const options: Record<string, unknown> = { ...(step.options as Options) };
  for (const name of fileOptionsOf(step.filter)) {
    if (options[name] === undefined) continue;
    const isList = findFilter(step.filter).options[name].kind === 'dataList';
    const inputs: DataObject[] = [];
    for (const path of [options[name]].flat()) inputs.push(await read(path as string, isList));
    options[name] = isList ? inputs : inputs[0];
  }
  return options;
}

/** Notes the largest input that the rank has had. */
function countCells({ tally }: Rank, data: DataObject): void {
  let [all, ghosts] = [0, 0];
  for (const dataset of datasetsOf(data)) {
    all += dataset.cellCount;
    for (const bits of ghostsOf(dataset.cellData) ?? []) ghosts += bits & DUPLICATE_CELL;
  }
  if (all - ghosts > tally.cells) [tally.cells, tally['ghost cells']] = [all - ghosts, ghosts];
}
