/** The outer faces and edges of a curved mesh, refined for drawing. */
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import { type GroupedSeeds, groupSeeds } from '../../tessellation/group-seeds.ts';
import { DEEPEST_LEVEL } from '../../tessellation/pieces.ts';
import { MOST_PIECES, refine } from '../../tessellation/refine.ts';
import { findSkin } from '../skin/find-skin.ts';
import { sampleRefined } from './sample-refined.ts';
import { type SeededMesh, seedMesh } from './seed-mesh.ts';
import { shadeFaces } from './shade-faces.ts';
import { partOfRange } from './tessellate.ts';

/** What does not depend on the view. It is plain data. */
export type CurvedSkin = SeededMesh & GroupedSeeds;

/** One step of a colour map. */
const FIELD_ERROR = 1 / 256;
/** Colours are not followed along an edge of a few pixels. */
const FIELD_REACH = 16;
/** Each try that passes the budget doubles the tolerances. */
const MOST_TRIES = 12;

/** @param arrays The point arrays that give the colours. Any that it lacks are passed over. */
export function seedSkin(
  executor: Executor,
  input: UnstructuredGrid,
  arrays: readonly string[] = [],
): CurvedSkin {
  const lasting = { ...executor, scratch: executor.allocate };
  const watched = arrays
    .flatMap((name) => input.pointData.get(name) ?? [])
    .map((array) => ({ array, unit: partOfRange(array, FIELD_ERROR) }));
  const seeded = seedMesh(lasting, input, watched, findSkin(input, executor));
  const grouped = withScratch(executor, (workspace) =>
    groupSeeds(workspace, seeded.subject, seeded.corners, input.bounds),
  );
  return { ...seeded, ...grouped };
}

/**
 * Refines each block to its own tolerance, or all to coarser ones if the budget demands it. An edge
 * between blocks is in the bounds of both, so it is right to follow either, and it is judged once.
 */
export function refineSkin(
  executor: Executor,
  input: UnstructuredGrid,
  skin: CurvedSkin,
  { plan, budget }: { plan: Float64Array; budget: number },
): PolyData {
  const { subject, corners, seedBlocks } = skin;
  const scales = executor.allocate(Float64Array, seedBlocks.length);
  for (let seed = 0; seed < scales.length; seed++) scales[seed] = plan[seedBlocks[seed]];
  const attempt = (workspace: Workspace, tries: number): PolyData | undefined => {
    const accuracy = {
      tolerance: 2 ** tries,
      scales,
      fieldTolerance: 2 ** tries,
      firstField: 0,
      fieldEnd: subject.stride - 3,
      fieldReach: FIELD_REACH,
    };
    const maxLevel = scales.length < budget ? DEEPEST_LEVEL : 0;
    const goal = { accuracy, maxLevel, budget: Math.min(budget, MOST_PIECES) };
    const refined = refine(workspace, subject, corners, goal);
    if (!refined.isComplete && tries + 1 < MOST_TRIES) return undefined;
    return shadeFaces(workspace, subject, refined, sampleRefined(workspace, input, skin, refined));
  };
  for (let tries = 0; ; tries++) {
    const surface = withScratch(executor, (workspace) => attempt(workspace, tries));
    if (surface) return surface;
  }
}
