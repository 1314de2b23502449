import { type Process, type Request, startCellwright, startProcess } from './own-process.ts';
import type { Row } from './row.ts';
import { race } from './timing.ts';

export interface VtkRequest {
  job: string;
  /** A file with Cellwright's result, whose volume or area must agree with VTK's. */
  ours?: string;
  /** The relative difference allowed. Default: 1e-5. */
  tolerance?: number;
  [parameter: string]: unknown;
}

type Vtk = Process<{ peer: string; sizes?: [ours: number, theirs: number] }>;

/** A job of the script `suites/<name>.py` in native VTK, which uses every core it can. */
function startVtk(name: string, request: VtkRequest): Vtk {
  const python = process.env.CELLWRIGHT_PYTHON ?? '/usr/bin/python3';
  return startProcess(python, [`bench/suites/${name}.py`, JSON.stringify(request)]);
}

/** Gives the name of the peer, if the two results agree. */
async function endVtk(vtk: Vtk, { job, tolerance = 1e-5 }: VtkRequest): Promise<string> {
  const { peer, sizes } = await vtk.end();
  if (sizes && !(Math.abs(sizes[0] / sizes[1] - 1) <= tolerance)) {
    throw new Error(`${job} gives a size of ${sizes[0]}, but ${peer} gives ${sizes[1]}`);
  }
  return peer;
}

export async function timeVtk(
  name: string,
  request: VtkRequest,
): Promise<{ peer: string; peerMs: number }> {
  const vtk = startVtk(name, request);
  const [{ ms }] = await race([vtk]);
  return { peer: await endVtk(vtk, request), peerMs: ms };
}

/** Times one job in turns: with the pool, on one thread, and in VTK. */
export async function raceVtk(
  name: string,
  request: Request & VtkRequest,
): Promise<Omit<Row, 'job'>> {
  const { job, input, ours } = request;
  const own = [startCellwright({ job, input, ours }), startCellwright({ job, input, workers: 0 })];
  const vtk = startVtk(name, request);
  try {
    const [pooled, alone, theirs] = await race([...own, vtk]);
    await Promise.all(own.map((child) => child.end()));
    return {
      ...pooled,
      oneThreadMs: alone.ms,
      peer: await endVtk(vtk, request),
      peerMs: theirs.ms,
    };
  } catch (error) {
    await Promise.allSettled([...own, vtk].map((child) => child.end()));
    throw error;
  }
}
