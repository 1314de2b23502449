import { mat4, vec3 } from 'gl-matrix';
import type { Vec3 } from '../../src/data/bounds.ts';
import { datasetsOf } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { type LineHit, toLineHit } from '../../src/locators/answers.ts';
import { boxesOverlap } from '../../src/locators/box.ts';
import { drawnGeometryOf } from '../../src/locators/cell-reader.ts';
import { CellFinder } from '../../src/locators/queries/cell-finder.ts';
import { findCrossings } from '../../src/locators/queries/crossings.ts';
import { Segment } from '../../src/locators/queries/segment.ts';
import type { Structure } from '../../src/locators/structure.ts';
import { checkOptions, numberThat } from '../../src/options.ts';
import { treesFor } from '../../systems/locators/trees.ts';
import type { ViewFrame } from '../../systems/views.ts';
import type { SceneContext } from '../handle.ts';
import type { SceneCore } from '../scene/core.ts';
import { type Target, targetOf, tracePlace } from './lineage.ts';
import type { PickOptions, PickResult } from './pick-types.ts';
import { valuesAt } from './picked-values.ts';
import {
  actorsWithin,
  heightOfBox,
  inverseOf,
  lineOfSight,
  planesBehind,
  transformPoint,
  updatePoses,
  viewsAt,
} from './sight.ts';

const TOLERANCE = 4;
const KINDS = { tolerance: { kind: numberThat('of 0 or more', (value) => value >= 0) } };
const PIXEL = { x: { kind: 'number' }, y: { kind: 'number' } } as const;

/** A line of sight, and how far the tolerance reaches from it at each end. */
interface Cone {
  readonly ends: readonly Vec3[];
  readonly radii: readonly number[];
}

interface Hit {
  readonly target: Target;
  readonly dataset: Dataset;
  readonly place: LineHit;
  /** Its `t`, less a lead for a line or a vertex, which is drawn over a surface that it lies on. */
  readonly rank: number;
}

/** From inside a solid, what shows is where the line leaves the mesh, and not the next cell. */
function firstFromInside(
  segment: Segment,
  start: Vec3,
  end: Vec3,
): { cell: number; t: number } | undefined {
  const crossings = findCrossings(segment, start, end);
  const entries = new Set(crossings.filter(({ entering }) => entering).map(({ t }) => t));
  return crossings.find(({ dimension, t }) => dimension < 3 || !entries.has(t));
}

function castAt(
  target: Target,
  dataset: Dataset,
  structure: Structure,
  { ends, radii }: Cone,
): Hit | undefined {
  const toLocal = inverseOf(target.matrix);
  if (!toLocal) return undefined;
  const [start, end] = ends.map((point) => transformPoint(point, toLocal));
  const located = { geometry: drawnGeometryOf(dataset), structure };
  const segment = new Segment(located, radii[1] * Math.cbrt(Math.abs(mat4.determinant(toLocal))));
  segment.taper = radii[1] > 0 ? radii[0] / radii[1] : 1;
  const mayBeInside = boxesOverlap(
    start.flatMap((at) => [at, at]),
    structure.bounds,
  );
  const found =
    mayBeInside && new CellFinder(located).find(start, 0, 0) >= 0
      ? firstFromInside(segment, start, end)
      : { cell: segment.first(start, end), t: segment.limit };
  if (!found || found.cell < 0) return undefined;
  const place = toLineHit(dataset, segment, found.cell, found.t);
  const radius = radii[0] + found.t * (radii[1] - radii[0]);
  const lead = segment.reader.buffer.dimension < 2 ? radius / vec3.distance(ends[0], ends[1]) : 0;
  return { target, dataset, place, rank: found.t - lead };
}

/** Each actor near the line, with the least rank that a hit on it could have, in that order. */
function candidatesOf(
  context: SceneContext,
  view: ViewFrame,
  planes: Float64Array,
  { ends, radii }: Cone,
): { target: Target; least: number }[] {
  const along = vec3.subtract([0, 0, 0], ends[1], ends[0]);
  const length = vec3.length(along);
  const depth = Float64Array.of(...along, -vec3.dot(along, ends[0]));
  const { box } = context.world.components.WorldBounds;
  return actorsWithin(context.world, view, planes)
    .map((actor) => ({
      target: targetOf(context, actor),
      least: (heightOfBox(depth, 0, box, 6 * actor, true) / length - radii[1]) / length,
    }))
    .sort((a, b) => a.least - b.least);
}

async function pickInView(
  context: SceneContext,
  view: ViewFrame,
  [x, y]: number[],
  tolerance: number,
): Promise<Hit | undefined> {
  const [ends, beside] = [lineOfSight(view, x, y), lineOfSight(view, x + tolerance, y)];
  if (ends.length === 0) return undefined;
  const cone = { ends, radii: ends.map((end, i) => vec3.distance(end, beside[i])) };
  const reach = Math.max(tolerance, 0.5);
  const planes = planesBehind(view, [x - reach, y - reach, x + reach, y + reach]);
  let best: Hit | undefined;
  for (const { target, least } of candidatesOf(context, view, planes, cone)) {
    if (best && least > best.rank) break;
    const [stage] = target.stages;
    if (!stage || target.actor.disposed) continue;
    const structures = await treesFor(context, stage.node.entity, stage.data);
    for (const [i, dataset] of datasetsOf(stage.data).entries()) {
      const hit = castAt(target, dataset, structures[i].structure, cone);
      if (hit && !target.actor.disposed && !(best && best.rank <= hit.rank)) best = hit;
    }
  }
  return best;
}

function describe({ target, dataset, place }: Hit): PickResult {
  const { t, distance, ...shown } = place;
  return {
    actor: target.actor,
    position: transformPoint(place.point, target.matrix),
    ...tracePlace(target, dataset, place.cellId, place.point),
    values: valuesAt(dataset, place),
    shown: { dataset, ...shown },
  };
}

export async function pick(
  scene: SceneCore,
  x: number,
  y: number,
  options: PickOptions,
): Promise<PickResult | undefined> {
  checkOptions('pick', PIXEL, { x: x ?? null, y: y ?? null });
  const { tolerance = TOLERANCE } = checkOptions('pick', KINDS, options);
  const { context } = scene;
  updatePoses(scene.schedule);
  for (const view of viewsAt(context.world, x, y)) {
    const hit = await pickInView(context, view, [x, y], tolerance);
    if (hit && !hit.target.actor.disposed) return describe(hit);
  }
  return undefined;
}
