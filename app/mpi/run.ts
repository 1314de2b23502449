import { CellwrightError } from '../../src/errors.ts';
import { stripGhosts } from '../../src/filters/pieces/strip-ghosts.ts';
import { readInformation } from '../../src/io/read.ts';
import { write } from '../../src/io/write.ts';
import type { Flags } from '../cli/flags.ts';
import { isSeries, parseTask, perform, type Runner } from '../cli/run.ts';
import { isParallelFile } from '../cli/write-pieces.ts';
import { gatherData } from './pipeline/gather-data.ts';
import type { Rank } from './pipeline/rank.ts';
import { runSteps } from './pipeline/run-steps.ts';
import { spread } from './pipeline/spread.ts';
import { writeParallel } from './write-parallel.ts';

/** `cellwright run FILE [STEP...] -o OUT --mpi`, on one of the ranks. */
export async function runOnRank(rank: Rank, operands: string[], flags: Flags): Promise<void> {
  if (flags.pieces !== undefined) {
    throw new CellwrightError('bad-option', 'With --mpi each rank is a piece; leave out --pieces');
  }
  if (/\.html?$/i.test(flags.output ?? '')) {
    throw new CellwrightError('bad-option', 'A page holds its whole input; leave out --mpi');
  }
  const task = parseTask(operands, flags);
  const { file: source, root, steps, output } = task;
  const once: Runner['once'] = async (work) =>
    rank.world.broadcast(rank.isRoot ? await work() : undefined);
  await perform(task, {
    isParallel: true,
    once,
    async write(time, pathFor): Promise<void> {
      // Of a series, only the steps that are trees are gathered.
      const isTree = async (): Promise<boolean> =>
        steps.some(({ filter }) => filter === 'extractBlocks') ||
        (await readInformation(source, { root, time })).kind === 'multiblock';
      const mayGather = isSeries(output) ? await once(isTree) : !isParallelFile(output);
      const share = await runSteps(rank, { source, root, time }, steps, Number(mayGather));
      const path = pathFor(share.data.kind);
      if (isParallelFile(path)) {
        await writeParallel(rank, path, stripGhosts(rank.executor, spread(rank, share, 0).data, 0));
      } else {
        const whole = gatherData(rank, share);
        if (whole) await write(path, whole, { onWarning: rank.warn });
      }
      rank.printWarnings();
    },
  });
}
