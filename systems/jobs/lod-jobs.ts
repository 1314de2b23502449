import type { Job, Jobs } from '../../src/parallel/job.ts';
import { loadSystem } from './system-modules.ts';

const coarsenMeshes: Job = async (...args) =>
  (await import('../lod/coarsen-meshes.ts')).coarsenMeshes(...args);

export const LOD_JOBS: Jobs = {
  coarsenMeshes,
  loadSystem: (_, kernelName: string) => loadSystem(kernelName),
};
