import earcut from 'earcut';
import { chainEdges, reversed, simpleLoops, withSlivers } from '../loops.ts';
import { polygonNormal } from '../polygon.ts';
import type { Loop } from '../topology.ts';
import { triangulatePolygon } from '../triangulate-polygon.ts';
import type { FaceCut } from './cut-face.ts';
import type { CutPoints } from './cut-points.ts';

/** Joins the segments on a solid's faces into polygons that face the lower side. */
export function joinSegments(segments: FaceCut['segments'], points: CutPoints): Loop[] {
  const caps = chainEdges(segments).flatMap((loop) => simpleLoops(loop.map(points.settle)));
  return points.geometry && caps.length > 1 ? openHoles(caps, points) : caps;
}

/** Splits a cap into triangles, the same for either side of the cut. */
export function triangulateCap(cap: Loop, faces: readonly Loop[], points: CutPoints): Loop[] {
  if (cap.length === 3) return [cap];
  if (points.geometry) {
    const corners = new Int32Array(3 * cap.length);
    const count = triangulatePolygon(points.coordsOf(cap), cap.length, corners);
    return withSlivers(trianglesOf(corners.subarray(0, 3 * count), cap), [cap]);
  }
  // A diagonal that lay in a face of the cell could meet the same one from the next cell.
  const costOf = (i: number, j: number): number => {
    const apart = Math.min(j - i, cap.length - (j - i));
    const ends = [...points.ends(cap[i]), ...points.ends(cap[j])];
    const inFace = faces.some((face) => ends.every((corner) => face.includes(corner)));
    return apart > 1 && inFace ? cap.length ** 2 : apart;
  };
  const known = new Map<number, { cost: number; triangles: Loop[] }>();
  const cheapest = (i: number, j: number): { cost: number; triangles: Loop[] } => {
    let best = known.get(i * cap.length + j);
    if (best) return best;
    best = { cost: j - i > 1 ? Infinity : 0, triangles: [] };
    for (let k = i + 1; k < j; k++) {
      const [left, right] = [cheapest(i, k), cheapest(k, j)];
      const cost = left.cost + right.cost + costOf(i, j);
      if (cost >= best.cost) continue;
      best = { cost, triangles: [...left.triangles, [cap[i], cap[k], cap[j]], ...right.triangles] };
    }
    known.set(i * cap.length + j, best);
    return best;
  };
  return cheapest(0, cap.length - 1).triangles;
}

function trianglesOf(corners: ArrayLike<number>, loop: Loop): Loop[] {
  return Array.from({ length: corners.length / 3 }, (_, i) =>
    [0, 1, 2].map((k) => loop[corners[3 * i + k]]),
  );
}

/** A cut through a hollow gives a loop within a loop. Such caps become triangles round the hole. */
function openHoles(caps: Loop[], points: CutPoints): Loop[] {
  const normalOf = (loop: Loop): Float64Array => {
    const normal = new Float64Array(3);
    polygonNormal(points.coordsOf(loop), loop.length, normal);
    return normal;
  };
  const bySize = caps
    .map((loop) => ({ loop, normal: normalOf(loop) }))
    .sort((a, b) => Math.hypot(...a.normal) - Math.hypot(...b.normal));
  const used = new Set<Loop>();
  const opened = bySize.flatMap(({ loop, normal }, rank): Loop[] => {
    const axis = [0, 1, 2].reduce((a, b) => (Math.abs(normal[b]) > Math.abs(normal[a]) ? b : a));
    const flatten = (of: Loop): number[] =>
      Array.from(points.coordsOf(of)).filter((_, i) => i % 3 !== axis);
    const outline = flatten(loop);
    const holes = bySize
      .slice(0, rank)
      .filter((other) => !used.has(other.loop) && other.normal[axis] * normal[axis] < 0)
      .map((other) => other.loop)
      .filter((other) => encloses(outline, flatten(other)));
    if (holes.length === 0) return [loop];
    for (const hole of holes) used.add(hole);
    const starts = holes.map((_, i) => [loop, ...holes.slice(0, i)].flat().length);
    const all = [loop, ...holes].flat();
    const triangles = trianglesOf(earcut(flatten(all), starts), all).map((triangle) =>
      normalOf(triangle)[axis] * normal[axis] < 0 ? reversed(triangle) : triangle,
    );
    return withSlivers(triangles, [loop, ...holes]);
  });
  return opened.filter((loop) => !used.has(loop));
}

/** Whether every one of some points in the plane lies within an outline, by the even-odd rule. */
function encloses(outline: number[], others: number[]): boolean {
  for (let p = 0; p < others.length; p += 2) {
    let inside = false;
    for (let b = 0, a = outline.length - 2; b < outline.length; a = b, b += 2) {
      const t = (others[p + 1] - outline[a + 1]) / (outline[b + 1] - outline[a + 1]);
      const spans = outline[a + 1] > others[p + 1] !== outline[b + 1] > others[p + 1];
      if (spans && others[p] < outline[a] + t * (outline[b] - outline[a])) inside = !inside;
    }
    if (!inside) return false;
  }
  return true;
}
