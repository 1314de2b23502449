import type { LibraryHandle } from 'koffi';
import { CellwrightError, quote, toCellwrightError } from '../../../src/errors.ts';
import { type Abi, MPICH_ABI, openMpiAbi } from './abi.ts';

export interface Library {
  readonly file: string;
  readonly abi: Abi;
  readonly functions: Pick<LibraryHandle, 'func'>;
}

const OPEN_MPI = ['libmpi.so.40', 'libmpi.40.dylib'];
const MPICH = ['libmpich.so.12', 'libmpi.so.12', 'libmpi.12.dylib'];

/** A library must be of the same make as the launcher, which shows in the environment. */
function candidates({ OMPI_COMM_WORLD_SIZE, PMI_RANK }: NodeJS.ProcessEnv): string[] {
  if (OMPI_COMM_WORLD_SIZE) return OPEN_MPI;
  return PMI_RANK ? [...MPICH, ...OPEN_MPI] : [...OPEN_MPI, ...MPICH];
}

export async function loadLibrary(chosen: string | undefined): Promise<Library> {
  const koffi = await import('koffi').catch((cause) => {
    const message =
      'MPI needs the optional package koffi, which did not load; run "npm install koffi"';
    throw new CellwrightError('mpi', message, { cause });
  });
  let reason = '';
  for (const file of chosen ? [chosen] : candidates(process.env)) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const functions = koffi.load(file, { global: true });
      return { file, functions, abi: abiOf(functions) };
    } catch (thrown) {
      reason ||= toCellwrightError(thrown).message;
    }
  }
  const problem = chosen ? `${quote(chosen)} is no usable MPI library` : 'No MPI library was found';
  throw new CellwrightError(
    'mpi',
    `${problem} (${reason}); install Open MPI or MPICH, as with "apt install openmpi-bin" or ` +
      '"module load openmpi", or set CELLWRIGHT_MPI_LIBRARY to the path of libmpi.so',
  );
}

const LONGEST_VERSION = 8192;

function abiOf(functions: LibraryHandle): Abi {
  const text = Buffer.alloc(LONGEST_VERSION);
  const length = new Int32Array(1);
  functions.func('int MPI_Get_library_version(void *, void *)')(text, length);
  const version = text.toString('latin1', 0, length[0]);
  if (/Open MPI/.test(version)) return openMpiAbi((symbol) => functions.symbol(symbol));
  if (/MPICH|MVAPICH|Intel/.test(version)) return MPICH_ABI;
  throw new Error(`${quote(version)} is neither Open MPI nor MPICH`);
}
