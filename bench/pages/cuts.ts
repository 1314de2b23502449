import { createScene } from 'cellwright';
import { type CutJob, timeCut } from '../cut-jobs.ts';

/** The median time of each job on one file, and the number of cells that it made. */
export async function timeCuts(url: string, jobs: CutJob[]): Promise<[number, number][]> {
  const scene = createScene({ size: [1, 1] });
  const input = scene.load(url);
  const results: [number, number][] = [];
  for (const job of jobs) {
    const { ms, output } = await timeCut(input, job);
    results.push([ms, output.cellCount]);
  }
  return results;
}
