/**
 * Runs one job of Cellwright in a process of its own, as VTK's are. In the benchmark's process, each
 * collection of garbage would also have to mark the heaps of the peers and of the bundler.
 */
import { createInterface } from 'node:readline';
import { createScene, write } from 'cellwright';
import { afresh, prepareCut, type Repeatable } from './cut-jobs.ts';
import type { Request } from './own-process.ts';
import { contender } from './timing.ts';

const { job, input, workers, ours }: Request = JSON.parse(process.argv[2]);
const scene = createScene({ workers });
// A process starts its work with its first turn, when no other is being timed.
const prepare = async (): Promise<Repeatable> =>
  job === 'read' ? afresh(() => scene.load(input)) : prepareCut(scene.load(input), job);

let prepared: Repeatable | undefined;
const { turn } = contender((run) => prepared?.run(run));
for await (const line of createInterface(process.stdin)) {
  prepared ??= await prepare();
  const [ms, runs] = JSON.parse(line);
  console.log(JSON.stringify(await turn(ms, runs)));
}
if (ours && prepared) await write(ours, await prepared.output(), { compression: 'none' });
scene.dispose();
console.log('null');
