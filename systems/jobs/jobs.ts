import type { Job, Jobs } from '../../src/parallel/job.ts';
import type { Definition } from './call-definition.ts';
import { DRAW_JOBS } from './draw-jobs.ts';
import { loadOnce } from './load-once.ts';
import { LOCATOR_JOBS } from './locator-jobs.ts';
import { LOD_JOBS } from './lod-jobs.ts';
import type { PIECE_JOBS } from './piece-jobs.ts';
import { describe, read } from './read-file.ts';
import { TESSELLATION_JOBS } from './tessellation-jobs.ts';

const loadDefinitionJobs = loadOnce(() => import('./definition-jobs.ts'));

function definitionJob(type: Definition['type']): Job {
  return async (...args) => (await loadDefinitionJobs()).JOBS[type](...args);
}

function pieceJob(name: keyof typeof PIECE_JOBS): Job {
  return async (...args) => (await import('./piece-jobs.ts')).PIECE_JOBS[name](...args);
}

/** Everything that the pipeline sends to the pool. */
export const JOBS: Jobs = {
  read,
  describe,
  ...DRAW_JOBS,
  ...LOCATOR_JOBS,
  ...TESSELLATION_JOBS,
  ...LOD_JOBS,
  filter: definitionJob('filter'),
  source: definitionJob('source'),
  cutPart: pieceJob('cutPart'),
  stripGhosts: pieceJob('stripGhosts'),
  survey: pieceJob('survey'),
  locatePieces: pieceJob('locatePieces'),
  readPiece: pieceJob('readPiece'),
};
