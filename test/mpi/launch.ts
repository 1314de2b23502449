import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { repository } from '../cli/command.ts';

export const CLI = join(repository, 'dist/node/cli.js');

/** More ranks than cores, on this machine alone, over shared memory and loopback. */
export const LAUNCHERS = {
  'Open MPI': {
    command: ['mpirun', '--oversubscribe', '--bind-to', 'none'],
    env: {
      OMPI_MCA_plm: 'isolated',
      OMPI_MCA_pml: 'ob1',
      OMPI_MCA_btl: 'self,vader',
      OMPI_MCA_oob_tcp_if_include: 'lo',
      OMPI_MCA_mpi_yield_when_idle: '1',
      ...(process.getuid?.() === 0 && {
        OMPI_ALLOW_RUN_AS_ROOT: '1',
        OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
      }),
    },
  },
  MPICH: {
    command: ['mpiexec.mpich', '-launcher', 'fork', '-hosts', '127.0.0.1', '-iface', 'lo'],
    env: { UCX_TLS: 'self,sm' },
  },
};

/** Runs Node on some ranks. A job that hangs is ended, and has the status -1. */
export function launch(cwd, ranks, args, { launcher = 'Open MPI', env = {} } = {}) {
  const [program, ...flags] = LAUNCHERS[launcher].command;
  const options = {
    cwd,
    timeout: 400_000,
    env: { ...process.env, ...LAUNCHERS[launcher].env, ...env },
  };
  return new Promise<{ status: number; stdout: string; stderr: string }>((done, fail) => {
    const all = [...flags, '-n', String(ranks), process.execPath, ...args];
    execFile(program, all, options, (error, stdout, stderr) => {
      if (error?.code === 'ENOENT') fail(new Error(`These tests need ${launcher}'s ${program}`));
      else done({ status: error ? (error.killed ? -1 : Number(error.code)) : 0, stdout, stderr });
    });
  });
}

/** The lines that Cellwright printed, without the launcher's own. */
export const problemsIn = (stderr) =>
  stderr.split('\n').filter((line) => /^cellwright: /.test(line));

export interface Outcome {
  warnings: string[];
  error?: string;
  tallies: Record<string, number>[];
}

/** Runs many commands in one launch, each on so many of five ranks. */
export async function runJobs(folder, jobs): Promise<Outcome[]> {
  const outDir = join(import.meta.dirname, '.build');
  const input = join(import.meta.dirname, 'programs/jobs.ts');
  await build({
    root: repository,
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    ssr: { external: true },
    build: { ssr: input, outDir, target: 'node20' },
  });
  writeFileSync(join(folder, 'jobs.json'), JSON.stringify(jobs));
  const { status, stderr } = await launch(folder, 5, [join(outDir, 'jobs.js')]);
  if (status !== 0) throw new Error(`The launch failed with ${status}: ${stderr}`);
  return JSON.parse(readFileSync(join(folder, 'outcomes.json'), 'utf8'));
}
