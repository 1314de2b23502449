/**
 * Times one job of Cellwright in a process of its own, as VTK's are. In the benchmark's process, each
 * collection of garbage would also have to mark the heaps of the peers and of the bundler.
 */
import { createScene, type Dataset, type Scene, write } from 'cellwright';
import { timeCut } from './cut-jobs.ts';
import type { Request } from './in-process.ts';
import { type Times, time } from './timing.ts';

async function timeRead(scene: Scene, input: string): Promise<Times & { output: Dataset }> {
  const run = (): Promise<Dataset> => {
    const node = scene.load(input);
    return node.update().finally(() => node.dispose());
  };
  return { ...(await time(run)), output: await run() };
}

const { job, input, workers, ours }: Request = JSON.parse(process.argv[2]);
const scene = createScene({ workers });
const { output, ...times } = await (job === 'read'
  ? timeRead(scene, input)
  : timeCut(scene.load(input), job));
scene.dispose();
if (ours) await write(ours, output, { compression: 'none' });
console.log(JSON.stringify(times));
