import { datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { geometryOf } from '../../src/locators/cell-reader.ts';
import {
  type CastRequest,
  type CellPlaces,
  castSegments,
  type FirstHits,
  type PlaceRequest,
  placePoints,
} from '../../src/locators/queries/batches.ts';
import { cellsInFrustum, type FrustumRequest } from '../../src/locators/queries/frustum.ts';
import { type Earlier, renewStructure } from '../../src/locators/reuse.ts';
import type { Structure } from '../../src/locators/structure.ts';
import type { Jobs } from '../../src/parallel/job.ts';
import { share } from '../../src/parallel/shared-memory.ts';

export interface Batch {
  readonly structure: Structure;
  readonly request: PlaceRequest | CastRequest;
}

export const JOBS = {
  renewLocators: ([data], earlier: Earlier[], { executor }) =>
    datasetsOf(data).map((dataset, i) => renewStructure(executor, dataset, earlier[i])),

  queryLocator([dataset], batch: Batch, { executor }): CellPlaces | FirstHits {
    const { structure, request } = executor.threads > 1 ? share(batch) : batch;
    const located = { geometry: geometryOf(dataset as Dataset), structure };
    return 'query' in request
      ? placePoints(executor, located, request)
      : castSegments(executor, located, request);
  },

  cellsInFrustum: ([data], request: FrustumRequest, { executor }) =>
    datasetsOf(data).map((dataset) => cellsInFrustum(executor, dataset, request)),
} satisfies Jobs;
