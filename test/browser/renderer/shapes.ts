import { CellType } from '../../../src/data/cell-type.ts';

/** `n` by `n` quads from -0.8 to 0.8, which is from pixel 10 to pixel 90. */
export function sheet(n = 1, { place = (x, y) => [x, y, 0], ...arrays } = {}) {
  const points = [];
  const connectivity = [];
  for (let j = 0; j <= n; j++) {
    for (let i = 0; i <= n; i++) {
      points.push(...place((1.6 * i) / n - 0.8, (1.6 * j) / n - 0.8));
      const id = j * (n + 1) + i;
      if (i < n && j < n) connectivity.push(id, id + 1, id + n + 2, id + n + 1);
    }
  }
  return { points, cells: { types: CellType.Quad, connectivity }, ...arrays };
}

export const ramp = (left, right) => sheet(1, { pointData: { T: [left, right, left, right] } });
export const line = (points, arrays = {}) => ({
  points,
  cells: { types: CellType.Line, connectivity: [0, 1] },
  ...arrays,
});
export const dot = (points) => ({ points, cells: { types: CellType.Vertex, connectivity: [0] } });

export const moved = (x, y) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, 0, 1];
