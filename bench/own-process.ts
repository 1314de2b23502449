/** Contenders in processes of their own, which wait for their turns on standard input. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { CutJob } from './cut-jobs.ts';
import type { Contender } from './timing.ts';

export interface Process<Answer> extends Contender {
  /** Gives what the process prints once its input has closed. */
  end(): Promise<Answer>;
}

/** A turn is a line with its least time and runs, and the answer a line with the times. */
export function startProcess<Answer>(command: string, args: string[]): Process<Answer> {
  const env = { ...process.env, PYTHONPATH: 'bench' };
  const child = spawn(command, args, { env, stdio: ['pipe', 'pipe', 'inherit'] });
  // A process that is gone shows as a missing answer.
  child.on('error', console.error).stdin.on('error', () => {});
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answer = async <T>(): Promise<T> => {
    const { done, value } = await lines.next();
    if (done) throw new Error(`${args[0]} ended without an answer`);
    return JSON.parse(value);
  };
  return {
    turn(ms, runs): Promise<number[]> {
      child.stdin.write(`${JSON.stringify([ms, runs])}\n`);
      return answer();
    },
    end(): Promise<Answer> {
      child.stdin.end();
      return answer();
    },
  };
}

export interface Request {
  job: CutJob | 'read';
  input: string;
  /** Default: the pool. */
  workers?: number;
  /** A file for the result. */
  ours?: string;
}

/** See `measure.ts`. */
export function startCellwright(request: Request): Process<unknown> {
  return startProcess(process.execPath, ['bench/.build/measure.js', JSON.stringify(request)]);
}
