import { readFileSync } from 'node:fs';
import { CellType } from '../../src/data/cell-type.ts';
import { read } from '../../src/io/read.ts';
import { solidFaces } from './measure.ts';
import { meshOf } from './mixed-mesh.ts';

/** A unit ball of quadratic tetrahedra, from Gmsh. */
export const gmshSphere = () =>
  read(readFileSync(new URL('../unit/filters/curved/sphere.vtk', import.meta.url)));

const QUADRATIC = {
  [CellType.Tetra]: [CellType.QuadraticTetra, '01 12 20 03 13 23'],
  [CellType.Hexahedron]: [CellType.QuadraticHexahedron, '01 12 23 30 45 56 67 74 04 15 26 37'],
  [CellType.Wedge]: [CellType.QuadraticWedge, '01 12 20 34 45 53 03 14 25'],
  [CellType.Pyramid]: [CellType.QuadraticPyramid, '01 12 23 30 04 14 24 34'],
};

/** A linear mesh with a node on each edge of the cells that can have one, and all points moved. */
export function bentMesh(mesh, bend, isRaised = (_cell) => true) {
  const points = Array.from({ length: mesh.pointCount }, (_, id) => mesh.point(id));
  const middles = new Map();
  const middleOf = (a, b) => {
    const key = `${[a, b].sort()}`;
    if (a !== b && !middles.has(key)) {
      middles.set(key, points.push(points[a].map((x, k) => (x + points[b][k]) / 2)) - 1);
    }
    return middles.get(key) ?? a;
  };
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => {
    const [type, ids] = [mesh.cellType(cell), mesh.cellPointIds(cell)];
    if (type === CellType.Polyhedron) return [type, solidFaces(mesh, cell)];
    if (!QUADRATIC[type] || !isRaised(cell)) return [type, ids];
    const [raised, edges] = QUADRATIC[type];
    return [raised, [...ids, ...edges.split(' ').map(([a, b]) => middleOf(ids[a], ids[b]))]];
  });
  return meshOf(points.map(bend), cells);
}
