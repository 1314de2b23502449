import type { Jobs } from '../../src/parallel/job.ts';

export const TESSELLATION_JOBS: Jobs = {};
