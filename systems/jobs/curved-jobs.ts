import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import {
  type CurvedSkin,
  type Layers,
  layOut,
  refineParts,
  seedSkin,
} from '../../src/filters/curved/curved-skin.ts';
import { isCurved } from '../../src/filters/curved/tessellate.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import type { Job } from '../../src/parallel/job.ts';
import type { SurfaceOrder } from '../../src/tessellation/plan-blocks.ts';

interface Surveyed {
  /** Tells apart the states of a dataset that was changed in place. */
  readonly tick: number;
  readonly arrays: readonly string[];
}

/** They go with their datasets. A worker that lacks one makes the same again. */
const skins = new WeakMap<Dataset, { key: string; skin: CurvedSkin }>();

function layersOf(executor: Executor, input: DataObject, { tick, arrays }: Surveyed): Layers {
  const key = JSON.stringify([tick, arrays]);
  return datasetsOf(input).map((dataset) => {
    if (!isCurved(dataset)) return dataset;
    const known = skins.get(dataset);
    const skin = known?.key === key ? known.skin : seedSkin(executor, dataset, arrays);
    skins.set(dataset, { key, skin });
    return skin;
  });
}

const surveyCurved: Job = ([input], surveyed: Surveyed, { executor }) =>
  layOut(layersOf(executor, input, surveyed));

const refineCurved: Job = ([input], order: Surveyed & SurfaceOrder, { executor }) =>
  refineParts(executor, layersOf(executor, input, order), order);

export const CURVED_JOBS = { surveyCurved, refineCurved };
