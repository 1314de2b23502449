import { execFileSync } from 'node:child_process';
import { MOST_RUNS, RUNS, SECONDS } from './timing.ts';

export interface VtkRequest {
  job: string;
  /** A file with Cellwright's result, whose volume or area must agree with VTK's. */
  ours?: string;
  /** The relative difference allowed. Default: 1e-5. */
  tolerance?: number;
  [parameter: string]: unknown;
}

/** Times a job of the script `suites/<name>.py` in native VTK, which uses every core it can. */
export function timeVtk(name: string, request: VtkRequest): { peer: string; peerMs: number } {
  const printed = execFileSync(
    process.env.CELLWRIGHT_PYTHON ?? '/usr/bin/python3',
    [
      `bench/suites/${name}.py`,
      JSON.stringify({ runs: [RUNS, MOST_RUNS], seconds: SECONDS, ...request }),
    ],
    { encoding: 'utf8', env: { ...process.env, PYTHONPATH: 'bench' } },
  );
  const { peer, peerMs, sizes } = JSON.parse(printed);
  if (sizes && !(Math.abs(sizes[0] / sizes[1] - 1) <= (request.tolerance ?? 1e-5))) {
    throw new Error(`${request.job} gives a size of ${sizes[0]}, but ${peer} gives ${sizes[1]}`);
  }
  return { peer, peerMs };
}
