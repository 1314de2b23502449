import type { Jobs } from '../../src/parallel/job.ts';

export const LOCATOR_JOBS: Jobs = {};
