import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository } from '../cli/command.ts';
import { launch, problemsIn } from './launch.ts';

const CHECKS = join(import.meta.dirname, 'programs/controller.js');
const program = (body) => [
  '--input-type=module',
  '-e',
  `import { runMpi } from 'cellwright/mpi'; await runMpi(async (world) => { ${body} });`,
];

test.each([
  ['Open MPI', 4],
  ['MPICH', 3],
])('the controller passes its checks with %s on %i ranks', async (launcher, ranks) => {
  const { status, stdout, stderr } = await launch(repository, ranks, [CHECKS], { launcher });
  expect(stderr).toBe('');
  expect(stdout).toContain(`all passed on ${ranks}`);
  expect(status).toBe(0);
});

test.each(['Open MPI', 'MPICH'])(
  'a rank that throws ends a job whose others wait (%s)',
  async (launcher) => {
    const body = 'if (world.rank === 1) throw new Error("no luck"); world.receive();';
    const { status, stderr } = await launch(repository, 2, program(body), { launcher });
    expect(problemsIn(stderr)).toEqual(['cellwright: rank 1: no luck']);
    expect(status).toBeGreaterThan(0);
  },
);

test('a rank that is killed ends the job', async () => {
  const body = 'if (world.rank === 1) process.kill(process.pid, "SIGKILL"); world.barrier();';
  expect((await launch(repository, 2, program(body))).status).toBeGreaterThan(0);
});

test("a library that is not the launcher's is refused, where it would make every process rank 0", async () => {
  const env = { CELLWRIGHT_MPI_LIBRARY: 'libmpich.so.12', UCX_TLS: 'self,sm' };
  const { status, stdout, stderr } = await launch(repository, 2, program('console.log("ran")'), {
    env,
  });
  expect(stderr).toMatch(/2 processes were started, but libmpich.so.12 sees only one/);
  expect([status > 0, stdout]).toEqual([true, '']);
});
