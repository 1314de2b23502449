import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import type { UnstructuredGrid } from '../../src/data/meshes.ts';
import { type CurvedSkin, refineSkin, seedSkin } from '../../src/filters/curved/curved-skin.ts';
import { isCurved } from '../../src/filters/curved/tessellate.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import type { Job } from '../../src/parallel/job.ts';
import { estimateTriangles, joinBlocks } from '../../src/tessellation/plan-blocks.ts';

interface Surveyed {
  /** Tells apart the states of a dataset that was changed in place. */
  readonly tick: number;
  readonly arrays: readonly string[];
}

/** They go with their datasets. A worker that lacks one makes the same again. */
const skins = new WeakMap<Dataset, { key: string; skin: CurvedSkin }>();

function skinOf(
  executor: Executor,
  mesh: UnstructuredGrid,
  { tick, arrays }: Surveyed,
): CurvedSkin {
  const key = JSON.stringify([tick, arrays]);
  const known = skins.get(mesh);
  if (known?.key === key) return known.skin;
  const skin = seedSkin(executor, mesh, arrays);
  skins.set(mesh, { key, skin });
  return skin;
}

function skinsOf(executor: Executor, input: DataObject, surveyed: Surveyed): CurvedSkin[] {
  return datasetsOf(input)
    .filter(isCurved)
    .map((mesh) => skinOf(executor, mesh, surveyed));
}

const surveyCurved: Job = ([input], surveyed: Surveyed, { executor }) => {
  const blocks = joinBlocks(skinsOf(executor, input, surveyed).map((skin) => skin.blocks));
  return blocks.errors.length > 0 ? blocks : undefined;
};

/** The input with each curved dataset replaced by its surface. */
const refineCurved: Job = (
  [input],
  request: Surveyed & { plan: Float64Array; budget: number },
  { executor },
) => {
  let first = 0;
  const parts = skinsOf(executor, input, request).map((skin) => {
    const plan = request.plan.subarray(first, first + skin.blocks.errors.length);
    first += plan.length;
    return { skin, plan, need: estimateTriangles(skin.blocks, plan) };
  });
  const needed = parts.reduce((sum, { need }) => sum + need, 0);
  let next = 0;
  const refinePart = (dataset: Dataset): Dataset => {
    if (!isCurved(dataset)) return dataset;
    const { skin, plan, need } = parts[next++];
    return refineSkin(executor, dataset, skin, { plan, budget: (request.budget * need) / needed });
  };
  return input.kind === 'multiblock' ? input.map(refinePart) : refinePart(input as Dataset);
};

export const CURVED_JOBS = { surveyCurved, refineCurved };
