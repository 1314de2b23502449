import { datasetsOf } from '../../src/data/data-object.ts';
import { findSkin } from '../../src/filters/skin/find-skin.ts';
import { buildDrawMesh } from '../../src/gpu/draw-mesh.ts';
import type { Job, Jobs } from '../../src/parallel/job.ts';

const drawMeshes: Job = ([input], _, { executor }) =>
  datasetsOf(input).map((dataset) => buildDrawMesh(dataset, findSkin(dataset, executor)));

export const DRAW_JOBS: Jobs = { drawMeshes };
