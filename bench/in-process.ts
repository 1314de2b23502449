import { execFileSync } from 'node:child_process';
import type { CutJob } from './cut-jobs.ts';
import type { Times } from './timing.ts';

export interface Request {
  job: CutJob | 'read';
  input: string;
  /** Default: the pool. */
  workers?: number;
  /** A file for the result. */
  ours?: string;
}

/** See `measure.ts`. */
export function timeInProcess(request: Request): Times {
  const script = 'bench/.build/measure.js';
  return JSON.parse(String(execFileSync(process.execPath, [script, JSON.stringify(request)])));
}
