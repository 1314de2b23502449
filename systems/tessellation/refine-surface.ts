/** The jobs of one refinement. It has one at a time, and what it shows stays until the next lands. */
import type { RefinedSurface, SurfaceSurvey } from '../../components/tessellation.ts';
import { markChanged, readNumbers, type World, writeNumbers } from '../../components/world.ts';
import { type Bounds as Box, unionOfBounds } from '../../src/data/bounds.ts';
import { type DataObject, datasetsOf } from '../../src/data/data-object.ts';
import { toCellwrightError } from '../../src/errors.ts';
import type { SurfaceBlocks } from '../../src/tessellation/plan-blocks.ts';
import { buildMeshes } from '../build-meshes.ts';
import type { Runtime } from '../system.ts';
import { setMeshes } from '../update-pipeline.ts';
import { track } from './track.ts';

/** Runs a job of the pool. It rejects if the refinement or its dataset has gone meanwhile. */
type Run = <Result>(name: string, input: DataObject, parameters?: unknown) => Promise<Result>;

function startJob(
  runtime: Runtime,
  entity: number,
  node: number,
  survey: SurfaceSurvey,
  job: (run: Run, signal: AbortSignal, isWanted: () => boolean) => Promise<void>,
): void {
  const { world, pool, report } = runtime;
  const { Refined, Refinement } = world.components;
  const owner = Refinement.owner[entity];
  const controller = new AbortController();
  const { signal } = controller;
  const isWanted = (): boolean => !signal.aborted && Refined.refinement[owner] === entity;
  const run: Run = async (name, input, parameters) => {
    const result = await pool.run<never>({
      name,
      label: 'tessellation',
      inputs: [input],
      parameters,
      signal,
    });
    if (!isWanted()) controller.abort();
    signal.throwIfAborted();
    return result;
  };
  const work = async (): Promise<void> => {
    try {
      await job(run, signal, isWanted);
    } catch (thrown) {
      if (!isWanted()) return;
      // Without blocks, it is not tried again until the data changes.
      Refinement.survey[entity] = { ...survey, blocks: undefined };
      report.error(toCellwrightError(thrown), node);
    }
    if (!isWanted()) return;
    if (!Refinement.survey[entity]?.blocks) show(world, owner, 0);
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

export function surveySurface(
  runtime: Runtime,
  entity: number,
  node: number,
  arrays: readonly string[],
): void {
  const { Geometry, Refinement } = runtime.world.components;
  const owner = Refinement.owner[entity];
  const [tick, input] = [Geometry.changed[owner], Geometry.dataset[owner] as DataObject];
  const survey = { input, tick, arrays, blocks: undefined };
  startJob(runtime, entity, node, survey, async (run) => {
    const blocks = await run<SurfaceBlocks | undefined>('surveyCurved', input, { tick, arrays });
    Refinement.survey[entity] = { ...survey, blocks };
  });
}

export function refineSurface(
  runtime: Runtime,
  entity: number,
  node: number,
  { survey, plan, budget }: Omit<RefinedSurface, 'triangles'>,
): void {
  const { world, pool } = runtime;
  const { Data, Refinement } = world.components;
  const { input, tick, arrays } = survey;
  startJob(runtime, entity, node, survey, async (run, signal, isWanted) => {
    const surface = await run<DataObject>('refineCurved', input, { tick, arrays, plan, budget });
    const meshes = await buildMeshes(runtime, node, surface, signal).finally(() =>
      pool.release(surface),
    );
    if (!isWanted()) {
      if (!signal.aborted) for (const mesh of meshes) runtime.renderer?.release(mesh);
      return;
    }
    const before = datasetsOf(input);
    const triangles = datasetsOf(surface).reduce(
      (sum, { kind, cellCount }, i) => sum + (kind === before[i].kind ? 0 : cellCount),
      0,
    );
    Data.dataset[entity] = surface;
    markChanged(world, Data, entity);
    setMeshes(runtime, entity, meshes, surface);
    Refinement.shown[entity] = { survey, plan, budget, triangles };
    Refinement.runCount[entity]++;
    coverRefinement(world, entity);
    show(world, Refinement.owner[entity], entity);
  });
}

/** A curved surface bulges past its corners, where culling and clipping planes must not cut it. */
export function coverRefinement(world: World, entity: number): void {
  const { Bounds, Refinement } = world.components;
  const owner = Refinement.owner[entity];
  const [own, refined] = [owner, entity].map((row) => readNumbers<Box>(Bounds.box, row, 6));
  writeNumbers(world, Bounds, Bounds.box, owner, unionOfBounds(own, refined));
}
