import type { PolyData } from '../../data/meshes.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { countUp } from '../extract/copy-listed-cells.ts';
import { findRoot, unite } from '../extract/disjoint-sets.ts';
import {
  cosineOfTurn,
  leastCosine,
  NO_EDGE,
  type PolygonLinks,
  windsAgainstMate,
} from './link-polygons.ts';
import { isPolygon } from './polygons-of.ts';

/**
 * Gives each smooth fan of polygons round a point its own copy of that point. The first fan keeps
 * the id, and so do lines and vertices. Writes the new ids to `out`, and returns each point's source.
 */
export function splitCorners(
  { scratch }: Workspace,
  { cells, pointCount }: PolyData,
  links: PolygonLinks,
  featureAngle: number,
  out: Int32Array,
): Int32Array {
  const { types, offsets, connectivity: ids } = cells;
  const { mates, cellIds } = links;
  const least = leastCosine(featureAngle);
  const next = (corner: number): number =>
    corner + 1 < offsets[cellIds[corner] + 1] ? corner + 1 : offsets[cellIds[corner]];

  const fans = countUp(scratch(Int32Array, ids.length));
  for (let corner = 0; corner < ids.length; corner++) {
    const mate = mates[corner];
    if (mate === NO_EDGE && ids[corner] === ids[next(corner)]) unite(fans, corner, next(corner));
    if (mate < corner || cosineOfTurn(links, ids, corner) < least) continue;
    const against = windsAgainstMate(mates, ids, corner);
    unite(fans, corner, against ? mate : next(mate));
    unite(fans, next(corner), against ? next(mate) : mate);
  }

  const sources = scratch(Int32Array, pointCount + ids.length);
  countUp(sources.subarray(0, pointCount));
  const taken = scratch(Uint8Array, pointCount).fill(0);
  let count = pointCount;
  for (let corner = 0; corner < ids.length; corner++) {
    const id = ids[corner];
    const root = findRoot(fans, corner);
    if (!isPolygon(types[cellIds[corner]])) out[corner] = id;
    else if (root < corner) out[corner] = out[root];
    else {
      out[corner] = taken[id] ? count++ : id;
      sources[out[corner]] = id;
      taken[id] = 1;
    }
  }
  return sources.subarray(0, count);
}
