/** Geometry that is drawn for a file that does not show itself. */
import type { Bounds } from '../../src/data/bounds.ts';
import { CellType } from '../../src/data/cell-type.ts';
import { PolyData } from '../../src/data/meshes.ts';
import { type CustomFilter, defineFilter } from '../define.ts';

/** The twelve edges of a box. Bit `axis` of a corner's number says which end of that axis. */
export function outlineOf(bounds: Bounds): PolyData {
  const points: number[] = [];
  const connectivity: number[] = [];
  for (let corner = 0; corner < 8; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const end = (corner >> axis) & 1;
      points.push(bounds[2 * axis + end]);
      if (end === 0) connectivity.push(corner, corner | (1 << axis));
    }
  }
  return new PolyData({ points, cells: { types: CellType.Line, connectivity } });
}

/** A vertex at each point, for a cloud that has no cells. */
export const vertices: CustomFilter<object, PolyData> = defineFilter({
  name: 'vertices',
  run({ points, pointCount, pointData, fieldData, name }): PolyData {
    const connectivity = new Int32Array(pointCount).map((_, id) => id);
    const cells = { types: CellType.Vertex, connectivity };
    return new PolyData({ points, pointData, fieldData, name, cells });
  },
});

export const OUTLINE_LOOK = { color: '#8d96a3', lineWidth: 0.5, pickable: false } as const;
