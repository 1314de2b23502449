/** What went wrong, for programs that handle some failures and report the rest. */
export type ErrorCode =
  | 'bad-file'
  | 'unreadable'
  | 'unwritable'
  | 'unsupported'
  | 'bad-data'
  | 'bad-option'
  | 'unknown-array'
  | 'too-large'
  | 'no-webgl2'
  | 'worker-died'
  | 'mpi'
  | 'cancelled'
  | 'disposed'
  | 'internal';

/** Every failure that Cellwright raises. The message is one line that names the cause. */
export class CellwrightError extends Error {
  override readonly name = 'CellwrightError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** How the engines say that they could not make an array, a map or a copy for another thread. */
const OUT_OF_MEMORY =
  /allocation failed|out of memory|maximum size exceeded|invalid (typed )?array length(?!: -)/i;

/** Gives any thrown value the library's error type, keeping the original as the cause. */
export function toCellwrightError(thrown: unknown): CellwrightError {
  if (thrown instanceof CellwrightError) return thrown;
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  if (thrown instanceof Error && OUT_OF_MEMORY.test(message)) {
    return new CellwrightError('too-large', `Out of memory: ${message}`, { cause: thrown });
  }
  return new CellwrightError('internal', message, { cause: thrown });
}

const LONGEST_QUOTE = 80;

/** Quotes text from a file or a user for a message: on one line, and never very long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
