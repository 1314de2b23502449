/** A stand-in for a solver: a twisted ring of spectral elements on Gauss-Lobatto-Legendre nodes. */
import { CellType, type SolverMesh } from 'cellwright';

/** The nodes of degree 5 on [0, 1]: the ends, and the roots of the derivative of Legendre's polynomial. */
const [NEAR, FAR] = [-2, 2].map((sign) => Math.sqrt((7 + sign * Math.sqrt(7)) / 21));
const NODES = [-1, -FAR, -NEAR, NEAR, FAR, 1].map((x) => (x + 1) / 2);
const SIDE = NODES.length;
const ELEMENTS = 8;
/** Each node has x, y, z and a pressure. */
const WIDTH = 4;

/** The solver's own storage: node after node of each element, with shared nodes repeated. */
const state = new Float64Array(ELEMENTS * SIDE ** 3 * WIDTH);
for (let node = 0; node < state.length / WIDTH; node++) {
  const [r, s, t] = [1, SIDE, SIDE ** 2].map((step) => NODES[Math.floor(node / step) % SIDE]);
  const angle = (2 * Math.PI * (Math.floor(node / SIDE ** 3) + s)) / ELEMENTS;
  const [u, v] = [r - 0.5, t - 0.5];
  const radius = 1.5 + u * Math.cos(angle) - v * Math.sin(angle);
  const height = u * Math.sin(angle) + v * Math.cos(angle);
  const pressure = Math.cos(4 * angle + 2 * u) * Math.cos(1.2 * v);
  state.set([radius * Math.cos(angle), radius * Math.sin(angle), height, pressure], WIDTH * node);
}

const basis = [0, 1, 2].map(() => new Float64Array(SIDE));

/** Writes as many of a node's values as `out` holds, from `first` on. */
function interpolate(cell: number, p: Float64Array, first: number, out: Float64Array): void {
  for (const [axis, weights] of basis.entries()) {
    for (let i = 0; i < SIDE; i++) {
      weights[i] = 1;
      for (let j = 0; j < SIDE; j++) {
        if (j !== i) weights[i] *= (p[axis] - NODES[j]) / (NODES[i] - NODES[j]);
      }
    }
  }
  out.fill(0);
  let at = cell * SIDE ** 3 * WIDTH + first;
  for (let k = 0; k < SIDE; k++) {
    for (let j = 0; j < SIDE; j++) {
      for (let i = 0; i < SIDE; i++, at += WIDTH) {
        const weight = basis[0][i] * basis[1][j] * basis[2][k];
        for (let c = 0; c < out.length; c++) out[c] += weight * state[at + c];
      }
    }
  }
}

/** Four corners stand between each two elements: r is the low bit of a point's id, and t the next. */
export const ring: SolverMesh = {
  name: 'the ring',
  cellCount: ELEMENTS,
  pointCount: 4 * ELEMENTS,
  cellType: () => CellType.Hexahedron,
  cellPointIds(cell): number[] {
    const [a, b] = [4 * cell, 4 * ((cell + 1) % ELEMENTS)];
    return [a, a + 1, b + 1, b, a + 2, a + 3, b + 3, b + 2];
  },
  point(id): Float64Array {
    const node = (id >> 2) * SIDE ** 3 + (SIDE - 1) * ((id & 1) + ((id >> 1) & 1) * SIDE ** 2);
    return state.subarray(WIDTH * node, WIDTH * node + 3);
  },
  position: (cell, p, out) => interpolate(cell, p, 0, out),
  attributes: [
    {
      name: 'pressure',
      role: 'scalars',
      evaluate: (cell: number, p: Float64Array, out: Float64Array) => interpolate(cell, p, 3, out),
    },
  ],
};
