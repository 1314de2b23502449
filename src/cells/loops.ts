import type { Loop } from './topology.ts';

/** Parts a loop wherever it meets itself, and keeps the parts that enclose something. */
export function simpleLoops(loop: Loop): Loop[] {
  const found: Loop[] = [];
  const path: number[] = [];
  const places = new Map<number, number>();
  for (const corner of loop) {
    const place = places.get(corner);
    if (place !== undefined && path[place] === corner) found.push(path.splice(place));
    places.set(corner, path.length);
    path.push(corner);
  }
  return [...found, path].filter(({ length }) => length >= 3);
}

export function reversed(loop: Loop): Loop {
  return [...loop].reverse();
}

/** Equal for loops that go the same way round the same corners. */
export function loopKey(loop: Loop): string {
  const start = loop.indexOf(loop.reduce((a, b) => Math.min(a, b)));
  return [...loop.slice(start), ...loop.slice(0, start)].join();
}

/** Leaves out each pair of faces that lie back to back. */
export function withoutOpposites(faces: readonly Loop[]): Loop[] {
  const remaining = new Map<string, Loop>();
  for (const face of faces) {
    if (!remaining.delete(loopKey(reversed(face)))) remaining.set(loopKey(face), face);
  }
  return [...remaining.values()];
}

const MOST_CORNERS = 2 ** 26;

/** Equal for both directions of an edge between two corners of a cell. */
export function edgeKey(a: number, b: number): number {
  return Math.min(a, b) * MOST_CORNERS + Math.max(a, b);
}

/**
 * Groups faces into shells that hang together by their edges. Each face is turned, if need be, to
 * wind as the first of its shell does.
 */
export function shellsOf(faces: readonly Loop[]): Loop[][] {
  const uses = new Map<number, { face: number; from: number }[]>();
  for (const [face, loop] of faces.entries()) {
    for (const [from, to] of edgesOfLoop(loop)) {
      const key = edgeKey(from, to);
      uses.set(key, [...(uses.get(key) ?? []), { face, from }]);
    }
  }
  const reached = new Uint8Array(faces.length);
  const shells: Loop[][] = [];
  for (const [seed, first] of faces.entries()) {
    if (reached[seed]) continue;
    reached[seed] = 1;
    const shell = [first];
    for (const loop of shell) {
      for (const [from, to] of edgesOfLoop(loop)) {
        const sharing = uses.get(edgeKey(from, to)) ?? [];
        for (const use of sharing) {
          if (reached[use.face]) continue;
          reached[use.face] = 1;
          // Where more than two faces meet at an edge, it says nothing about their winding.
          const agrees = sharing.length > 2 || use.from !== from;
          shell.push(agrees ? faces[use.face] : reversed(faces[use.face]));
        }
      }
    }
    shells.push(shell);
  }
  return shells;
}

/** The x, y and z of a loop's corners, in its order. */
export function coordsOfLoop(loop: Loop, coords: ArrayLike<number>): Float64Array {
  const out = new Float64Array(3 * loop.length);
  for (let i = 0; i < out.length; i++) out[i] = coords[3 * loop[(i / 3) | 0] + (i % 3)];
  return out;
}

export type Edge = readonly [from: number, to: number];

export function edgesOfLoop(loop: Loop): Edge[] {
  return loop.map((from, k) => [from, loop[(k + 1) % loop.length]]);
}

/** Follows directed edges from one to the next until each has been used. */
export function chainEdges(edges: readonly Edge[]): Loop[] {
  const successors = new Map<number, number[]>();
  for (const [from, to] of edges) successors.set(from, [...(successors.get(from) ?? []), to]);
  const loops: Loop[] = [];
  for (const [start] of edges) {
    const loop: number[] = [];
    for (let at = start, next = successors.get(at)?.pop(); next !== undefined; ) {
      loop.push(at);
      at = next;
      next = successors.get(at)?.pop();
    }
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

/**
 * Adds the triangles that make a triangulation end on just these outlines. Ear cutting leaves out
 * corners that add no area, and a neighbour that uses such a corner would see a crack.
 */
export function withSlivers(triangles: readonly Loop[], outlines: readonly Loop[]): Loop[] {
  const open = new Map<number, Edge[]>();
  for (const edge of [...outlines, ...triangles.map(reversed)].flatMap(edgesOfLoop)) {
    const same = open.get(edgeKey(...edge)) ?? [];
    if (same[0]?.[0] === edge[1]) same.pop();
    else same.push(edge);
    open.set(edgeKey(...edge), same);
  }
  const gaps = chainEdges([...open.values()].flat()).flatMap(simpleLoops);
  const fan = (gap: Loop): Loop[] => gap.slice(2).map((corner, k) => [gap[0], gap[k + 1], corner]);
  return [...triangles, ...gaps.flatMap(fan)];
}
