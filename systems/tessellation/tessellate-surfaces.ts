import { addComponent, query } from 'bitecs';
import { resetRow } from '../../components/store.ts';
import { createEntity, destroyEntity, markChanged, type World } from '../../components/world.ts';
import { toCellwrightError } from '../../src/errors.ts';
import type { Runtime, System } from '../system.ts';
import { releaseMeshes } from '../update-pipeline.ts';
import { track } from './track.ts';

/**
 * Gives each dataset with curved cells a refinement, and has those looked over once the frame is
 * done, when the camera is final. The code that does so is loaded with the first curved cell.
 */
export const tessellateSurfaces: System = {
  name: 'tessellation',
  reads: [
    ...(['Tessellation', 'Refinement', 'Geometry', 'Mapper', 'Visibility', 'Shown'] as const),
    ...(['Camera', 'View', 'Transform', 'ColorChoice', 'CameraMatrices', 'WorldMatrix'] as const),
  ],
  // When a job lands, a refinement's own entity gets its `Geometry` and `Bounds`, as any stand-in does.
  writes: ['Refined', 'Refinement'],
  run(runtime, { since }): void {
    const { world, report } = runtime;
    const { Data, Geometry, Refined, Refinement, Tessellation } = world.components;
    const [settings] = query(world, [Tessellation]);
    const from = Tessellation.changed[settings] > since ? 0 : since;
    const outputs = Geometry.lastChanged > from ? [...query(world, [Data, Geometry])] : [];
    const adapted = outputs.length > 0 ? listAdapted(world) : undefined;
    for (const output of outputs) {
      if (Geometry.changed[output] <= from) continue;
      const parts = Tessellation.enabled[settings] ? Geometry.parts[output] : undefined;
      if (parts?.some(({ mesh }) => adapted?.has(output) || mesh.isCurved)) {
        addRefinement(world, output);
      } else if (Refined.refinement[output]) {
        resetRow(Refined, output, world.allocate);
        markChanged(world, Refined, output);
      }
    }
    for (const entity of [...query(world, [Refinement])]) {
      if (Refined.refinement[Refinement.owner[entity]] !== entity) dropRefinement(runtime, entity);
    }
    if (query(world, [Refinement]).length === 0) return;
    const review = import('./review-surfaces.ts').then((code) => code.reviewSurfaces(runtime));
    track(
      runtime,
      review.catch((thrown) => report.error(toCellwrightError(thrown))),
    );
  },
};

/** The dataset entities of the nodes that refine their own surfaces. */
function listAdapted(world: World): Set<number> {
  const { Algorithm } = world.components;
  const outputs = new Set<number>();
  for (const node of query(world, [Algorithm])) {
    const step = Algorithm.step[node];
    if (step?.type === 'source' && step.surveySurface) outputs.add(Algorithm.output[node]);
  }
  return outputs;
}

function addRefinement(world: World, output: number): void {
  const { Bounds, Data, Geometry, Refined, Refinement } = world.components;
  if (Refined.refinement[output]) return;
  const entity = createEntity(world, Refinement, Data, Geometry, Bounds);
  Refinement.owner[entity] = output;
  resetRow(Refined, output, world.allocate);
  addComponent(world, output, Refined);
  Refined.refinement[output] = entity;
}

export function dropRefinement(runtime: Runtime, entity: number): void {
  runtime.world.components.Refinement.job[entity]?.abort();
  releaseMeshes(runtime, entity);
  destroyEntity(runtime.world, entity);
}
