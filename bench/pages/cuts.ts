import { createScene } from 'cellwright';
import { type CutJob, prepareCut } from '../cut-jobs.ts';
import { time } from '../timing.ts';

/** The median time of each job on one file, and the number of cells that it made. */
export async function timeCuts(url: string, jobs: CutJob[]): Promise<[number, number][]> {
  const scene = createScene({ size: [1, 1] });
  const input = scene.load(url);
  const results: [number, number][] = [];
  for (const job of jobs) {
    const { run, output } = await prepareCut(input, job);
    results.push([(await time(run)).ms, (await output()).cellCount]);
  }
  return results;
}
