import { CellType, UnstructuredGrid } from 'cellwright';
import { mat4 } from 'gl-matrix';
import { gyroidTetrahedra } from './gyroid.ts';

const EDGES = [
  [0, 1],
  [1, 2],
  [2, 0],
  [0, 3],
  [1, 3],
  [2, 3],
];
/** Waves that grow along x, so that some cells need no cut and others need several. */
const HEIGHT = 0.025;
const WAVE_NUMBER = 6 * Math.PI;

const CELLS_A_VOXEL = 5;
/** The cube's points are in single precision. */
const OUTSIDE = 1e-4;
const shares = new Float64Array(4);

export interface CurvedMesh {
  /** Its point array `rest` is where each point was before the cube was bent. */
  readonly bent: UnstructuredGrid;
  readonly size: number;
  /** For each cell, the matrix from a place in the unbent cube to the shares of its corners. */
  readonly inverses: Float64Array;
}

/** 23³ corners make 53,240 quadratic tetrahedra. */
export function bentTetrahedra(size = 23): CurvedMesh {
  const linear = gyroidTetrahedra(size);
  const rest = Array.from(linear.points);
  const middles = new Map<number, number>();
  const connectivity: number[] = [];
  const inverses = new Float64Array(16 * linear.cellCount);
  for (let cell = 0; cell < linear.cellCount; cell++) {
    const ids = linear.cellPointIds(cell);
    connectivity.push(...ids);
    const corners = ids.flatMap((id) => [...linear.point(id), 1]);
    mat4.invert(inverses.subarray(16 * cell), corners);
    for (const [a, b] of EDGES.map((edge) => edge.map((corner) => ids[corner]))) {
      const key = Math.min(a, b) * linear.pointCount + Math.max(a, b);
      if (!middles.has(key)) {
        middles.set(key, rest.length / 3);
        rest.push(...[0, 1, 2].map((k) => (rest[3 * a + k] + rest[3 * b + k]) / 2));
      }
      connectivity.push(middles.get(key) as number);
    }
  }
  const points = Float64Array.from(rest);
  const moved = points.map((x, at) => {
    const first = at - (at % 3);
    return x + HEIGHT * points[first] * Math.sin(WAVE_NUMBER * points[first + ((at + 1) % 3)]);
  });
  const cells = { types: CellType.QuadraticTetra, connectivity };
  return {
    bent: new UnstructuredGrid({ points: moved, cells, pointData: { rest: points } }),
    size,
    inverses,
  };
}

/** The true place of a point of the unbent cube, found with none of the library's code. */
function placeOf({ bent, size, inverses }: CurvedMesh, at: Float64Array, out: Float64Array): void {
  let voxel = 0;
  for (let k = 2; k >= 0; k--) {
    voxel = (size - 1) * voxel + Math.min(Math.max(Math.floor(at[k] * (size - 1)), 0), size - 2);
  }
  const { points, cells } = bent;
  for (let cell = CELLS_A_VOXEL * voxel; cell < CELLS_A_VOXEL * (voxel + 1); cell++) {
    for (let i = 0, m = 16 * cell; i < 4; i++, m++) {
      shares[i] =
        inverses[m] * at[0] + inverses[m + 4] * at[1] + inverses[m + 8] * at[2] + inverses[m + 12];
    }
    if (Math.min(shares[0], shares[1], shares[2], shares[3]) < -OUTSIDE) continue;
    out.fill(0);
    for (let node = 0; node < 10; node++) {
      const weight =
        node < 4
          ? shares[node] * (2 * shares[node] - 1)
          : 4 * shares[EDGES[node - 4][0]] * shares[EDGES[node - 4][1]];
      const id = cells.connectivity[10 * cell + node];
      for (let k = 0; k < 3; k++) out[k] += weight * points[3 * id + k];
    }
    return;
  }
  throw new Error(`No cell holds the point ${at}`);
}

/** The greatest distance from the middle of an edge to its true place, whoever made the edges. */
export function chordError(mesh: CurvedMesh, tetrahedra: UnstructuredGrid): number {
  const { points, cells, pointData } = tetrahedra;
  const rest = pointData.get('rest')?.toNumbers() ?? [];
  const [middle, truth] = [new Float64Array(3), new Float64Array(3)];
  let error = 0;
  for (let at = 0; at < cells.connectivity.length; at += 4) {
    for (const edge of EDGES) {
      const a = 3 * cells.connectivity[at + edge[0]];
      const b = 3 * cells.connectivity[at + edge[1]];
      for (let k = 0; k < 3; k++) middle[k] = (rest[a + k] + rest[b + k]) / 2;
      placeOf(mesh, middle, truth);
      let squared = 0;
      for (let k = 0; k < 3; k++) squared += (truth[k] - (points[a + k] + points[b + k]) / 2) ** 2;
      error = Math.max(error, squared);
    }
  }
  return Math.sqrt(error);
}
