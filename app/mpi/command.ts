import { type Flags, workersOf } from '../cli/flags.ts';
import { runMpi } from './controller/run-mpi.ts';
import { Rank } from './pipeline/rank.ts';
import { runOnRank } from './run.ts';

/** `run` or `render` with `--mpi`. */
export function executeOverMpi(command: string, operands: string[], flags: Flags): Promise<void> {
  return runMpi(async (world) => {
    const rank = new Rank(world, workersOf(flags));
    const act = command === 'run' ? runOnRank : (await import('./render/render.ts')).renderOnRank;
    await act(rank, operands, flags);
    if (flags.stats) rank.printStatistics();
    rank.dispose();
  });
}
