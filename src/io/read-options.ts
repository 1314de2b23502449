/** How to read a file. All options but `signal` and the callbacks can be sent to a worker. */
export interface ReadOptions {
  /** What to call the file in errors and in `dataset.name`. Default: its base name. */
  name?: string;
  /** The point and cell arrays to read; the others are skipped unparsed. Default: all. */
  arrays?: readonly string[];
  /** The most bytes that arrays and unpacked files may take in all. Default: 16 GiB. */
  maxBytes?: number;
  /** Cancels the read, which then rejects with the code `'cancelled'`. */
  signal?: AbortSignal;
  /** Called with the part that is done, rising from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** Called for each flaw in the file that could be worked around. Default: none. */
  onWarning?: (message: string) => void;
}
