/** The jobs of the filter rows, which run alike in Node and in a page. */
import type { Dataset, PipelineNode } from 'cellwright';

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

export interface Repeatable {
  run(run: number): Promise<Dataset>;
  /** The result to compare with a peer's. */
  output(): Promise<Dataset>;
}

/** Each run is a new node, so that neither a result nor an index is used again. */
export function afresh(createNode: () => PipelineNode): Repeatable {
  const run = (): Promise<Dataset> => {
    const node = createNode();
    return node.update().finally(() => node.dispose());
  };
  return { run, output: run };
}

/** One node, whose plane moves. The cold run is its third, which makes the index. */
async function dragged(input: PipelineNode): Promise<Repeatable> {
  const node = slice(input);
  const [x, y, z] = PLANE.origin;
  const moveTo = (place: number): Promise<Dataset> =>
    node.set({ origin: [x + DRAG.step * place, y, z] }).update();
  for (const place of [-DRAG.steps, DRAG.steps]) await moveTo(place);
  return { run: (run) => moveTo((run % DRAG.steps) - DRAG.steps / 2), output: () => moveTo(0) };
}

export async function prepareCut(input: PipelineNode, job: CutJob): Promise<Repeatable> {
  await input.update();
  return job === 'further slice' ? dragged(input) : afresh(() => FILTERS[job](input));
}
