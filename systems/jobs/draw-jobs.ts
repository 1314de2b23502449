import type { Vec3 } from '../../src/data/bounds.ts';
import type { Component, Range } from '../../src/data/data-array.ts';
import { datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import type { GlyphsOptions } from '../../src/filters/polygons/glyph-options.ts';
import { chooseArray } from '../../src/gpu/choose-array.ts';
import type { DrawMesh } from '../../src/gpu/draw-mesh.ts';
import {
  type ArrayChoice,
  type GatheredValues,
  gatherValues,
  type MeshIds,
} from '../../src/gpu/gather-values.ts';
import type { Job, Jobs } from '../../src/parallel/job.ts';
import { meshOf } from './mesh-of.ts';

/** An array that some actor colours by, as plain data. No name means the active scalars. */
export interface ArrayRequest extends Omit<ArrayChoice, 'array' | 'association'> {
  readonly name: string | undefined;
  readonly association: ArrayChoice['association'] | undefined;
}

export interface DrawRequest {
  readonly arrays: readonly ArrayRequest[];
  /** For each dataset, what its positions are measured from. Default: the middle of its bounds. */
  readonly centers?: readonly Vec3[];
  /** If the input is glyphs: the options that made them from the job's second input, and its third as the shape. */
  readonly glyphs?: GlyphsOptions;
}

/** An array's values and ranges, which the page then need not work out. */
export interface GatheredArray {
  readonly request: ArrayRequest;
  readonly gathered: GatheredValues;
  readonly ranges: [Component, Range][];
}

export interface ColoredMesh {
  readonly mesh: DrawMesh;
  readonly arrays: readonly GatheredArray[];
}

/** New values for meshes that stay as they are, one for each dataset. */
export interface ValuesRequest {
  readonly arrays: readonly ArrayRequest[];
  readonly meshes: readonly MeshIds[];
}

const coloredMeshes: Job = async (
  [input, places, geometry],
  request: DrawRequest,
  { executor },
) => {
  const datasets = datasetsOf(input);
  const meshes: DrawMesh[] = [];
  if (request.glyphs) {
    const { instanceGlyphs } = await import('./instance-glyphs.ts');
    meshes.push(instanceGlyphs(places as Dataset, { ...request.glyphs, geometry }, executor));
  } else {
    for (const [i, dataset] of datasets.entries())
      meshes.push(await meshOf(dataset, executor, request.centers?.[i]));
  }
  return meshes.map(
    (mesh, i): ColoredMesh => ({
      mesh,
      arrays: request.arrays.flatMap((array) => tryToGather(datasets[i], mesh, array)),
    }),
  );
};

const valuesOnMeshes: Job = ([input], { arrays, meshes }: ValuesRequest) =>
  datasetsOf(input).map((dataset, i) =>
    arrays.flatMap((array) => tryToGather(dataset, meshes[i], array)),
  );

function tryToGather(dataset: Dataset, mesh: MeshIds, request: ArrayRequest): GatheredArray[] {
  try {
    const found = chooseArray(dataset, request.name, request.association);
    if (!found) return [];
    const gathered = gatherValues(mesh, { ...request, ...found });
    return [{ request, gathered, ranges: [...found.array.knownRanges] }];
  } catch {
    // The colours system meets the same fault, and reports it for its actor.
    return [];
  }
}

export const DRAW_JOBS: Jobs = { coloredMeshes, valuesOnMeshes };
