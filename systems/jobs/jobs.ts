import { datasetsOf } from '../../src/data/data-object.ts';
import type { AnyFilter } from '../../src/filters/definition.ts';
import { findSkin } from '../../src/filters/skin/find-skin.ts';
import { buildDrawMesh } from '../../src/gpu/draw-mesh.ts';
import type { Job, Jobs } from '../../src/parallel/job.ts';
import type { SourceDefinition } from '../../src/sources/define-source.ts';
import { type Call, callDefinition, type Definition } from './call-definition.ts';
import type { PIECE_JOBS } from './piece-jobs.ts';
import { describe, read } from './read-file.ts';
import { callInModule } from './user-modules.ts';

const drawMeshes: Job = ([input], _, { executor }) =>
  datasetsOf(input).map((dataset) => buildDrawMesh(dataset, findSkin(dataset, executor)));

/** The code of sources and filters, which a worker that only reads and draws never loads. */
export function loadCatalogs(): Promise<typeof import('./catalogs.ts')> {
  return import('./catalogs.ts');
}

function definitionJob(type: Definition['type']): Job {
  return async (inputs, call: Call, { executor }) => {
    if (call.module !== undefined) return callInModule(inputs, call, executor);
    const { FILTERS, SOURCES } = await loadCatalogs();
    const all = Object.values<AnyFilter | SourceDefinition>(type === 'filter' ? FILTERS : SOURCES);
    const definition = all.find(({ name }) => name === call.name);
    return callDefinition({ type, definition } as Definition, inputs, call, executor);
  };
}

function pieceJob(name: keyof typeof PIECE_JOBS): Job {
  return async (...args) => (await import('./piece-jobs.ts')).PIECE_JOBS[name](...args);
}

/** Everything that the pipeline sends to the pool. */
export const JOBS: Jobs = {
  read,
  describe,
  drawMeshes,
  filter: definitionJob('filter'),
  source: definitionJob('source'),
  cutPart: pieceJob('cutPart'),
  stripGhosts: pieceJob('stripGhosts'),
  survey: pieceJob('survey'),
  locatePieces: pieceJob('locatePieces'),
  readPiece: pieceJob('readPiece'),
};
