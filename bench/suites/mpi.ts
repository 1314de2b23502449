import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { write } from 'cellwright';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Row, Suite } from '../row.ts';

const PIECES = 16;
/** 161³ points make 20,480,000 tetrahedra. */
const SIZE = 161;
const REPEATS = 3;

/** Open MPI on this machine alone, over shared memory. */
const SETTINGS = {
  OMPI_MCA_plm: 'isolated',
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_btl: 'self,vader',
  OMPI_MCA_oob_tcp_if_include: 'lo',
  ...(process.getuid?.() === 0 && {
    OMPI_ALLOW_RUN_AS_ROOT: '1',
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  }),
};

interface Launch {
  ms: number;
  peakBytes: number;
  /** The most that a rank sent, in words. */
  traffic: string;
}

/** The whole of `mpirun`, with the start of Node and of MPI. Each rank has one thread. */
function launch(ranks: number, args: readonly string[]): Launch {
  const command = [process.execPath, 'dist/node/cli.js', ...args, '--mpi', '--stats'];
  const started = performance.now();
  const printed = execFileSync('mpirun', ['--oversubscribe', '-n', String(ranks), ...command], {
    env: { ...process.env, ...SETTINGS },
  });
  const ms = performance.now() - started;
  const [names, ...rows] = String(printed)
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/ {2,}/));
  const most = (name: string): number =>
    Math.max(...rows.map((row) => Number(row[names.indexOf(name)])));
  const traffic = `${most('messages')} messages, ${Math.round(most('bytes sent') / 1000)} kB`;
  return { ms, peakBytes: most('peak MB') * 2 ** 20, traffic };
}

export const suite: Suite = async function* ({ folder, wants }) {
  if (!wants(`MPI: contour a file of ${PIECES} pieces`)) return;
  if (spawnSync('mpirun', ['--version']).error)
    return console.error('MPI: skipped; install Open MPI');
  const file = join(folder, 'ranks.pvtu');
  await write(file, gyroidTetrahedra(SIZE), { pieces: PIECES, compression: 'none' });
  const row = (job: string, ranks: number, args: string[], repeats = 1): Row => {
    const launches = Array.from({ length: repeats }, () => launch(ranks, args));
    const { traffic, ...median } = launches.sort((a, b) => a.ms - b.ms)[repeats >> 1];
    const who = ranks === 1 ? 'one rank' : `${ranks} ranks, each sending up to ${traffic}`;
    return { job: `MPI: ${job} a file of ${PIECES} pieces, ${who}`, ...median };
  };
  const run = (step: string): string[] => ['run', file, step, '-o', join(folder, 'ranks.pvtp')];
  const contour = run('contour values=0.3');
  const one = row('contour', 1, contour, REPEATS);
  yield one;
  const two = row('contour', 2, contour, REPEATS);
  yield { ...two, peer: 'one rank', peerMs: one.ms, target: 1.6, budgetBytes: one.peakBytes };
  yield { ...row('contour', 4, contour), budgetBytes: two.peakBytes };
  yield row('take the surface of', 4, run('surface'));
  yield row('draw a slice of', 4, ['render', file, 'slice', '-o', join(folder, 'ranks.png')]);
};
