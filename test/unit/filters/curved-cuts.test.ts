import { describe, expect, test } from 'vitest';
import {
  allEdges,
  Cell,
  CellType,
  cellSizes,
  clip,
  contour,
  gradient,
  integrate,
  slice,
  surface,
  triangulate,
  tubes,
  UnstructuredGrid,
} from '../../../app/index.ts';
import { straighten } from '../../../src/filters/straighten.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { CURVED_SAMPLES, curvedMesh } from '../../geometry/curved-cells.ts';

const sizeOf = (mesh) => [...integrate(mesh).cellData].at(-1).values[0];
const pointsOf = (mesh) => Array.from({ length: mesh.pointCount }, (_, id) => mesh.point(id));
const sampleOf = (type, degrees?) =>
  CURVED_SAMPLES.find((s) => s.type === type && `${s.degrees}` === `${degrees ?? null}`);

/** Shears the unit cube along z by a parabola, which keeps volumes. */
const arch =
  (shift) =>
  ([x, y, z]) => [x + shift, y, z + (x + shift) * (2 - x - shift)];
const fields = { depth: ([x, , z]) => z - x * (2 - x), bowl: ([x, y]) => x * x + y * y };

describe.each([
  sampleOf(CellType.QuadraticHexahedron),
  sampleOf(CellType.LagrangeHexahedron, [2, 3, 4]),
])('an arch of two cells, each a $label', (sample) => {
  const mesh = curvedMesh(sample, [arch(0), arch(1)], fields);
  const archLength = Math.sqrt(5) + Math.asinh(2) / 2;

  test('has a surface whose area converges on the true one', () => {
    const error = (tolerance) =>
      Math.abs(sizeOf(surface(mesh, { tolerance })) - (6 + 2 * archLength));
    expect(error(1e-2)).toBeLessThan(3e-2);
    expect(error(1e-3)).toBeLessThan(error(1e-2) / 3);
    expect(new Set(surface(mesh).sourceCellIds)).toEqual(new Set([0, 1]));
  });

  test('is sliced along its true outline', () => {
    const section = slice(mesh, { origin: [0, 0, 1.75], normal: 'z' });
    expect(sizeOf(section)).toBeCloseTo(1, 1.8);
    const depths = section.pointData.get('depth').values;
    for (const [id, point] of pointsOf(section).entries()) {
      expect(Math.abs(depths[id] - fields.depth(point))).toBeLessThan(0.01);
    }
  });

  test('has a contour that nears the true one as the tolerance falls', () => {
    const error = (tolerance) => {
      const circle = contour(mesh, { array: 'bowl', values: 0.81, tolerance });
      expect(new Set(circle.sourceCellIds)).toEqual(new Set([0]));
      return Math.max(...pointsOf(circle).map(([x, y]) => Math.abs(Math.hypot(x, y) - 0.9)));
    };
    expect(error(4e-3)).toBeLessThan(0.05);
    expect(error(5e-4)).toBeLessThan(0.008);
  });

  test('is clipped to its true volume, in pieces that name its cells', () => {
    const top = clip(mesh, { origin: [0, 0, 1], normal: 'z' });
    expect(sizeOf(top)).toBeCloseTo(4 / 3, 1.8);
    const boxed = clip(mesh, { bounds: [0.5, 1.5, 0.2, 0.7, -9, 9], invert: true });
    expect(sizeOf(boxed)).toBeCloseTo(0.5, 2);
    for (const part of [top, boxed, slice(mesh, { bounds: [0.5, 1.5, 0.2, 0.7, -9, 9] })]) {
      for (const [id, source] of part.sourceCellIds.entries()) {
        expect(Math.abs(Cell.of(part, id).centroid()[0] - 0.5 - source)).toBeLessThan(0.5 + 1e-9);
      }
    }
    const whole = clip(mesh, { origin: [1.2, 0, 0], wholeCells: true });
    expect([[...whole.sourceCellIds], whole.cellType(0)]).toEqual([[1], sample.type]);
    expect(sizeOf(whole)).toBeCloseTo(1, 12);
  });

  test('has exact sizes, integrals and gradients', () => {
    for (const size of cellSizes(mesh).cellData.get('Volume').values)
      expect(size).toBeCloseTo(1, 12);
    expect(integrate(mesh).pointData.get('bowl').values[0]).toBeCloseTo(10 / 3, 12);
    const slopes = [...gradient(mesh, { array: 'bowl' }).pointData].at(-1).values;
    const expected = pointsOf(mesh).flatMap(([x, y]) => [2 * x, 2 * y, 0]);
    for (const [i, slope] of expected.entries()) expect(slopes[i]).toBeCloseTo(slope, 9);
  });
});

test.each(CURVED_SAMPLES.filter(({ dimension, points }) => dimension === 3 && points.length < 70))(
  'a straight $label keeps its volume when clipped, and has an outward surface',
  (sample) => {
    const mesh = curvedMesh(sample);
    const halves = [false, true].map((invert) =>
      clip(mesh, { origin: [0.3, 0.3, 0.3], normal: [1, 2, 3], invert }),
    );
    const signed = halves.flatMap((half) =>
      [...half.cells.types.keys()].map((id) => Cell.of(half, id).size),
    );
    expect(signed.reduce((sum, size) => sum + size)).toBeCloseTo(sample.size, 9);
    const skin = surface(mesh);
    const cones = [...skin.cells.types.keys()].map(
      (id) =>
        new Cell({ type: CellType.Tetra, points: [0, 0, 0, ...Cell.of(skin, id).points] }).size,
    );
    expect(cones.reduce((sum, size) => sum + size)).toBeCloseTo(sample.size, 9);
  },
);

test('triangulated neighbours agree on the face that they share', () => {
  const turned = ([x, y, z]) => [x + 1, z, 1 - y];
  for (const type of [CellType.QuadraticHexahedron, CellType.TriquadraticHexahedron]) {
    const mesh = curvedMesh(sampleOf(type), [(point) => point, turned]);
    expect(sizeOf(surface(triangulate(mesh)))).toBeCloseTo(10, 12);
  }
});

test('a mesh is tessellated once for many cuts, and again when it changes in place', () => {
  const mesh = curvedMesh(sampleOf(CellType.QuadraticHexahedron), [arch(0)], fields);
  const points = (options = {}) =>
    withScratch(inlineExecutor, (workspace) => straighten(workspace, mesh, options)).points;
  const first = points();
  slice(mesh, { normal: 'y' });
  contour(mesh, { array: 'bowl' });
  expect(points()).toBe(first);
  mesh.pointData.get('bowl').values[3] += 1;
  const second = points();
  expect(second).not.toBe(first);
  expect(points({ tolerance: 0.1 }).length).toBeLessThan(second.length);
});

describe('the lines of curved cells', () => {
  /** The length of z = x (2 - x) from 0 to 1. */
  const ARC = Math.sqrt(5) / 2 + Math.asinh(2) / 4;

  test('allEdges gives each edge once, as a polyline along it', () => {
    const mesh = curvedMesh(sampleOf(CellType.QuadraticHexahedron), [arch(0), arch(1)], fields);
    mesh.cellData.set('part', [5, 6]);
    const edges = allEdges(mesh, { tolerance: 1e-3 });
    expect(edges.cellCount).toBe(20);
    expect(sizeOf(edges)).toBeCloseTo(12 + 8 * ARC, 2);
    expect([...edges.cellData.get('part').values]).toEqual(
      [...edges.sourceCellIds].map((id) => 5 + id),
    );
    for (const [id, point] of pointsOf(edges).entries()) {
      expect(edges.pointData.get('bowl').values[id]).toBeCloseTo(fields.bowl(point), 12);
    }
  });

  test('tubes go round a curve in one piece, and round the straight lines beside it', () => {
    const mesh = new UnstructuredGrid({
      points: [0, 0, 0, 1, 0, 1, 0.5, 0, 0.75, 1, 5, 1, 1, 7, 1],
      cells: {
        types: [CellType.Vertex, CellType.QuadraticEdge, CellType.PolyLine],
        offsets: [0, 1, 4, 7],
        connectivity: [0, 0, 1, 2, 1, 3, 4],
      },
    });
    const tube = tubes(mesh, { radius: 0.01, sides: 4, tolerance: 1e-3 });
    const [around, caps] = [4 * Math.SQRT2 * 0.01, 4 * 2 * 0.01 ** 2];
    expect((sizeOf(tube) - caps) / around).toBeCloseTo(ARC + 7, 2);
    expect(new Set(tube.sourceCellIds)).toEqual(new Set([1, 2]));
    expect(tubes(curvedMesh(sampleOf(CellType.QuadraticTetra))).cellCount).toBe(0);
  });
});

test.each(CURVED_SAMPLES.filter(({ name, points }) => !/Bezier/.test(name) && points.length < 30))(
  'a lone $label is cut between all its nodes',
  ({ type, points, degrees, size }) => {
    const cell = new Cell({ type, points: points.flat(), degrees: degrees ?? undefined });
    const ramp = points.map(([x]) => x);
    const [above, below] = [false, true].map((invert) => cell.clip(ramp, 0.3, { invert }));
    expect(sizeOf(new UnstructuredGrid(above)) + sizeOf(new UnstructuredGrid(below))).toBeCloseTo(
      size,
      9,
    );
    // Only the last node is above the level, and the corners know nothing of that.
    const peak = points.map((_, node) => Number(node === points.length - 1));
    const { weights } = cell.contour(peak, 0.25);
    expect(new Set(weights.map((each) => each.at(-1)))).toEqual(new Set([0.25]));
    expect(new Set(weights.map(String)).size).toBe(weights.length);
  },
);
