import type { Dataset } from '../../data/dataset.ts';
import { PolyData } from '../../data/meshes.ts';
import { type Workspace, withScratch } from '../../parallel/scratch.ts';
import type { FilterDefinition } from '../definition.ts';
import { type FilterFunction, filterFunction } from '../filter-function.ts';
import { edgeLines } from './edge-lines.ts';
import {
  BOUNDARY,
  cosineOfTurn,
  FEATURE_ANGLE,
  FEATURE_ANGLE_OPTION,
  leastCosine,
  linkPolygons,
  NO_EDGE,
} from './link-polygons.ts';
import { meshOfUsedPoints } from './mesh-of-used-points.ts';
import { polygonsOf, traceToInput } from './polygons-of.ts';

export interface FeatureEdgesOptions {
  /** Faces that turn by more degrees than this meet at a sharp edge. Default: 30. */
  featureAngle?: number;
  /** Whether to keep the edges of just one face. Default: true. */
  boundary?: boolean;
  /** Whether to keep the sharp edges between two faces. Default: true. */
  feature?: boolean;
  /** Whether to keep the edges of three or more faces. Default: true. */
  nonManifold?: boolean;
  /** Whether to keep all edges between two faces, sharp or not. Default: false. */
  manifold?: boolean;
}

function resolve(options: FeatureEdgesOptions): Required<FeatureEdgesOptions> {
  const { featureAngle = FEATURE_ANGLE, boundary = true, feature = true } = options;
  const { nonManifold = true, manifold = false } = options;
  return { featureAngle, boundary, feature, nonManifold, manifold };
}

function run(workspace: Workspace, input: Dataset, options: FeatureEdgesOptions): PolyData {
  const { featureAngle, boundary, feature, nonManifold, manifold } = resolve(options);
  const surface = polygonsOf(workspace, input);
  const ids = surface.cells.connectivity;
  const links = linkPolygons(workspace, surface);
  const { firsts, mates, normals, cellIds } = links;
  const least = leastCosine(featureAngle);
  const hasArea = (corner: number): boolean => {
    const at = 3 * cellIds[corner];
    return normals[at] !== 0 || normals[at + 1] !== 0 || normals[at + 2] !== 0;
  };
  const isSharp = (corner: number): boolean =>
    cosineOfTurn(links, ids, corner) < least && hasArea(corner) && hasArea(mates[corner]);

  const marks = workspace.scratch(Uint8Array, ids.length).fill(0);
  for (let corner = 0; corner < ids.length; corner++) {
    const mate = mates[corner];
    if (firsts[corner] !== corner || mate === NO_EDGE) continue;
    if (mate >= 0) marks[corner] = Number(manifold || (feature && isSharp(corner)));
    else marks[corner] = Number(mate === BOUNDARY ? boundary : nonManifold);
  }
  const lines = meshOfUsedPoints(workspace, surface, edgeLines(workspace, surface, links, marks));
  return traceToInput(workspace, new PolyData(lines), surface);
}

export const featureEdgesFilter: FilterDefinition<FeatureEdgesOptions, PolyData> = {
  name: 'featureEdges',
  summary: 'The open, sharp and branching edges of the surface',
  options: {
    featureAngle: FEATURE_ANGLE_OPTION,
    boundary: { kind: 'boolean', summary: 'Edges of one face. Default: true' },
    feature: { kind: 'boolean', summary: 'Sharp edges between two faces. Default: true' },
    nonManifold: { kind: 'boolean', summary: 'Edges of three or more faces. Default: true' },
    manifold: { kind: 'boolean', summary: 'All edges between two faces. Default: false' },
  },
  ghostLevels: 1,
  resolve: (_, options) => resolve(options),
  run: (input, options, executor) =>
    withScratch(executor, (workspace) => run(workspace, input, options)),
};

/** Lines along the open, sharp and branching edges of a dataset's surface. */
export const featureEdges: FilterFunction<FeatureEdgesOptions, PolyData> =
  filterFunction(featureEdgesFilter);
