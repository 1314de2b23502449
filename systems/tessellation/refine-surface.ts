/** The jobs of one refinement. It has one at a time, and what it shows stays until the next lands. */
import type { RefinedSurface, SurfaceSurvey } from '../../components/tessellation.ts';
import { markChanged, type World } from '../../components/world.ts';
import { type DataObject, datasetsOf, MultiBlock } from '../../src/data/data-object.ts';
import { toCellwrightError } from '../../src/errors.ts';
import type { SurfaceLayout, SurfaceOrder } from '../../src/tessellation/plan-blocks.ts';
import { buildMeshes } from '../build-meshes.ts';
import type { Runtime } from '../system.ts';
import { setMeshes } from '../update-pipeline.ts';
import { track } from './track.ts';

/** Each try that passes the budget doubles the tolerances, and one after this refines nothing. */
const MOST_SLACK = 2048;

/** @param job It gets a check, which is false once the refinement or its dataset has gone. */
function startJob(
  runtime: Runtime,
  entity: number,
  survey: SurfaceSurvey,
  job: (signal: AbortSignal, isWanted: () => boolean) => Promise<void>,
): void {
  const { world, report } = runtime;
  const { Refined, Refinement } = world.components;
  const owner = Refinement.owner[entity];
  const controller = new AbortController();
  const { signal } = controller;
  const isWanted = (): boolean => !signal.aborted && Refined.refinement[owner] === entity;
  const work = async (): Promise<void> => {
    try {
      await job(signal, isWanted);
    } catch (thrown) {
      if (!isWanted()) return;
      // Without a layout, it is not tried again until the data changes.
      Refinement.survey[entity] = { ...survey, layout: undefined };
      report.error(toCellwrightError(thrown), survey.node);
    }
    if (!isWanted()) return;
    if (!Refinement.survey[entity]?.layout) show(world, owner, 0);
    Refinement.job[entity] = undefined;
    markChanged(world, Refinement, entity);
  };
  Refinement.job[entity] = controller;
  track(runtime, work());
}

function show(world: World, owner: number, entity: number): void {
  const { Refined } = world.components;
  Refined.dataset[owner] = entity;
  markChanged(world, Refined, owner);
}

/** Runs a job of the pool on a survey's input. */
function runCurved<Result>(
  { pool }: Runtime,
  name: 'surveyCurved' | 'refineCurved',
  { input, tick, arrays }: SurfaceSurvey,
  signal: AbortSignal,
  order?: SurfaceOrder,
): Promise<Result | undefined> {
  const parameters = { tick, arrays, ...order };
  return pool.run({ name, label: 'tessellation', inputs: [input], parameters, signal });
}

export function surveySurface(
  runtime: Runtime,
  entity: number,
  node: number,
  arrays: readonly string[],
): void {
  const { Algorithm, Geometry, Refinement } = runtime.world.components;
  const owner = Refinement.owner[entity];
  const [tick, input] = [Geometry.changed[owner], Geometry.dataset[owner] as DataObject];
  const survey = { node, input, tick, arrays, layout: undefined };
  startJob(runtime, entity, survey, async (signal, isWanted) => {
    const step = Algorithm.step[node];
    const own = step?.type === 'source' ? step.surveySurface?.(arrays) : undefined;
    const layout = await (own
      ? own.layout
      : runCurved<SurfaceLayout>(runtime, 'surveyCurved', survey, signal));
    if (isWanted()) Refinement.survey[entity] = { ...survey, layout, refine: own?.refine };
  });
}

/** What a refinement is to be. Its parts come to no more than `budget` plus `hidden` triangles. */
type Aim = Pick<RefinedSurface, 'survey' | 'plan' | 'budget' | 'hidden'>;

/** The orders to try in turn. The first keeps the parts that the new plan leaves alone. */
function* ordersFor(aim: Aim, shown: RefinedSurface | undefined): Generator<SurfaceOrder> {
  const { survey, plan } = aim;
  const layout = survey.layout as SurfaceLayout;
  const budget = aim.budget + aim.hidden;
  const all = [...layout.parts.keys()];
  if (shown?.survey === survey && shown.slack === 1) {
    const parts = all.filter((part) =>
      layout.parts[part].blocks.some((block) => plan[block] !== shown.plan[block]),
    );
    const kept = parts.reduce((sum, part) => sum - shown.counts[part], shown.triangles);
    if (parts.length < all.length && kept <= budget) {
      yield { parts, plan, slack: 1, budget: budget - kept };
    }
  }
  const hasRoom = layout.blocks.seedCounts.reduce((sum, count) => sum + count) < budget;
  for (let slack = 1; hasRoom && slack <= MOST_SLACK; slack *= 2) {
    yield { parts: all, plan, slack, budget };
  }
  yield { parts: all, plan, slack: Infinity, budget };
}

export function refineSurface(runtime: Runtime, entity: number, aim: Aim): void {
  const { world, pool, renderer } = runtime;
  const { Data, Geometry, Refinement } = world.components;
  const { survey } = aim;
  const layout = survey.layout as SurfaceLayout;
  startJob(runtime, entity, survey, async (signal, isWanted) => {
    for (const order of ordersFor(aim, Refinement.shown[entity])) {
      const made = await (survey.refine
        ? survey.refine(order)
        : runCurved<DataObject>(runtime, 'refineCurved', survey, signal, order));
      if (!isWanted()) return;
      if (!made) continue;
      const centers = order.parts.map((part) => layout.parts[part].center);
      const meshes = await buildMeshes(runtime, survey.node, made, signal, centers).finally(() =>
        pool.release(made),
      );
      if (!isWanted()) {
        if (!signal.aborted) for (const mesh of meshes) renderer?.release(mesh);
        return;
      }
      const parts = Geometry.parts[entity]?.slice(0, layout.parts.length) ?? [];
      for (const [i, dataset] of datasetsOf(made).entries()) {
        parts[order.parts[i]] = { dataset, mesh: meshes[i] };
      }
      const counts = parts.map(({ dataset }, part) =>
        layout.parts[part].blocks.length > 0 ? dataset.cellCount : 0,
      );
      const triangles = counts.reduce((sum, count) => sum + count);
      const surface = new MultiBlock(parts.map(({ dataset }) => dataset));
      Data.dataset[entity] = surface;
      markChanged(world, Data, entity);
      setMeshes(
        runtime,
        entity,
        parts.map(({ mesh }) => mesh),
        surface,
      );
      Refinement.shown[entity] = { ...aim, slack: order.slack, counts, triangles };
      Refinement.runCount[entity]++;
      show(world, Refinement.owner[entity], entity);
      return;
    }
  });
}
