import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { CellType, createScene, PolyData, UnstructuredGrid } from '../../app/index.ts';

export const BRACKET = resolve(import.meta.dirname, '../../samples/bracket.vtu');

/** A scene that ends with the test. `errors` collects its error events. */
export function openScene(options = {}) {
  const scene = createScene({ workers: 0, ...options });
  const errors = [];
  scene.on('error', (error, origin) => errors.push({ error, origin }));
  onTestFinished(() => scene.dispose());
  return { scene, errors };
}

/** The unit square in z = 0, moved to `x`. */
export function square(x = 0, pointData = {}) {
  return new PolyData({
    points: [x, 0, 0, x + 1, 0, 0, x + 1, 1, 0, x, 1, 0],
    cells: { types: CellType.Quad, connectivity: [0, 1, 2, 3] },
    pointData,
  });
}

/** The corners of a hexahedron, as steps along x, y and z. */
const CORNERS = ['000', '100', '110', '010', '001', '101', '111', '011'];

const SPLITS = {
  hexahedra: [[CellType.Hexahedron, '01234567']],
  wedges: ['021465', '032476'].map((corners) => [CellType.Wedge, corners]),
  tetrahedra: ['0126', '0236', '0376', '0746', '0456', '0516'].map((c) => [CellType.Tetra, c]),
};

/**
 * The unit cube moved to `x`, in `n` layers of cubes that take turns with the ways to split them.
 * The point array `x` is that coordinate, `wave` is a gyroid, and `id` numbers the cells.
 */
export function cube({ n = 2, x = 0, splits = ['hexahedra'] } = {}) {
  const side = n + 1;
  const steps = (i, size) => [i % size, Math.floor(i / size) % size, Math.floor(i / size ** 2)];
  const points = Array.from({ length: side ** 3 }, (_, i) => steps(i, side)).map(([i, j, k]) => [
    x + i / n,
    j / n,
    k / n,
  ]);
  const offsets = CORNERS.map(([i, j, k]) => +i + side * (+j + side * +k));
  const [types, connectivity] = [[], []];
  for (let box = 0; box < n ** 3; box++) {
    const [i, j, k] = steps(box, n);
    for (const [type, corners] of SPLITS[splits[k % splits.length]]) {
      types.push(type);
      for (const corner of corners) connectivity.push(i + side * (j + side * k) + offsets[corner]);
    }
  }
  const gyroid = (p) =>
    p.reduce((sum, _, a) => sum + Math.sin(9 * p[a]) * Math.cos(9 * p[(a + 1) % 3]), 0);
  return new UnstructuredGrid({
    points: points.flat(),
    cells: { types, connectivity },
    pointData: { x: points.map(([x]) => x), wave: Float32Array.from(points, gyroid) },
    cellData: { id: Int32Array.from(types.keys()) },
  });
}
