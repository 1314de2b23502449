import { type DataObject, datasetsOf } from '../src/data/data-object.ts';
import { FILTERS } from '../src/filters/catalog.ts';
import type { AnyFilter } from '../src/filters/definition.ts';
import { runFilter } from '../src/filters/filter-function.ts';
import { findSkin } from '../src/filters/skin/find-skin.ts';
import { buildDrawMesh } from '../src/gpu/draw-mesh.ts';
import { readWith, type Source } from '../src/io/read.ts';
import type { Job, Jobs } from '../src/parallel/job.ts';

interface ReadParameters {
  source: Source;
  name: string | undefined;
}

const read: Job = async (_, { source, name }: ReadParameters, { executor, signal, warn }) =>
  measured(await readWith(executor, source, { name, signal, onWarning: warn }));

const drawMeshes: Job = ([input], _, { executor }) =>
  datasetsOf(input).map((dataset) => buildDrawMesh(dataset, findSkin(dataset, executor)));

function filterJob(filter: AnyFilter): Job {
  return ([input], options: object, { executor }) => runFilter(filter, input, options, executor);
}

/** Finds the bounds and ranges here, so that the page never has to scan a whole file's arrays. */
function measured(data: DataObject): DataObject {
  for (const dataset of datasetsOf(data)) {
    dataset.knownBounds = dataset.bounds;
    for (const array of [...dataset.pointData, ...dataset.cellData]) {
      if (array.type !== 'string') array.range();
    }
  }
  return data;
}

/** Everything that the pipeline sends to the pool. */
export const JOBS: Jobs = {
  ...Object.fromEntries(Object.values(FILTERS).map((filter) => [filter.name, filterJob(filter)])),
  read,
  drawMeshes,
};
