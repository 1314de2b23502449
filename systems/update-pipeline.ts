import { query } from 'bitecs';
import {
  createEntity,
  destroyEntity,
  markChanged,
  type World,
  writeNumbers,
} from '../components/world.ts';
import type { Dataset } from '../src/data/dataset.ts';
import { type CellwrightError, toCellwrightError } from '../src/errors.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import { chainTo, dropStaleRuns, isStale, pull } from './execute-node.ts';
import type { Runtime, System } from './system.ts';

/** Starts the work that visible actors are waiting for, and never waits for it. */
export const updatePipeline: System = {
  name: 'pipeline',
  reads: ['Algorithm', 'Execution', 'Data', 'Mapper', 'Visibility'],
  writes: ['Execution', 'Data', 'Geometry', 'CellBlock', 'Bounds'],
  run(runtime): void {
    const { world, pending } = runtime;
    const { Algorithm, Geometry, Mapper, Visibility } = world.components;
    const needed = new Set<number>();
    for (const actor of query(world, [Mapper, Visibility])) {
      if (Visibility.visible[actor]) needed.add(Mapper.node[actor]);
    }
    for (const node of needed) {
      dropStaleRuns(world, node);
      const output = Algorithm.output[node];
      if (Geometry.preparing[output]) continue;
      if (!isStale(world, node) && !needsMesh(world, output)) continue;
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
  const { world, pool, report } = runtime;
  const { Algorithm, Data, Execution, Geometry } = world.components;
  const output = Algorithm.output[node];
  const controller = new AbortController();
  const { signal } = controller;
  Geometry.preparing[output] = controller;

  await pull(runtime, node);
  if (signal.aborted) return;
  reportFailures(runtime, node);
  if (needsMesh(world, output)) {
    const dataset = Data.dataset[output] as Dataset;
    Geometry.builtTick[output] = Data.changed[output];
    try {
      const request = { name: 'drawMesh', inputs: [dataset], parameters: undefined, signal };
      const mesh = await pool.run<DrawMesh>(request);
      if (!signal.aborted) setMesh(runtime, output, mesh, dataset);
    } catch (thrown) {
      if (!signal.aborted) report.error(toCellwrightError(thrown), node);
    }
  }
  if (signal.aborted) return;
  Geometry.preparing[output] = undefined;
  // Wakes this system again, for whatever changed while the work was under way.
  markChanged(world, Execution, node);
}

/** Several branches can meet the same failure upstream. */
const reported = new WeakSet<CellwrightError>();

function reportFailures({ world, report }: Runtime, node: number): void {
  for (const link of chainTo(world, node)) {
    const error = world.components.Execution.error[link];
    if (!error || reported.has(error)) continue;
    reported.add(error);
    report.error(error, link);
  }
}

function setMesh(runtime: Runtime, output: number, mesh: DrawMesh, dataset: Dataset): void {
  const { world } = runtime;
  const { Bounds, CellBlock, Geometry } = world.components;
  releaseMesh(runtime, output);
  Geometry.mesh[output] = mesh;
  Geometry.dataset[output] = dataset;
  Geometry.blocks[output] = Array.from({ length: mesh.blockCount }, (_, index) => {
    const block = createEntity(world, CellBlock, Bounds);
    CellBlock.dataset[block] = output;
    CellBlock.index[block] = index;
    Bounds.box.set(mesh.blockBounds.subarray(6 * index, 6 * index + 6), 6 * block);
    return block;
  });
  writeNumbers(world, Bounds, Bounds.box, output, mesh.bounds);
  markChanged(world, Geometry, output);
}

/** Frees a dataset entity's GPU buffers and cell blocks. */
export function releaseMesh({ world, renderer }: Runtime, output: number): void {
  const { Geometry } = world.components;
  const mesh = Geometry.mesh[output];
  if (mesh) renderer?.release(mesh);
  for (const block of Geometry.blocks[output] ?? []) destroyEntity(world, block);
}
