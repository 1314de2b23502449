import { query } from 'bitecs';
import {
  createEntity,
  destroyEntity,
  markChanged,
  type World,
  writeNumbers,
} from '../components/world.ts';
import { EMPTY_BOUNDS, unionOfBounds } from '../src/data/bounds.ts';
import { type DataObject, datasetsOf } from '../src/data/data-object.ts';
import { compareGeometry } from '../src/data/same-geometry.ts';
import { type CellwrightError, toCellwrightError } from '../src/errors.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import { createPacer } from '../src/gpu/pacer.ts';
import { buildMeshes, gatherStep } from './build-meshes.ts';
import { dropStaleRuns, pull } from './pipeline/execute-node.ts';
import { isStale, modifiedTick, needsRun, upstreamOf } from './pipeline/graph.ts';
import type { Runtime, System } from './system.ts';

/** Starts the work that visible actors are waiting for, and never waits for it. */
export const updatePipeline: System = {
  name: 'pipeline',
  reads: ['Algorithm', 'Execution', 'Data', 'Mapper', 'Visibility'],
  writes: ['Execution', 'Data', 'Geometry', 'CellBlock', 'Bounds'],
  run(runtime): void {
    const { world, pending } = runtime;
    const { Algorithm, Data, Geometry, Mapper, Visibility } = world.components;
    const needed = new Set<number>();
    for (const actor of query(world, [Mapper, Visibility])) {
      if (Visibility.visible[actor]) needed.add(Mapper.node[actor]);
    }
    for (const node of needed) {
      dropStaleRuns(world, node);
      const output = Algorithm.output[node];
      if (Geometry.preparing[output]) continue;
      const isMissing = !Geometry.dataset[output] && !Data.dataset[output] && needsRun(world, node);
      if (!isStale(world, node) && !needsMesh(world, output) && !isMissing) continue;
      const work: Promise<void> = prepare(runtime, node).then(() => void pending.delete(work));
      pending.add(work);
    }
  },
};

function needsMesh({ components: { Data, Geometry } }: World, output: number): boolean {
  return Data.dataset[output] !== undefined && Data.changed[output] > Geometry.builtTick[output];
}

/** Brings a node up to date and then its mesh, so that each result reaches the screen. */
async function prepare(runtime: Runtime, node: number): Promise<void> {
  const { world, report } = runtime;
  const { Algorithm, Data, Execution, Geometry } = world.components;
  const output = Algorithm.output[node];
  const controller = new AbortController();
  const { signal } = controller;
  Geometry.preparing[output] = controller;

  await pull(runtime, node);
  if (signal.aborted) return;
  reportFailures(runtime, node);
  if (needsMesh(world, output)) {
    const dataset = Data.dataset[output] as DataObject;
    Geometry.builtTick[output] = Data.changed[output];
    try {
      const asOf = Execution.executedTick[node];
      const isStep = modifiedTick(world, node, 'editedTick') <= Geometry.shownTick[output];
      const isKept = await keepsShape(world, node, dataset);
      if (signal.aborted) return;
      // Values that were edited here would have to be sent to a worker, with their whole dataset.
      if (isKept && isStep) await gatherStep(runtime, node, dataset, signal);
      const meshes = isKept ? undefined : await buildMeshes(runtime, node, dataset, signal);
      if (signal.aborted) return;
      if (meshes) setMeshes(runtime, output, meshes, dataset);
      else setValues(world, output, dataset);
      Geometry.shownTick[output] = asOf;
    } catch (thrown) {
      if (!signal.aborted) report.error(toCellwrightError(thrown), node);
    }
  }
  if (signal.aborted) return;
  Geometry.preparing[output] = undefined;
  // Wakes this system again, for whatever changed while the work was under way.
  markChanged(world, Execution, node);
}

/** Whether the meshes on screen fit a new result. Only new values or a new time step are tried. */
async function keepsShape(world: World, node: number, data: DataObject): Promise<boolean> {
  const { Algorithm, Geometry } = world.components;
  const output = Algorithm.output[node];
  if (modifiedTick(world, node, 'reshapedTick') > Geometry.shownTick[output]) return false;
  const [parts, datasets] = [Geometry.parts[output], datasetsOf(data)];
  if (parts?.length !== datasets.length) return false;
  const pace = createPacer();
  for (const [i, { dataset }] of parts.entries()) {
    for (const isSame of compareGeometry(dataset, datasets[i])) {
      if (!isSame) return false;
      await pace();
    }
  }
  return true;
}

function setValues(world: World, output: number, data: DataObject): void {
  const { Geometry } = world.components;
  const datasets = datasetsOf(data);
  Geometry.parts[output] = Geometry.parts[output]?.map(({ mesh }, i) => ({
    dataset: datasets[i],
    mesh,
  }));
  Geometry.dataset[output] = data;
  markChanged(world, Geometry, output);
}

/** Several branches can meet the same failure upstream. */
const reported = new WeakSet<CellwrightError>();

function reportFailures({ world, report }: Runtime, node: number): void {
  for (const link of upstreamOf(world, node)) {
    const error = world.components.Execution.error[link];
    if (!error || reported.has(error)) continue;
    reported.add(error);
    report.error(error, link);
  }
}

/** Gives a dataset entity new meshes, and the cell blocks and bounds that go with them. */
export function setMeshes(
  runtime: Runtime,
  output: number,
  meshes: DrawMesh[],
  data: DataObject,
): void {
  const { world } = runtime;
  const { Bounds, CellBlock, Geometry } = world.components;
  releaseMeshes(runtime, output, new Set(meshes));
  const blocks: number[] = [];
  for (const { blockCount, blockBounds } of meshes) {
    for (let i = 0; i < blockCount; i++) {
      const block = createEntity(world, CellBlock, Bounds);
      CellBlock.dataset[block] = output;
      CellBlock.index[block] = blocks.push(block) - 1;
      Bounds.box.set(blockBounds.subarray(6 * i, 6 * i + 6), 6 * block);
    }
  }
  Geometry.parts[output] = datasetsOf(data).map((dataset, i) => ({ dataset, mesh: meshes[i] }));
  Geometry.dataset[output] = data;
  Geometry.blocks[output] = blocks;
  const bounds = meshes.map((mesh) => mesh.bounds).reduce(unionOfBounds, EMPTY_BOUNDS);
  writeNumbers(world, Bounds, Bounds.box, output, bounds);
  markChanged(world, Geometry, output);
}

/** Frees a dataset entity's GPU buffers and cell blocks. */
export function releaseMeshes(
  { world, renderer }: Runtime,
  output: number,
  kept?: ReadonlySet<DrawMesh>,
): void {
  const { Geometry } = world.components;
  for (const { mesh } of Geometry.parts[output] ?? [])
    if (!kept?.has(mesh)) renderer?.release(mesh);
  for (const block of Geometry.blocks[output] ?? []) destroyEntity(world, block);
}
