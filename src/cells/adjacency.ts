/** How a cell's points, edges and faces meet. All numbers are places within the cell. */
import { CellType, cellTypeInfo } from '../data/cell-type.ts';
import type { CellBuffer } from './cell-buffer.ts';
import { edgeKey, edgesOfLoop } from './loops.ts';
import { cornerCountOf, edgeLoopsOf, isMirroredType, type Loop } from './topology.ts';

/** The two corners of each edge. Points and lines have none, and a strip has those of its rim. */
export function edgesOf(cell: CellBuffer): readonly Loop[] {
  const fixed = edgeLoopsOf(cell.type);
  if (fixed || cell.dimension < 2) return fixed ?? [];
  const corners = Array.from({ length: cornerCountOf(cell.type, cell.size) }, (_, i) => i);
  if (cell.type === CellType.TriangleStrip) {
    return corners.map((i) => [Math.max(i - 1, 0), Math.min(i + 1, cell.size - 1)]);
  }
  const edges = new Map<number, Loop>();
  for (const edge of (cell.dimension === 2 ? [corners] : cell.faces).flatMap(edgesOfLoop)) {
    if (!edges.has(edgeKey(...edge))) edges.set(edgeKey(...edge), edge);
  }
  return [...edges.values()];
}

/** The neighbourhoods within a solid, in VTK's order. */
export interface Adjacency {
  /** The two faces at each edge. */
  readonly edgeFaces: readonly (readonly number[])[];
  /** The faces across the edges of each face. */
  readonly faceNeighbors: readonly (readonly number[])[];
  /** The edges round each corner. */
  readonly pointEdges: readonly (readonly number[])[];
  /** The faces round each corner. */
  readonly pointFaces: readonly (readonly number[])[];
  /** The one-ring: the far ends of the edges round each corner. */
  readonly pointNeighbors: readonly (readonly number[])[];
}

type Departures = { readonly [List in keyof Adjacency]?: Readonly<Record<number, Loop>> };

/** The lists that VTK does not start or turn as it does all the others. */
const DEPARTURES: Readonly<Record<number, Departures>> = {
  [CellType.Hexahedron]: {
    faceNeighbors: { 0: [4, 2, 5, 3], 5: [2, 1, 0, 3] },
    pointEdges: { 4: [7, 8, 4] },
    pointFaces: { 4: [5, 2, 0] },
  },
  [CellType.Voxel]: { faceNeighbors: { 0: [5, 3, 4, 2], 1: [4, 3, 5, 2], 3: [4, 0, 5, 1] } },
};

const byType = new Map<number, Adjacency>();

export function adjacencyOf(cell: CellBuffer): Adjacency {
  const type = cellTypeInfo(cell.type)?.linearType ?? cell.type;
  const known = byType.get(type);
  if (known) return known;
  const outward = cell.dimension === 3 ? cell.faces : [];
  // VTK's lists for a wedge turn the other way.
  const mirror = ([first, ...rest]: Loop): Loop => [first, ...rest.reverse()];
  const faces = isMirroredType(cell.type) ? outward.map(mirror) : outward;
  const found = derive(faces, edgesOf(cell), cornerCountOf(cell.type, cell.size));
  for (const [list, rows] of Object.entries(DEPARTURES[type] ?? {})) {
    Object.assign(found[list as keyof Adjacency], rows);
  }
  if (edgeLoopsOf(type)) byType.set(type, found);
  return found;
}

function derive(faces: readonly Loop[], edges: readonly Loop[], corners: number): Adjacency {
  const faceFrom = new Map<string, number>();
  for (const [face, loop] of faces.entries()) {
    for (const edge of edgesOfLoop(loop)) faceFrom.set(`${edge}`, face);
  }
  /** The face that runs from one corner to another, if any. */
  const along = (from: number, to: number): number[] => {
    const face = faceFrom.get(`${from},${to}`);
    return face === undefined ? [] : [face];
  };
  const edgeOfKey = new Map(edges.map(([a, b], edge) => [edgeKey(a, b), edge]));
  const rings = Array.from({ length: corners }, (_, point) => {
    const ring = new Set<number>();
    for (const [a, b] of edges.filter((edge) => edge.includes(point))) {
      for (let at = a + b - point; !ring.has(at); ) {
        ring.add(at);
        const loop = faces[along(point, at)[0]];
        at = loop?.at(loop.indexOf(point) - 1) ?? at;
      }
    }
    return [...ring];
  });
  return {
    edgeFaces: edges.map(([a, b]) => [...along(a, b), ...along(b, a)].sort((i, j) => i - j)),
    faceNeighbors: faces.map((loop) => edgesOfLoop(loop).flatMap(([a, b]) => along(b, a))),
    pointEdges: rings.map((ring, point) =>
      ring.map((far) => edgeOfKey.get(edgeKey(point, far)) as number),
    ),
    pointFaces: rings.map((ring, point) => ring.flatMap((far) => along(point, far))),
    pointNeighbors: rings,
  };
}
