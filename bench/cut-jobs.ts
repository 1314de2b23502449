/** The jobs of the filter rows, which run alike in Node and in a page. */
import type { Dataset, PipelineNode } from 'cellwright';
import { type Times, time } from './timing.ts';

export const PLANE = { origin: [0.5, 0.48, 0.51], normal: [0.8, 0.36, 0.48] } as const;
export const LEVEL = { values: 0.1 };
/** A dragged plane moves along x by this step, and starts over after so many. */
export const DRAG = { step: 0.002, steps: 40 };

const slice = (input: PipelineNode): PipelineNode => input.slice({ ...PLANE, triangles: true });

const FILTERS = {
  surface: (input: PipelineNode): PipelineNode => input.surface(),
  contour: (input: PipelineNode): PipelineNode => input.contour(LEVEL),
  'first slice': slice,
  'further slice': slice,
  clip: (input: PipelineNode): PipelineNode => input.clip(PLANE),
};

export type CutJob = keyof typeof FILTERS;

/** The job as a step of `cellwright run`. */
export function stepOf(job: CutJob): string {
  if (job === 'surface') return job;
  if (job === 'contour') return `contour values=${LEVEL.values}`;
  const plane = `origin=${PLANE.origin} normal=${PLANE.normal}`;
  return job === 'clip' ? `clip ${plane}` : `slice ${plane} triangles=true`;
}

/** Each run is a new node, so that neither a result nor an index is used again. */
async function timeAfresh(input: PipelineNode, job: CutJob): Promise<Times & { output: Dataset }> {
  const run = (): Promise<Dataset> => {
    const node = FILTERS[job](input);
    return node.update().finally(() => node.dispose());
  };
  return { ...(await time(run)), output: await run() };
}

/** One node, whose plane moves. The cold run is its third, which makes the index. */
async function timeDrag(input: PipelineNode): Promise<Times & { output: Dataset }> {
  const node = slice(input);
  const [x, y, z] = PLANE.origin;
  const moveTo = (place: number): Promise<Dataset> =>
    node.set({ origin: [x + DRAG.step * place, y, z] }).update();
  for (const place of [-DRAG.steps, DRAG.steps]) await moveTo(place);
  const times = await time((run) => moveTo((run % DRAG.steps) - DRAG.steps / 2));
  const output = await moveTo(0);
  node.dispose();
  return { ...times, output };
}

export async function timeCut(
  input: PipelineNode,
  job: CutJob,
): Promise<Times & { output: Dataset }> {
  await input.update();
  return job === 'further slice' ? timeDrag(input) : timeAfresh(input, job);
}
