import { faceLoopsOf } from '../cells/topology.ts';
import { CellType } from '../data/cell-type.ts';
import { Column } from '../data/column.ts';
import { PolyData } from '../data/meshes.ts';
import { indexOf, type Structure } from './structure.ts';

/** The boxes of one level, each as eight points and six outward quads. */
export function drawBoxes(structure: Structure, level: number): PolyData {
  const faces = faceLoopsOf(CellType.Voxel)?.flat() ?? [];
  const points = new Column(new Float64Array(0));
  const ids = new Column(new Int32Array(0));
  indexOf(structure).eachBox(Math.min(level, structure.layout.level), (box) => {
    for (const corner of faces) ids.push(points.length / 3 + corner);
    for (let corner = 0; corner < 8; corner++) {
      for (let axis = 0; axis < 3; axis++) points.push(box[2 * axis + ((corner >> axis) & 1)]);
    }
  });
  const cells = { types: CellType.Quad, connectivity: ids.values };
  return new PolyData({ points: points.values, cells, trusted: true });
}
