import { vec3 } from 'gl-matrix';
import { findRoot } from '../../extract/disjoint-sets.ts';
import type { TriangleMesh } from './triangle-mesh.ts';

const [normal, turn, side, toPoint] = Array.from({ length: 4 }, () => new Float64Array(3));

function squaredDistance(mesh: TriangleMesh, id: number, corner: number): number {
  const first = corner - (corner % 3);
  mesh.normal(mesh.ids[first], mesh.ids[first + 1], mesh.ids[first + 2], normal);
  let isAbove = true;
  let least = Infinity;
  for (let k = first; k < first + 3; k++) {
    mesh.edge(mesh.ids[k], mesh.after(k), side);
    mesh.edge(mesh.ids[k], id, toPoint);
    isAbove &&= vec3.dot(vec3.cross(turn, side, toPoint), normal) > 0;
    const along = Math.min(Math.max(vec3.dot(toPoint, side) / vec3.squaredLength(side) || 0, 0), 1);
    least = Math.min(least, vec3.squaredLength(vec3.scaleAndAdd(turn, toPoint, side, -along)));
  }
  return isAbove ? vec3.dot(toPoint, normal) ** 2 / vec3.squaredLength(normal) : least;
}

/**
 * A distance that no removed point is further than from the triangles that are left. Each walks
 * from the point that it merged into towards nearer triangles, until it cannot raise the answer.
 */
export function measureError(mesh: TriangleMesh, mergedInto: Int32Array): number {
  const { starts, corners, ids } = mesh;
  let worst = 0;
  for (let id = 0; id < mergedInto.length; id++) {
    const root = findRoot(mergedInto, id);
    if (root === id) continue;
    let least = vec3.squaredLength(mesh.edge(id, root, side));
    let nearest = corners[starts[root]];
    for (let searched = -1; nearest !== searched && least > worst; ) {
      searched = nearest;
      for (let k = 0; k < 3; k++) {
        const hub = ids[searched - (searched % 3) + ((searched + k) % 3)];
        for (let i = starts[hub]; i < starts[hub + 1] && least > worst; i++) {
          const square = squaredDistance(mesh, id, corners[i]);
          if (!(square < least)) continue;
          least = square;
          nearest = corners[i];
        }
      }
    }
    worst = Math.max(worst, least);
  }
  return Math.sqrt(worst);
}
