/** What a scene needs of an adaptor: its tessellation as a node, and its skin to refine for a view. */
import type { PolyData, UnstructuredGrid } from '../data/meshes.ts';
import { divideSkin, layOut, refineParts } from '../filters/curved/curved-skin.ts';
import { CURVE_OPTIONS, type CurveOptions } from '../filters/straighten.ts';
import { inlineExecutor } from '../parallel/executor.ts';
import type { SourceDefinition } from '../sources/define-source.ts';
import type { OwnSurface } from '../tessellation/plan-blocks.ts';
import { sampleSource, seedSource } from '../tessellation/tessellate-source.ts';
import type { Adaptor } from './adaptor.ts';
import { evaluatePatches } from './patches.ts';
import type { Snapshot } from './snapshot.ts';
import type { SolverMesh } from './solver-mesh.ts';

export interface AdaptorSourceOptions extends CurveOptions {
  /** Whether to make only the exterior, which is quicker. Default: false. */
  surface?: boolean;
}

export function sourceOf(
  adaptor: Adaptor,
): SourceDefinition<AdaptorSourceOptions, UnstructuredGrid | PolyData> {
  return {
    name: 'adaptor',
    summary: "The tessellation of a solver's own mesh",
    options: {
      ...CURVE_OPTIONS,
      surface: { kind: 'boolean', summary: 'Make only the exterior. Default: false' },
    },
    run: ({ surface, ...accuracy }) =>
      surface ? adaptor.surface(accuracy) : adaptor.tessellate(accuracy),
  };
}

/** @param fieldTolerances The error allowed in each point attribute, in order. */
export function surveySkin(
  mesh: SolverMesh,
  { corners, skinPatches, bounds }: Snapshot,
  fieldTolerances: readonly number[],
): OwnSurface {
  const { cells, toGrid } = evaluatePatches(mesh, corners, skinPatches, fieldTolerances);
  const seeded = seedSource({ ...inlineExecutor, scratch: inlineExecutor.allocate }, cells);
  const skin = divideSkin(inlineExecutor, seeded, bounds, (workspace, { subject }, refined) =>
    toGrid(sampleSource(workspace, subject, refined)),
  );
  return { layout: layOut([skin]), refine: (order) => refineParts(inlineExecutor, [skin], order) };
}
