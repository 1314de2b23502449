/** Decides which curved surfaces no longer do for the view, and shares the budget among them. */
import { query } from 'bitecs';
import { mat4 } from 'gl-matrix';
import type { SurfaceSurvey } from '../../components/tessellation.ts';
import type { World } from '../../components/world.ts';
import { sameOption } from '../../src/options.ts';
import type { PixelView } from '../../src/tessellation/criteria.ts';
import {
  countHidden,
  estimateTriangles,
  fitBudget,
  mendPlan,
  planBlocks,
  planServes,
} from '../../src/tessellation/plan-blocks.ts';
import type { Runtime } from '../system.ts';
import { listViews } from '../views.ts';
import { refineSurface, surveySurface } from './refine-surface.ts';

/** A surface that is over its share by less than this is left, lest every change of share redo it. */
const OVERDRAFT = 1.05;

export function reviewSurfaces(runtime: Runtime): void {
  const { world } = runtime;
  const { Geometry, Mapper, Refinement, Tessellation } = world.components;
  const [settings] = query(world, [Tessellation]);
  const surfaces = [...actorsByRefinement(world)].flatMap(([entity, actors]) => {
    const survey = Refinement.survey[entity];
    const tick = Geometry.changed[Refinement.owner[entity]];
    const arrays = coloringArrays(world, actors);
    const node = Mapper.node[actors[0]];
    const isCurrent = survey?.tick === tick && sameOption(survey.arrays, arrays);
    const views = placements(world, actors);
    // A survey is used once even if it is stale, so that results that come fast are still drawn.
    const isUnused = survey?.layout && Refinement.shown[entity]?.survey !== survey;
    if (!isCurrent && !isUnused && !Refinement.job[entity]) {
      surveySurface(runtime, entity, node, arrays);
    }
    if (!survey?.layout) return [];
    const { blocks } = survey.layout;
    const seen = planBlocks(blocks, views, Tessellation.pixelError[settings]);
    const hidden = countHidden(blocks, seen);
    const need = estimateTriangles(blocks, seen) - hidden + 1;
    return [{ entity, survey, blocks, seen, hidden, need, copies: actors.length }];
  });

  const allowed = Tessellation.triangleBudget[settings];
  let needed = 0;
  let drawn = 0;
  for (const { entity, need, copies } of surfaces) {
    const shown = Refinement.shown[entity];
    needed += copies * need;
    drawn += shown ? copies * (shown.triangles - shown.hidden) : 0;
  }
  for (const { entity, survey, blocks, seen, hidden, need } of surfaces) {
    if (Refinement.job[entity]) continue;
    const budget = Math.floor((allowed * need) / needed);
    let plan = fitBudget(blocks, seen, budget + hidden);
    const shown = Refinement.shown[entity];
    if (shown?.survey === survey) {
      const spent = shown.triangles - shown.hidden;
      const isOver = drawn > allowed && Math.min(spent, shown.budget) > OVERDRAFT * budget;
      const wasHeldBack = shown.slack > 1 && budget > 2 * shown.budget;
      if (!isOver && !wasHeldBack && planServes(blocks, shown.plan, plan)) continue;
      const mended = mendPlan(blocks, shown.plan, plan);
      const fits = estimateTriangles(blocks, mended) <= budget + hidden;
      if (fits && planServes(blocks, mended, plan)) plan = mended;
    }
    refineSurface(runtime, entity, { survey, plan, budget, hidden });
  }
}

/** The visible actors that show each refinement's dataset. */
function actorsByRefinement(world: World): Map<number, number[]> {
  const { Mapper, Refined, Refinement, Visibility } = world.components;
  const groups = new Map<number, number[]>();
  for (const actor of query(world, [Mapper, Visibility])) {
    const entity = Refined.refinement[Mapper.dataset[actor]];
    if (!entity || !Refinement.owner[entity] || !Visibility.visible[actor]) continue;
    if (!groups.has(entity)) groups.set(entity, []);
    groups.get(entity)?.push(actor);
  }
  return groups;
}

function coloringArrays(world: World, actors: readonly number[]): SurfaceSurvey['arrays'] {
  const names = new Set<string>();
  for (const actor of actors) {
    const coloring = world.components.Coloring.coloring[actor];
    if (coloring?.association === 'point') names.add(coloring.array.name);
  }
  return [...names].sort();
}

/** How the dataset's own coordinates reach the screen, for each actor in each of its views. */
function placements(world: World, actors: readonly number[]): PixelView[] {
  const { Shown, WorldMatrix } = world.components;
  const found: PixelView[] = [];
  for (const { bit, view, projection, rectangle } of listViews(world)) {
    const worldToClip = mat4.multiply(new Float64Array(16), projection, view);
    const size = [rectangle[2], rectangle[3]] as const;
    for (const actor of actors) {
      if ((Shown.views[actor] & bit) === 0) continue;
      const placed = WorldMatrix.matrix.subarray(16 * actor, 16 * actor + 16);
      found.push({ matrix: mat4.multiply(new Array<number>(16), worldToClip, placed), size });
    }
  }
  return found;
}
