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
    for (const [k, from] of loop.entries()) {
      const key = edgeKey(from, loop[(k + 1) % loop.length]);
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
      for (const [k, from] of loop.entries()) {
        const sharing = uses.get(edgeKey(from, loop[(k + 1) % loop.length])) ?? [];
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
