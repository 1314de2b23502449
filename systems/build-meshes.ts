import { hasComponent } from 'bitecs';
import type { NodeLink } from '../components/pipeline.ts';
import type { World } from '../components/world.ts';
import { type DataObject, datasetsOf, isDataObject } from '../src/data/data-object.ts';
import { type FoundArray, isDataset } from '../src/data/dataset.ts';
import { chooseArray } from '../src/gpu/choose-array.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import type { Style } from '../src/gpu/frame.ts';
import { idsOf } from '../src/gpu/gather-values.ts';
import { isSmall } from '../src/gpu/group-pieces.ts';
import type {
  ArrayRequest,
  ColoredMesh,
  DrawRequest,
  GatheredArray,
  ValuesRequest,
} from './jobs/draw-jobs.ts';
import { errorOf, isOutdated, outputOf } from './pipeline/graph.ts';
import { readStyle } from './read-style.ts';
import type { Runtime } from './system.ts';

/** Of a node's consumers, this many are asked what they colour by. */
const MOST_ASKED = 8;

/**
 * Has a worker build a result's meshes and gather the values that its actors colour by, and then
 * uploads the large ones a little at a time. The frame that first shows them has nothing left to do.
 */
export async function buildMeshes(
  runtime: Runtime,
  node: number,
  data: DataObject,
  signal: AbortSignal,
  centers?: DrawRequest['centers'],
): Promise<DrawMesh[]> {
  const { world, pool, renderer } = runtime;
  const glyphInputs = glyphInputsOf(world, node);
  const parameters: DrawRequest = {
    arrays: renderer ? wantedArrays(world, node) : [],
    centers,
    glyphs: glyphInputs && { ...world.components.Algorithm.parameters[node], geometry: undefined },
  };
  const inputs = [data, ...(glyphInputs ?? [])];
  const built = await pool.run<ColoredMesh[]>({
    name: 'coloredMeshes',
    inputs,
    parameters,
    signal,
  });
  await preload(runtime, data, built, signal, loneStyleOf(world, node));
  const meshes = built.map(({ mesh }) => mesh);
  if (signal.aborted) for (const mesh of meshes) renderer?.release(mesh);
  return meshes;
}

/** Does the same for the values of a time step, on the meshes of the step before. */
export async function gatherStep(
  runtime: Runtime,
  node: number,
  data: DataObject,
  signal: AbortSignal,
): Promise<void> {
  const { world, pool, renderer } = runtime;
  const { Algorithm, Geometry } = world.components;
  const meshes = Geometry.parts[Algorithm.output[node]]?.map(({ mesh }) => mesh) ?? [];
  const arrays = wantedArrays(world, node);
  if (!renderer || arrays.length === 0 || meshes.every(isBatched)) return;
  const parameters: ValuesRequest = { arrays, meshes: meshes.map(idsOf) };
  const found = await pool.run<GatheredArray[][]>({
    name: 'valuesOnMeshes',
    inputs: [data],
    parameters,
    signal,
  });
  await preload(
    runtime,
    data,
    meshes.map((mesh, i) => ({ mesh, arrays: found[i] })),
    signal,
  );
}

/** The style of the actor that shows a node, if there is just one. */
function loneStyleOf(world: World, node: number): Style | undefined {
  const { Algorithm, Mapper } = world.components;
  if (Algorithm.mapperCount[node] !== 1) return undefined;
  const consumers = [...(Algorithm.consumers[node] ?? [])];
  const actor = consumers.find((consumer) => hasComponent(world, consumer, Mapper));
  return actor === undefined ? undefined : readStyle(world, actor);
}

function isBatched(mesh: DrawMesh): boolean {
  return isSmall({ mesh, actorCount: 1 });
}

async function preload(
  { renderer }: Runtime,
  data: DataObject,
  colored: readonly ColoredMesh[],
  signal: AbortSignal,
  style?: Style,
): Promise<void> {
  const datasets = datasetsOf(data);
  for (const [i, { mesh, arrays }] of colored.entries()) {
    if (signal.aborted) return;
    const prepared = arrays.map(({ request, gathered, ranges }) => {
      const found = chooseArray(datasets[i], request.name, request.association) as FoundArray;
      for (const [component, range] of ranges) found.array.knownRanges.set(component, range);
      return { choice: { ...request, ...found }, gathered };
    });
    if (!isBatched(mesh)) await renderer?.preload(mesh, prepared, style);
  }
}

/** For a current result of the `glyphs` filter: the dataset that it was put on, and any given shape. */
function glyphInputsOf(world: World, node: number): DataObject[] | undefined {
  const { input, parameters, step: steps } = world.components.Algorithm;
  const step = steps[node];
  if (step?.type !== 'filter' || step.home !== 'catalog' || step.definition.name !== 'glyphs') {
    return undefined;
  }
  const places = outputOf(world, input[node]);
  if (!places || !isDataset(places) || isOutdated(world, node) || errorOf(world, node))
    return undefined;
  const given = parameters[node]?.geometry as DataObject | NodeLink | undefined;
  if (!given) return [places];
  const shape = isDataObject(given) ? given : outputOf(world, given.entity);
  return shape && [places, shape];
}

function wantedArrays(world: World, node: number): ArrayRequest[] {
  const { Algorithm, ColorChoice: choice, Coloring } = world.components;
  const wanted = new Map<string, ArrayRequest>();
  let asked = 0;
  for (const actor of Algorithm.consumers[node] ?? []) {
    if (++asked > MOST_ASKED) break;
    const name = choice.colorBy[actor];
    if (name === null || !hasComponent(world, actor, choice)) continue;
    const request: ArrayRequest = {
      name,
      association: choice.association[actor],
      component: choice.arrayComponent[actor],
      logScale: choice.logScale[actor],
      categories: Coloring.coloring[actor]?.categories,
      rgb: choice.rgb[actor],
    };
    wanted.set(JSON.stringify(request), request);
  }
  return [...wanted.values()];
}
