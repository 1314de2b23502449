import { readFileSync } from 'node:fs';
import { CellType, cellTypeInfo } from '../../src/data/cell-type.ts';
import { UnstructuredGrid } from '../../src/data/meshes.ts';

export const CURVED_REFERENCE = JSON.parse(
  readFileSync(new URL('../unit/cells/curved-reference.json', import.meta.url), 'utf8'),
);

const triples = (flat) =>
  Array.from({ length: flat.length / 3 }, (_, i) => flat.slice(3 * i, 3 * i + 3));

/** Where VTK's nodes lie in a straight cell, within the unit cube, that is not inside out. */
function straightNodes({ type, nodes }) {
  return triples(nodes.map((x) => Math.round(x * 120) / 120)).map(([r, s, t]) => {
    if (type === CellType.CubicLine) return [(r + 1) / 2, 0, 0];
    if (type === CellType.TriquadraticPyramid) return [r, s, 2 * t - 1];
    if (type === CellType.QuadraticPyramid) return [r + t * (0.5 - r), s + t * (0.5 - s), t];
    const isMirrored =
      cellTypeInfo(type).linearType === CellType.Wedge && type < CellType.LagrangeCurve;
    return isMirrored ? [s, r, t] : [r, s, t];
  });
}

const { Line, Triangle, Quad, Tetra, Hexahedron, Wedge, Pyramid } = CellType;
const SIZES = {
  [Line]: 1,
  [Triangle]: 1 / 2,
  [Quad]: 1,
  [Tetra]: 1 / 6,
  [Hexahedron]: 1,
  [Wedge]: 1 / 2,
  [Pyramid]: 1 / 3,
};

/** Every kind of curved cell, with straight edges, and its length, area or volume. */
export const CURVED_SAMPLES = CURVED_REFERENCE.cells.map((vtk) => ({
  ...vtk,
  label: `${vtk.name} of ${vtk.weights.length} points`,
  points: straightNodes(vtk),
  dimension: cellTypeInfo(vtk.type).dimension,
  size: SIZES[cellTypeInfo(vtk.type).linearType],
}));

/** A mesh of copies of a sample, each moved by a function. Points that coincide are merged. */
export function curvedMesh({ type, points, degrees }, places = [(point) => point], fields = {}) {
  const ids = new Map();
  const merged = [];
  const connectivity = places.flatMap((place) =>
    points.map(place).map((point) => {
      const key = `${point.map((x) => Math.round(x * 1e9))}`;
      if (!ids.has(key)) ids.set(key, merged.push(point) - 1);
      return ids.get(key);
    }),
  );
  const offsets = Array.from({ length: places.length + 1 }, (_, i) => i * points.length);
  const mesh = new UnstructuredGrid({
    points: Float64Array.from(merged.flat()),
    cells: { types: type, offsets, connectivity },
  });
  if (degrees)
    mesh.cellData.set(
      'HigherOrderDegrees',
      places.flatMap(() => degrees),
    );
  for (const [name, field] of Object.entries(fields))
    mesh.pointData.set(name, Float64Array.from(merged, field));
  return mesh;
}
