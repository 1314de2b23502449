import { PolyData } from '../../src/data/meshes.ts';

/** Quads that face outwards on a torus of radii 3 and 1 about z. `rows` below `n` leaves it open. */
export function torus(n, rows = n) {
  const points = [];
  const connectivity = [];
  const id = (i, j) => (i % n) * n + (j % n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) {
      const [u, v] = [i, j].map((step) => (2 * Math.PI * (step + 0.25)) / n);
      points.push((3 + Math.cos(v)) * Math.cos(u), (3 + Math.cos(v)) * Math.sin(u), Math.sin(v));
      if (i < rows) connectivity.push(id(i, j), id(i + 1, j), id(i + 1, j + 1), id(i, j + 1));
    }
  }
  return new PolyData({ points, cells: { types: 9, connectivity } });
}
