import type { Job, Jobs } from '../../src/parallel/job.ts';

const coarsenMeshes: Job = async (...args) =>
  (await import('../lod/coarsen-meshes.ts')).coarsenMeshes(...args);

export const LOD_JOBS: Jobs = {
  coarsenMeshes,
  loadSystem: async (_, kernelName: string) =>
    (await import('./load-system.ts')).loadSystem(kernelName),
};
