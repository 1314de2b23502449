import { setTimeout } from 'node:timers/promises';
import { CellwrightError, toCellwrightError } from '../../../src/errors.ts';
import { checkOptions, type OptionKinds, TEXT, wholeNumber } from '../../../src/options.ts';
import { printProblem } from '../../cli/terminal.ts';
import { Binding } from './binding.ts';
import { Communicator } from './communicator.ts';
import { loadLibrary } from './load-library.ts';
import { Traffic } from './traffic.ts';

export interface MpiOptions {
  /**
   * The name or path of the MPI library. Default: `CELLWRIGHT_MPI_LIBRARY`, or else the Open MPI or
   * MPICH that suits the launcher.
   */
  library?: string;
  /** Longer arrays go in several calls of MPI. It must be the same on all ranks. Default: 2³⁰. */
  chunkBytes?: number;
}

const KINDS: OptionKinds<MpiOptions> = {
  library: { kind: TEXT },
  chunkBytes: { kind: wholeNumber(8) },
};

/** Only the main thread calls MPI. */
const THREAD_FUNNELED = 1;
/** What launchers call the number of processes that they started. The first that is set counts. */
const SIZE_VARIABLES = ['OMPI_COMM_WORLD_SIZE', 'PMI_SIZE', 'SLURM_STEP_NUM_TASKS'];
/** Most failures are those of all ranks, and rank 0 gets this long to be the only one to say so. */
const HEAD_START_MS = 300;
/** A launcher may drop what it has not passed on when the job is aborted. */
const FLUSH_MS = 50;

let hasStarted = false;

/**
 * Starts MPI, runs `main` on this rank, and ends MPI, which a process can do once. If `main`
 * throws, the rank prints the cause and aborts the whole job with the status 1.
 */
export async function runMpi<Result>(
  main: (world: Communicator) => Result | Promise<Result>,
  options: MpiOptions = {},
): Promise<Result> {
  const { library: chosen, chunkBytes = 2 ** 30 } = checkOptions('runMpi', KINDS, options);
  const library = await loadLibrary(chosen ?? process.env.CELLWRIGHT_MPI_LIBRARY);
  if (hasStarted) throw new CellwrightError('mpi', 'A process can start MPI only once');
  hasStarted = true;
  const mpi = new Binding(library);
  const everyone = mpi.abi.constant('world');
  mpi.int('Init_thread', null, null, THREAD_FUNNELED);
  mpi.call('Comm_set_errhandler', everyone, mpi.abi.constant('errorsReturn'));
  mpi.rank = mpi.int('Comm_rank', everyone);
  try {
    const traffic = new Traffic(mpi, chunkBytes);
    const world = new Communicator(traffic, mpi.handle('Comm_dup', everyone));
    const launched = Number(SIZE_VARIABLES.map((name) => process.env[name]).find(Boolean));
    if (world.size === 1 && launched > 1) {
      throw mpi.error(
        `${launched} processes were started, but ${library.file} sees only one; set CELLWRIGHT_MPI_LIBRARY to the launcher's own library, or give srun --mpi=pmix or --mpi=pmi2`,
      );
    }
    const result = await main(world);
    if (!traffic.isIdle) throw mpi.error('A sendAsync or a receiveAsync was not awaited');
    traffic.wait(traffic.start([traffic.request('Ibarrier', everyone)]));
    mpi.call('Finalize');
    return result;
  } catch (thrown) {
    const { code, message } = toCellwrightError(thrown);
    if (mpi.rank > 0) await setTimeout(HEAD_START_MS);
    printProblem(code === 'mpi' ? message : mpi.error(message).message);
    await setTimeout(FLUSH_MS);
    mpi.call('Abort', everyone, 1);
    return process.exit(1);
  }
}
