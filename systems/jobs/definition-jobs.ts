import type { Job } from '../../src/parallel/job.ts';
import { type Call, callDefinition, type Definition } from './call-definition.ts';
import { loadDefinition } from './load-definition.ts';
import { callInModule } from './user-modules.ts';

function definitionJob(type: Definition['type']): Job {
  return async (inputs, call: Call, { executor }) =>
    call.module === undefined
      ? callDefinition(await loadDefinition(type, call.name), inputs, call, executor)
      : callInModule(inputs, call, executor);
}

export const JOBS = { filter: definitionJob('filter'), source: definitionJob('source') };
