import { CellwrightError } from '../../../src/errors.ts';
import type { Abi, Handle } from './abi.ts';
import type { Library } from './load-library.ts';

/** Each function's parameters: `i` for an int, `h` for a handle and `p` for a pointer. */
const SIGNATURES = {
  Init_thread: 'ppip',
  Finalize: '',
  Abort: 'hi',
  Error_string: 'ipp',
  Comm_set_errhandler: 'hh',
  Comm_rank: 'hp',
  Comm_size: 'hp',
  Comm_dup: 'hp',
  Comm_split: 'hiip',
  Comm_free: 'p',
  Dims_create: 'iip',
  Cart_create: 'hippip',
  Cart_coords: 'hiip',
  Isend: 'pihiihp',
  Irecv: 'pihiihp',
  Iprobe: 'iihpp',
  Test: 'ppp',
  Ibarrier: 'hp',
  Ibcast: 'pihihp',
  Ireduce: 'ppihhihp',
  Iallreduce: 'ppihhhp',
} as const;

export type FunctionName = keyof typeof SIGNATURES;
export type Argument = Handle | ArrayBufferView | null;

const LONGEST_ERROR = 1024;

/** MPI's C functions, whose failures are thrown. */
export class Binding {
  readonly abi: Abi;
  /** In the world, once MPI has started. */
  rank = 0;
  #isOpen = true;
  readonly #functions: Record<string, (...args: Argument[]) => number> = {};

  constructor({ abi, functions }: Library) {
    this.abi = abi;
    const types: Record<string, string> = { i: 'int', h: abi.handleType, p: 'void *' };
    for (const [name, letters] of Object.entries(SIGNATURES)) {
      const parameters = Array.from(letters, (letter) => types[letter]);
      this.#functions[name] = functions.func(`MPI_${name}`, 'int', parameters);
    }
  }

  call(name: FunctionName, ...args: Argument[]): void {
    if (!this.#isOpen) throw this.error('MPI has ended; use it only inside runMpi');
    const code = this.#functions[name](...args);
    if (name === 'Finalize') this.#isOpen = false;
    if (code !== 0) throw this.error(`MPI_${name} failed: ${this.#describe(code)}`);
  }

  /** Calls a function whose last parameter takes its result, an int. */
  int(name: FunctionName, ...args: Argument[]): number {
    const result = new Int32Array(1);
    this.call(name, ...args, result);
    return result[0];
  }

  /** Calls a function whose last parameter takes its result, a handle. */
  handle(name: FunctionName, ...args: Argument[]): Handle {
    const result = this.abi.slot();
    this.call(name, ...args, result);
    return result[0];
  }

  error(message: string): CellwrightError {
    return new CellwrightError('mpi', `rank ${this.rank}: ${message}`);
  }

  /** MPICH adds a stack of calls, of which the last line has the cause. */
  #describe(code: number): string {
    const [text, length] = [Buffer.alloc(LONGEST_ERROR), new Int32Array(1)];
    this.#functions.Error_string(code, text, length);
    const lines = text.toString('latin1', 0, length[0]).trim().split('\n');
    const cause = lines.length > 1 ? lines[lines.length - 1].replace(/^\S+: /, '') : undefined;
    return cause ? `${lines[0].replace(', error stack:', '')} (${cause})` : lines[0];
  }
}
