import { hasComponent } from 'bitecs';
import type { World } from '../components/world.ts';
import { type DataObject, datasetsOf } from '../src/data/data-object.ts';
import { type FoundArray, isDataset } from '../src/data/dataset.ts';
import { chooseArray } from '../src/gpu/choose-array.ts';
import type { DrawMesh } from '../src/gpu/draw-mesh.ts';
import { isSmall } from '../src/gpu/group-pieces.ts';
import type { ArrayRequest, ColoredMesh, DrawRequest } from './jobs/draw-jobs.ts';
import { errorOf, isOutdated, outputOf } from './pipeline/graph.ts';
import type { Runtime } from './system.ts';

/** Of a node's consumers, this many are asked what they colour by. */
const MOST_ASKED = 8;

/**
 * Has a worker build a result's meshes and gather the values that its actors colour by, and then
 * uploads the large ones a little at a time. The frame that first shows them has nothing left to do.
 */
export async function buildMeshes(
  { world, pool, renderer }: Runtime,
  node: number,
  data: DataObject,
  signal: AbortSignal,
  centers?: DrawRequest['centers'],
): Promise<DrawMesh[]> {
  const places = glyphPlaces(world, node);
  const parameters: DrawRequest = {
    arrays: renderer ? wantedArrays(world, node) : [],
    centers,
    glyphs: places && world.components.Algorithm.parameters[node],
  };
  const inputs = places ? [data, places] : [data];
  const built = await pool.run<ColoredMesh[]>({
    name: 'coloredMeshes',
    inputs,
    parameters,
    signal,
  });
  const datasets = datasetsOf(data);
  for (const [i, { mesh, arrays }] of built.entries()) {
    if (signal.aborted || isSmall({ mesh, actorCount: 1 })) continue;
    const prepared = arrays.map(({ request, gathered, ranges }) => {
      const found = chooseArray(datasets[i], request.name, request.association) as FoundArray;
      for (const [component, range] of ranges) found.array.knownRanges.set(component, range);
      return { choice: { ...request, ...found }, gathered };
    });
    await renderer?.preload(mesh, prepared);
  }
  const meshes = built.map(({ mesh }) => mesh);
  if (signal.aborted) for (const mesh of meshes) renderer?.release(mesh);
  return meshes;
}

/** For a current result of the `glyphs` filter with a shape of its own: the dataset that it was put on. */
function glyphPlaces(world: World, node: number): DataObject | undefined {
  const { input, parameters, step: steps } = world.components.Algorithm;
  const step = steps[node];
  if (step?.type !== 'filter' || step.home !== 'catalog' || step.definition.name !== 'glyphs') {
    return undefined;
  }
  const places = outputOf(world, input[node]);
  const isCurrent = !isOutdated(world, node) && !errorOf(world, node);
  return places && isDataset(places) && isCurrent && !parameters[node]?.geometry
    ? places
    : undefined;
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
