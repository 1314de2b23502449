import type { DataObject } from '../data/data-object.ts';
import { CellwrightError } from '../errors.ts';
import type { Executor } from './executor.ts';

export interface JobContext {
  executor: Executor;
  signal: AbortSignal;
  warn(message: string): void;
}

/** Work that runs on one thread, which may shard it. It returns a dataset, or plain data. */
export type Job = (inputs: DataObject[], parameters: never, context: JobContext) => unknown;

/** The jobs that a pool can run, by name. */
export type Jobs = Readonly<Record<string, Job>>;

export interface JobRequest {
  name: string;
  /** What errors call it. Default: its name. */
  label?: string;
  /** Runs on the calling thread in place of the named job, for work that cannot be sent. */
  local?: Job;
  inputs: readonly DataObject[];
  /** Anything that survives a structured clone. */
  parameters: unknown;
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
  onWarning?(message: string): void;
}

export function cancelledError(): CellwrightError {
  return new CellwrightError('cancelled', 'The job was cancelled');
}

export async function runJob(
  jobs: Jobs,
  { name, parameters, local }: Pick<JobRequest, 'name' | 'parameters' | 'local'>,
  inputs: DataObject[],
  context: JobContext,
): Promise<unknown> {
  context.executor.progress(0);
  return (local ?? jobs[name])(inputs, parameters as never, context);
}
