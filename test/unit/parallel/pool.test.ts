import { resolve } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build } from 'vite';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { FieldObject, MultiBlock } from '../../../src/data/data-object.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { pack } from '../../../src/data/pack.ts';
import { WorkerPool } from '../../../src/parallel/pool.ts';
import { allocateShared } from '../../../src/parallel/shared-memory.ts';
import { jobs } from './pool-jobs.ts';

let workerCode: string;

beforeAll(async () => {
  const ssr = resolve(import.meta.dirname, 'pool-jobs.ts');
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    build: { ssr, write: false, rolldownOptions: { output: { format: 'cjs' } } },
  });
  workerCode = output[0].code;
});

/** `sent` collects the messages to the workers. */
function createPool(size: number, sharedMemory: boolean, code = workerCode) {
  const sent = [];
  const workers: Worker[] = [];
  const spawn = ({ onMessage, onDeath }) => {
    const worker = new Worker(code, { eval: true, env: { SERVE_POOL_JOBS: '1' } });
    workers.push(worker);
    worker.on('message', onMessage);
    worker.on('error', ({ message }) => onDeath(message));
    worker.on('exit', (status) => onDeath(`status ${status}`));
    return {
      postMessage(message, transfer) {
        sent.push(message);
        worker.postMessage(message, transfer);
      },
      keepAlive() {},
      terminate: () => void worker.terminate(),
    };
  };
  const pool = new WorkerPool({ size, jobs, spawn, sharedMemory });
  onTestFinished(() => pool.dispose());
  const run = (name, inputs = [], parameters = {}, rest = {}) =>
    pool.run({ name, inputs, parameters, ...rest });
  const datasetsSent = () =>
    sent.flatMap(({ inputs = [] }) => inputs).filter((i) => i.packed).length;
  return { pool, run, sent, workers, datasetsSent };
}

const cloud = () =>
  new PolyData({ points: [0, 0, 0, 1, 2, 3], pointData: { id: BigInt64Array.of(2n ** 60n, -1n) } });

const counter = (value: number) => allocateShared(Int32Array, 1).fill(value);

describe.each([
  ['inline', 0, true],
  ['with shared memory', 2, true],
  ['without shared memory', 2, false],
])('a pool %s', (_, size, shared) => {
  test('returns a tree with its names, empty blocks, roles and array types', async () => {
    const part = cloud();
    part.pointData.setRole('scalars', 'id');
    const table = new FieldObject({ name: 'log', fieldData: { solver: ['ccx'] } });
    const tree = new MultiBlock({
      name: 'assembly',
      fieldData: { time: Float32Array.of(2) },
      blocks: [{ name: 'gap' }, { name: 'inner', data: new MultiBlock({ blocks: [part] }) }, table],
    });
    const echoed = await createPool(size, shared).run('echo', [tree]);
    expect(echoed.blocks.map(({ name, data }) => [name, data?.kind])).toEqual([
      ['gap', undefined],
      ['inner', 'multiblock'],
      ['log', 'field'],
    ]);
    expect([...echoed.datasets[0].pointData.getRole('scalars').values]).toEqual([2n ** 60n, -1n]);
    expect(echoed.block('log').fieldData.get('solver').values).toEqual(['ccx']);
    expect(pack(echoed)).toEqual(pack(tree));
  });

  test('takes no array away from the caller or from a worker', async () => {
    const { run } = createPool(size, shared);
    const input = cloud();
    for (let i = 0; i < 2; i++)
      expect([...(await run('points', [input]))]).toEqual([0, 0, 0, 1, 2, 3]);
    expect(input.points).toHaveLength(6);
  });

  test('passes on warnings, rising progress and errors with their code', async () => {
    const { run } = createPool(size, shared);
    const [warnings, fractions] = [[], []];
    await run(
      'chatter',
      [],
      {},
      { onWarning: (w) => warnings.push(w), onProgress: (f) => fractions.push(f) },
    );
    expect(warnings).toEqual(['Mind the gap']);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeGreaterThan(0.95);
    await expect(run('fail')).rejects.toMatchObject({ code: 'bad-file', message: 'It ends early' });
  });

  test('stops running and waiting jobs when they are cancelled, and takes the next', async () => {
    const { run } = createPool(size, shared);
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    const ends = await Promise.allSettled([1, 2, 3].map(() => run('endless', [], {}, options)));
    expect(ends.map(({ reason }) => reason.code)).toEqual(['cancelled', 'cancelled', 'cancelled']);
    expect((await run('echo', [cloud()])).pointCount).toBe(2);
  });
});

describe.each([true, false])('workers, with shared memory %s', (shared) => {
  test('are sent a dataset once, and never one that they made', async () => {
    const { run, datasetsSent } = createPool(2, shared);
    const input = cloud();
    await run('points', [await run('echo', [input])]);
    await run('points', [input]);
    expect(datasetsSent()).toBe(1);
  });

  test('are sent a tree again when a block has gained an array, or after its release', async () => {
    const { pool, run, sent, datasetsSent } = createPool(1, shared);
    const tree = new MultiBlock({ blocks: [cloud()] });
    await run('thread', [tree]);
    tree.datasets[0].pointData.set('T', [1, 2]);
    expect((await run('echo', [tree])).datasets[0].pointData.names).toEqual(['id', 'T']);
    pool.release(tree);
    await run('thread', [tree]);
    expect(datasetsSent()).toBe(3);
    expect(sent.filter(({ type }) => type === 'release')).toHaveLength(2);
  });

  test('hand one job’s scratch memory to the next', async () => {
    const { run } = createPool(1, shared);
    expect(await Promise.all([run('scratch'), run('scratch')])).toEqual([1, 2]);
  });

  test('are replaced when they die, and their job runs again with its input', async () => {
    const { run } = createPool(1, shared);
    const input = await run('echo', [cloud()]);
    expect(await run('die', [input], { lives: counter(1) })).toBe(2);
  });

  test('fail a job that kills them twice, and take the next', async () => {
    const { run } = createPool(2, shared);
    await expect(run('die', [cloud()], { lives: counter(9) })).rejects.toMatchObject({
      code: 'worker-died',
      message: expect.stringMatching(/died during die.*status 3/),
    });
    expect((await run('echo', [cloud()])).pointCount).toBe(2);
  });

  test('that cannot start fail the job with their reason', async () => {
    const { run } = createPool(2, shared, 'throw new Error("No such module")');
    await expect(run('thread')).rejects.toThrow('No such module');
  });

  test('end with the pool, which cancels their jobs', async () => {
    const { pool, run, workers } = createPool(1, shared);
    const ends = Promise.allSettled([run('endless'), run('endless')]);
    const exit = new Promise((exited) => workers[0].once('exit', exited));
    pool.dispose();
    expect((await ends).map(({ reason }) => reason.code)).toEqual(['cancelled', 'cancelled']);
    await exit;
  });
});

describe('sharding', () => {
  const meet = (onPeer?: string) =>
    createPool(2, true).run('meet', [], { met: counter(0), onPeer });

  test('an idle worker takes shards of another’s job, and every shard is taken', async () => {
    const { run } = createPool(2, true);
    const leader = await run('thread');
    const takers = await run('meet', [], { met: counter(0) });
    expect(takers).not.toContain(0);
    expect(takers.some((id) => id !== leader)).toBe(true);
  });

  test('an error in a peer’s shard fails the job', async () => {
    await expect(meet('throw')).rejects.toMatchObject({
      code: 'bad-data',
      message: 'Cell 7 is bad',
    });
  });

  test('a job runs again when a peer dies holding one of its shards', async () => {
    expect(await meet('die')).not.toContain(0);
  });
});
