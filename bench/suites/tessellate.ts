import { join } from 'node:path';
import { createScene, type PipelineNode, read, type UnstructuredGrid, write } from 'cellwright';
import { peakOfCommand } from '../command.ts';
import { bentTetrahedra, chordError } from '../curved-mesh.ts';
import type { Suite } from '../row.ts';
import { contender, limitMs, race } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

const JOB = 'tessellate, 53k quadratic tetrahedra';
/** Small enough that VTK goes on from the eight pieces that it always makes of a cell. */
const LIMITS = { chordError: 3e-4, maxLevel: 5 };
/** VTK keeps its points in single precision. */
const ROUNDING = 1e-3;

export const suite: Suite = async function* ({ folder, wants }) {
  if (!wants(JOB)) return;
  const mesh = bentTetrahedra();
  const [input, theirs] = ['input.vtu', 'theirs.vtu'].map((name) => join(folder, name));
  await write(input, mesh.bent);
  const peer = await timeVtk('tessellate', { job: 'tessellate', input, theirs, ...LIMITS });
  const peerOutput = (await read(theirs)) as UnstructuredGrid;
  const tolerance = chordError(mesh, peerOutput);

  const runOn = async (source: PipelineNode): Promise<UnstructuredGrid> => {
    const node = source.tessellate({ tolerance });
    return (await node.update().finally(() => node.dispose())) as UnstructuredGrid;
  };
  const [pooled, alone] = [createScene(), createScene({ workers: 0 })];
  const [loaded, given] = [pooled.load(input), alone.source(mesh.bent)];
  await loaded.update();
  const [times, oneThread] = await race(
    [loaded, given].map((node) => contender(() => runOn(node))),
  );
  const output = await runOn(loaded);
  pooled.dispose();
  alone.dispose();

  const error = chordError(mesh, output);
  const cells = `${output.cellCount} cells to VTK's ${peerOutput.cellCount}`;
  if (error > (1 + ROUNDING) * tolerance || output.cellCount > peerOutput.cellCount) {
    throw new Error(`${JOB} gives ${cells}, and an error of ${error} to its ${tolerance}`);
  }
  yield {
    job: `${JOB} (${cells})`,
    ...times,
    oneThreadMs: oneThread.ms,
    limitMs: await limitMs(mesh.bent, output),
    peakBytes: peakOfCommand('run', input, `tessellate tolerance=${tolerance}`, '-o', theirs),
    ...peer,
    target: 3,
  };
};
