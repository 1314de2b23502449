/** A trefoil knot of square section, as a chain of Lagrange hexahedra of degree 4. */
import { Cell, CellArray, CellType, UnstructuredGrid } from 'cellwright';

const CELLS = 18;
const DEGREE = 4;
const SIDE = DEGREE + 1;
const SECTIONS = CELLS * DEGREE;
const { sin, cos, PI } = Math;

const points: number[] = [];
const wave: number[] = [];
for (let section = 0; section < SECTIONS; section++) {
  // The knot winds round a torus. Its section lies along the torus's normal, and across it.
  const t = (2 * PI * section) / SECTIONS;
  const [p, q] = [2 * t, 3 * t];
  const radius = 2 + cos(q);
  const center = [radius * cos(p), radius * sin(p), sin(q)];
  const normal = [cos(q) * cos(p), cos(q) * sin(p), sin(q)];
  const slope = Math.atan2(3, 2 * radius);
  const across = [
    sin(slope) * sin(p) - cos(slope) * sin(q) * cos(p),
    -sin(slope) * cos(p) - cos(slope) * sin(q) * sin(p),
    cos(slope) * cos(q),
  ];
  for (let node = 0; node < SIDE ** 2; node++) {
    const [u, v] = [Math.floor(node / SIDE), node % SIDE].map((i) => i / DEGREE - 0.5);
    points.push(...center.map((x, axis) => x + 0.8 * (u * normal[axis] + v * across[axis])));
    wave.push(sin(6 * t + 2 * u + v));
  }
}

// A cell's parametric coordinates say where each of its nodes belongs, in VTK's order.
const type = CellType.LagrangeHexahedron;
const { parametricCoords } = new Cell({ type, points: new Float64Array(3 * SIDE ** 3) });
const cells = new CellArray();
for (let cell = 0; cell < CELLS; cell++) {
  cells.append(type);
  for (let at = 0; at < parametricCoords.length; at += 3) {
    const [i, j, k] = parametricCoords.slice(at, at + 3).map((x) => Math.round(DEGREE * x));
    cells.appendPoint(i + SIDE * (j + SIDE * ((DEGREE * cell + k) % SECTIONS)));
  }
}

export const knot = new UnstructuredGrid({ points, cells, pointData: { wave } });
