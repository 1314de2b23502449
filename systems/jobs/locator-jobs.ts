import type { Job, Jobs } from '../../src/parallel/job.ts';
import type { JOBS } from '../locators/jobs.ts';
import { loadOnce } from './load-once.ts';

const load = loadOnce(() => import('../locators/jobs.ts'));

function onDemand(name: keyof typeof JOBS): Job {
  return async (...args) => (await load()).JOBS[name](...args);
}

export const LOCATOR_JOBS: Jobs = {
  renewLocators: onDemand('renewLocators'),
  queryLocator: onDemand('queryLocator'),
  cellsInFrustum: onDemand('cellsInFrustum'),
};
