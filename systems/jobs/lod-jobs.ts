import type { Jobs } from '../../src/parallel/job.ts';

export const LOD_JOBS: Jobs = {};
