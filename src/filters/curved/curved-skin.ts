/** The outer faces and edges of curved cells, refined for drawing a region at a time. */
import { type Bounds, centerOfBounds } from '../../data/bounds.ts';
import type { DataObject } from '../../data/data-object.ts';
import { MultiBlock } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { PolyData, UnstructuredGrid } from '../../data/meshes.ts';
import type { Executor } from '../../parallel/executor.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { Subject } from '../../tessellation/gauge.ts';
import { groupSeeds } from '../../tessellation/group-seeds.ts';
import { DEEPEST_LEVEL } from '../../tessellation/pieces.ts';
import {
  joinBlocks,
  type SurfaceBlocks,
  type SurfaceLayout,
  type SurfaceOrder,
} from '../../tessellation/plan-blocks.ts';
import { MOST_PIECES, type Refined, refine } from '../../tessellation/refine.ts';
import { keepOwned, type Region, splitRegions } from '../../tessellation/regions.ts';
import { gather } from '../output/gather.ts';
import { keepPoints } from '../output/sample-points.ts';
import { findSkin } from '../skin/find-skin.ts';
import { sampleRefined } from './sample-refined.ts';
import { seedMesh } from './seed-mesh.ts';
import { type FaceMesh, shadeFaces } from './shade-faces.ts';
import { partOfRange } from './tessellate.ts';

/** What does not depend on the view. */
export interface CurvedSkin {
  readonly kind: 'skin';
  readonly bounds: Bounds;
  readonly blocks: SurfaceBlocks;
  readonly regions: readonly Region[];
  /** Gives the pieces of a region their points and arrays. */
  sample(workspace: Workspace, region: Region, refined: Refined): FaceMesh;
}

/** The part of its range to which a field is followed: one step of a colour map. */
export const FIELD_ERROR = 1 / 256;
/** Colours are not followed along an edge of a few pixels. */
const FIELD_REACH = 16;

/** The subject's fields are in units of their tolerance. */
export function divideSkin(
  executor: Executor,
  { subject, corners }: { subject: Subject; corners: Float64Array },
  bounds: Bounds,
  sample: CurvedSkin['sample'],
): CurvedSkin {
  const { blocks, seedBlocks, blockRegions } = withScratch(executor, (workspace) =>
    groupSeeds(workspace, subject, corners, bounds),
  );
  const regions = splitRegions(executor, subject, corners, seedBlocks, blockRegions);
  return { kind: 'skin', bounds, blocks, regions, sample };
}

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
  const { source } = seeded.subject;
  const { kept } = seeded.recipe;
  return divideSkin(executor, seeded, input.bounds, (workspace, region, refined) => {
    const recipe = keepPoints(gather(workspace, kept, 1, region.pointIds));
    const subject = { ...region.subject, source };
    return sampleRefined(workspace, input, { subject, corners: region.corners, recipe }, refined);
  });
}

/** A skin is a part for each of its regions, and any other dataset is one part as it stands. */
export type Layers = readonly (CurvedSkin | Dataset)[];

/** None if there is nothing to refine. */
export function layOut(layers: Layers): SurfaceLayout | undefined {
  const skins = layers.filter((layer) => layer.kind === 'skin');
  const blocks = joinBlocks(skins.map((skin) => skin.blocks));
  const parts = listParts(layers).map(({ layer, region, firstBlock }) => ({
    center: centerOfBounds(layer.bounds),
    blocks: Array.from(new Set(region?.seedBlocks), (block) => firstBlock + block),
  }));
  return blocks.errors.length > 0 ? { blocks, parts } : undefined;
}

interface Part {
  readonly layer: Layers[number];
  readonly region?: Region;
  /** Where its layer's blocks start among those of all layers. */
  readonly firstBlock: number;
}

function listParts(layers: Layers): Part[] {
  let blockCount = 0;
  return layers.flatMap((layer): Part[] => {
    const firstBlock = blockCount;
    if (layer.kind !== 'skin') return [{ layer, firstBlock }];
    blockCount += layer.blocks.errors.length;
    return layer.regions.map((region) => ({ layer, region, firstBlock }));
  });
}

/** The parts that were ordered, or none if they pass the budget. */
export function refineParts(
  executor: Executor,
  layers: Layers,
  { parts, plan, slack, budget }: SurfaceOrder,
): DataObject | undefined {
  const all = listParts(layers);
  const blocks: Dataset[] = [];
  let left = Math.min(budget, MOST_PIECES);
  for (const { layer, region, firstBlock } of parts.map((part) => all[part])) {
    if (layer.kind !== 'skin') {
      blocks.push(layer);
      continue;
    }
    const order = { plan: plan.subarray(firstBlock), slack, budget: left };
    const surface = withScratch(executor, (workspace) =>
      refineRegion(workspace, layer, region as Region, order),
    );
    left -= surface?.cellCount ?? 0;
    if (!surface || (left < 0 && slack < Infinity)) return undefined;
    blocks.push(surface);
  }
  return new MultiBlock(blocks);
}

/** An edge between blocks is in the bounds of both, so it is right to follow either's tolerance. */
function refineRegion(
  workspace: Workspace,
  skin: CurvedSkin,
  region: Region,
  { plan, slack, budget }: Omit<SurfaceOrder, 'parts'>,
): PolyData | undefined {
  const { subject, corners, seedBlocks, borders, owned } = region;
  const scales = workspace.scratch(Float64Array, seedBlocks.length);
  for (let seed = 0; seed < scales.length; seed++) scales[seed] = plan[seedBlocks[seed]];
  const accuracy = {
    tolerance: slack,
    scales,
    fieldTolerance: slack,
    firstField: 0,
    fieldEnd: subject.stride - 3,
    fieldReach: FIELD_REACH,
  };
  // The seeds around the region are refined too, and then dropped.
  const room = owned.includes(0) ? 2 * budget : budget;
  const goal = { accuracy, maxLevel: DEEPEST_LEVEL, budget: room, borders };
  const all = refine(workspace, subject, corners, goal);
  if (!all.isComplete) return undefined;
  const refined = { ...all, pieces: keepOwned(region, all.pieces) };
  return shadeFaces(workspace, subject, refined, skin.sample(workspace, region, refined));
}
