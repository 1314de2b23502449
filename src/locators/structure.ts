/** Chooses and builds a dataset's structure: plain data that threads can share or send. */

import { elementOf } from '../cells/elements/catalog.ts';
import { INSIDE_TOLERANCE } from '../cells/position.ts';
import {
  type Bounds,
  boundsOfPoints,
  diagonalOfBounds,
  EMPTY_BOUNDS,
  isEmptyBounds,
} from '../data/bounds.ts';
import { commonType } from '../data/cell-source.ts';
import type { Dataset } from '../data/dataset.ts';
import { defineKernel, type Executor, shardCount } from '../parallel/executor.ts';
import { withScratch } from '../parallel/scratch.ts';
import { clearBox, growBox } from './box.ts';
import { CellReader, type Geometry, geometryOf, isWithinItsPoints } from './cell-reader.ts';
import { BinIndex } from './structures/bin-index.ts';
import { type Bins, buildBins, crowdingOf } from './structures/build-bins.ts';
import { buildBvh } from './structures/build-bvh.ts';
import { BvhIndex } from './structures/bvh-index.ts';
import { type Bvh, refitBvh } from './structures/fit-bvh.ts';
import { type GridAxes, GridIndex, gridAxesOf } from './structures/grid-index.ts';
import type { Index } from './structures/search.ts';
import type { BuildSettings } from './structures/settings.ts';

export interface Structure {
  readonly layout: Bvh | Bins | GridAxes;
  /** Round all the cells, curved ones too. */
  readonly bounds: Bounds;
  /** A distance beyond which no rounding, here or in a cell's own tests, can reach. */
  readonly slack: number;
  /** The default tolerance. */
  readonly tolerance: number;
}

/** All that a kernel needs to answer queries. */
export interface Located {
  readonly geometry: Geometry;
  readonly structure: Structure;
}

/** Above this, a search through bins takes longer than one down a hierarchy. */
const MOST_CROWDING = 128;
const TOLERANCE = 1e-6;
const SINGLE_EPSILON = 2 ** -23;

const boundCurvedCells = defineKernel(
  'boundCurvedCells',
  (args: { geometry: Geometry; types: Uint8Array; boxes: Float64Array }, start, end, shard) => {
    const { geometry, types, boxes } = args;
    const all = boxes.subarray(6 * shard, 6 * shard + 6);
    clearBox(all);
    const common = commonType(types, start, end);
    if (common >= 0 && isWithinItsPoints(common)) return;
    const reader = new CellReader(geometry);
    const box = new Float64Array(6);
    for (let cell = start; cell < end; cell++) {
      if (elementOf(types[cell]).form === 'curved' && reader.bounds(cell, box)) growBox(all, box);
    }
  },
);

/** A dataset remembers its bounds, and its points may have moved since. */
function measure(
  executor: Executor,
  dataset: Dataset,
  geometry: Geometry,
): Omit<Structure, 'layout'> {
  const { cells, points, cellCount } = geometry;
  const box = Float64Array.from(points.explicit ? boundsOfPoints(points.explicit) : dataset.bounds);
  if (cells.explicit) {
    const boxes = executor.allocate(Float64Array, 6 * shardCount(cellCount));
    executor.run(boundCurvedCells, { geometry, types: cells.explicit.types, boxes }, cellCount);
    for (let at = 0; at < boxes.length; at += 6) growBox(box, boxes, at);
  }
  const bounds: Bounds = [box[0], box[1], box[2], box[3], box[4], box[5]];
  if (isEmptyBounds(bounds)) return { bounds: EMPTY_BOUNDS, slack: 0, tolerance: 0 };
  const size = diagonalOfBounds(bounds);
  const magnitude = Math.max(...bounds.map(Math.abs));
  const rounding = points.explicit instanceof Float32Array ? SINGLE_EPSILON : 8 * Number.EPSILON;
  return {
    bounds,
    slack: 4 * INSIDE_TOLERANCE * size + 64 * Number.EPSILON * magnitude,
    tolerance: Math.max(TOLERANCE * size, rounding * magnitude),
  };
}

function hasSolids({ cells }: Geometry): boolean {
  const isSolid = (type: number): boolean => elementOf(type).domain.dimension === 3;
  return cells.explicit ? cells.explicit.types.some(isSolid) : isSolid(cells.implicit.cellType);
}

export function buildStructure(
  executor: Executor,
  dataset: Dataset,
  settings: BuildSettings = {},
): Structure {
  const geometry = geometryOf(dataset);
  const measures = measure(executor, dataset, geometry);
  const { structure = 'auto' } = settings;
  const { implicit } = geometry.points;
  const grid = structure === 'auto' && implicit && gridAxesOf(implicit);
  if (grid) return { layout: grid, ...measures };
  const layout = withScratch(executor, (workspace) => {
    const mayBin = structure === 'auto' && dataset.kind !== 'polygonal' && hasSolids(geometry);
    if (mayBin || structure === 'bins') {
      const bins = buildBins(workspace, geometry, measures.bounds, settings);
      if (!mayBin || crowdingOf(bins) <= MOST_CROWDING) return bins;
    }
    return buildBvh(workspace, geometry, measures.bounds, settings);
  });
  return { layout, ...measures };
}

/** For the same cells over moved points. A hierarchy keeps its tree; bins are filled anew. */
export function refitStructure(
  executor: Executor,
  dataset: Dataset,
  { layout }: Structure,
  settings: BuildSettings = {},
): Structure {
  if (layout.kind !== 'bvh') return buildStructure(executor, dataset, settings);
  const geometry = geometryOf(dataset);
  const measures = measure(executor, dataset, geometry);
  return { layout: refitBvh(executor, geometry, measures.bounds, layout), ...measures };
}

export function indexOf({ layout }: Structure): Index {
  if (layout.kind === 'grid') return new GridIndex(layout);
  return layout.kind === 'bvh' ? new BvhIndex(layout) : new BinIndex(layout);
}
