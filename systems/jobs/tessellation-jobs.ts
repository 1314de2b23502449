import type { Job, Jobs } from '../../src/parallel/job.ts';
import type { CURVED_JOBS } from './curved-jobs.ts';

function curvedJob(name: keyof typeof CURVED_JOBS): Job {
  return async (...args) => (await import('./curved-jobs.ts')).CURVED_JOBS[name](...args);
}

export const TESSELLATION_JOBS: Jobs = {
  surveyCurved: curvedJob('surveyCurved'),
  refineCurved: curvedJob('refineCurved'),
};
