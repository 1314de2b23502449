import { describe, expect, test } from 'vitest';
import {
  Adaptor,
  CellType,
  ImageGrid,
  integrate,
  PolyData,
  probe,
  surface,
} from '../../../app/index.ts';
import { CURVED_SAMPLES, curvedMesh } from '../../geometry/curved-cells.ts';

const sizeOf = (mesh) => [...integrate(mesh).cellData].at(-1).values[0];
const pointsOf = (mesh) => Array.from({ length: mesh.pointCount }, (_, id) => mesh.point(id));

const CELLS = 6;
const polar = (radius, turn, z) => [
  radius * Math.cos(2 * Math.PI * turn),
  radius * Math.sin(2 * Math.PI * turn),
  z,
];

/** A tube between the radii 1 and 2 in an exact polar basis, which no polynomial is. */
function tube(changes = {}) {
  const mesh = {
    name: 'tube',
    height: 1,
    modifiedTick: 0,
    calls: 0,
    cellCount: CELLS,
    pointCount: 4 * CELLS,
    cellType: () => CellType.Hexahedron,
    cellPointIds(cell) {
      const [a, b] = [4 * cell, 4 * ((cell + 1) % CELLS)];
      return [a, a + 1, b + 1, b, a + 2, a + 3, b + 3, b + 2];
    },
    point: (id) => polar(1 + (id & 1), (id >> 2) / CELLS, ((id >> 1) & 1) * mesh.height),
    position(cell, [r, s, t], out) {
      mesh.calls++;
      out.set(polar(1 + r, (cell + s) / CELLS, t * mesh.height));
    },
    attributes: [
      { name: 'square', role: 'scalars', evaluate: (_, [r], out) => out.fill((1 + r) ** 2) },
      { name: 'flow', components: 2, evaluate: (_, [, , t], out) => out.set([3 * t, -4 * t]) },
      { name: 'part', centering: 'cell', evaluate: (cell, out) => out.fill(10 + cell) },
      { name: 'side', centering: 'boundary', evaluate: (_, side, out) => out.fill(side) },
    ],
    ...changes,
  };
  return mesh;
}

describe('the adaptor of a tube', () => {
  const adaptor = new Adaptor(tube());

  test('counts and lists its cells, boundaries and points', () => {
    expect([adaptor.cellCounts, adaptor.cellTypes]).toEqual([[0, 0, 0, 6], [CellType.Hexahedron]]);
    expect([3, 2, undefined].map((dimension) => [...adaptor.cells(dimension)].length)).toEqual([
      6, 0, 6,
    ]);
    const counts = (options) => [0, 1, 2].map((d) => [...adaptor.boundaries(d, options)].length);
    expect([counts({}), counts({ exteriorOnly: true })]).toEqual([
      [24, 48, 30],
      [24, 48, 24],
    ]);
    expect([...adaptor.points()][3]).toEqual([2, 0, 1]);
    expect(adaptor.findPoint([2.1, 0.1, 0.8])).toBe(3);
    for (const [i, bound] of [-2, 2, -2, 2, 0, 1].entries())
      expect(adaptor.bounds[i]).toBeCloseTo(bound, 9);
  });

  test('describes its attributes', () => {
    const [square, flow, part, side] = adaptor.attributes;
    expect([square.role, square.range(), part.range(), side.range()]).toEqual([
      'scalars',
      [1, 4],
      [10, 15],
      [0, 5],
    ]);
    expect([flow.range(1), flow.maxNorm, flow.centering]).toEqual([[-4, -0], 5, 'point']);
    expect(() => adaptor.attribute('heat')).toThrow(
      /No attribute "heat" in tube; it has "square", "flow"/,
    );
  });

  test('finds cells, and probes the true field', () => {
    const { cellId, parametricCoords } = adaptor.findCell(polar(1.99, 2.4 / CELLS, 0.3));
    expect(cellId).toBe(2);
    for (const [k, p] of [0.99, 0.4, 0.3].entries()) expect(parametricCoords[k]).toBeCloseTo(p, 8);
    expect(adaptor.findCell(polar(2.01, 0.1, 0.3))).toBeUndefined();
    expect(
      adaptor.findCell(polar(2.01, 0.1, 0.3), { tolerance: 0.02 }).parametricCoords[0],
    ).toBeCloseTo(1, 7);
    const points = new PolyData({ points: [...polar(1.3, 0.7, 0.5), ...polar(0.95, 0.08, 0.5)] });
    const { pointData } = adaptor.probe({ points });
    expect(pointData.get('square').values[0]).toBeCloseTo(1.69, 8);
    expect(['part', 'vtkValidPointMask'].map((name) => [...pointData.get(name).values])).toEqual([
      [14, 0],
      [1, 0],
    ]);
  });

  test('has a surface with its boundary attributes', () => {
    const skin = adaptor.surface();
    expect(sizeOf(skin) / (12 * Math.PI)).toBeCloseTo(1, 2);
    for (const [id, side] of skin.cellData.get('side').values.entries()) {
      const [x, y, z] = skin.point(skin.cellPointIds(id)[0]);
      expect(side < 2 ? Math.hypot(x, y) - 1 : z + 4).toBeCloseTo(side, 9);
    }
  });

  test('is sliced, contoured and clipped, with cells that name its own', () => {
    expect(sizeOf(adaptor.slice({ normal: 'z' })) / (3 * Math.PI)).toBeCloseTo(1, 2);
    const wall = adaptor.contour({ values: 2 });
    for (const [x, y] of pointsOf(wall))
      expect(Math.abs(Math.hypot(x, y) - Math.SQRT2)).toBeLessThan(0.02);
    const half = adaptor.clip({ normal: 'y', origin: [0, 0.01, 0] });
    expect(sizeOf(half) / (1.5 * Math.PI)).toBeCloseTo(1, 1.7);
    expect(new Set(half.sourceCellIds)).toEqual(new Set([0, 1, 2]));
    expect([...half.cellData.get('part').values]).toEqual(
      [...half.sourceCellIds].map((id) => 10 + id),
    );
    expect(sizeOf(adaptor.clip({ origin: [1.5, 0, 0], wholeCells: true })) / Math.PI).toBeCloseTo(
      1,
      2,
    );
  });

  test('tessellates without a crack', () => {
    expect(sizeOf(surface(adaptor.tessellate())) / (12 * Math.PI)).toBeCloseTo(1, 2);
  });
});

test('an adaptor asks the solver again only when its tick changes', () => {
  const mesh = tube();
  const adaptor = new Adaptor(mesh);
  adaptor.slice({ tolerance: 0.05 });
  const { calls } = mesh;
  adaptor.clip({ normal: 'y', tolerance: 0.05 });
  expect(mesh.calls).toBe(calls);
  Object.assign(mesh, { height: 3, modifiedTick: 1 });
  expect(adaptor.slice({ tolerance: 0.05 }).bounds[5]).toBe(3);
});

test('an adaptor uses the solver’s own tessellator and search', () => {
  const tessellator = ({ corners, fieldCount }) => ({
    cells: corners,
    points: pointsOf({ pointCount: 24, point: tube().point }).flat(),
    fields: new Float64Array(24 * fieldCount),
    sourceCellIds: [...corners.types.keys()],
  });
  const findCell = () => ({ cellId: 5, parametricCoords: [1, 0, 0] });
  const adaptor = new Adaptor(tube({ tessellator, findCell }));
  expect(sizeOf(adaptor.tessellate())).toBeCloseTo(4.5 * Math.sqrt(3), 9);
  expect(adaptor.probe().pointData.get('part').values[0]).toBe(15);
});

test.each([
  [{ position: undefined }, /position must be a function/],
  [{ cellCount: -1 }, /cellCount must be a whole number/],
  [{ pointCount: 5 }, /corner 2 of cell 0 is 5, not one of 5 points/],
  [{ cellType: () => CellType.Polygon }, /Polygon, which has no fixed shape/],
  [{ cellPointIds: () => [0, 1, 4, 5, 2, 3, 6, 7] }, /corner 2 of cell 0 .* VTK's order/],
  [{ position() {} }, /position wrote NaN/],
  [{ attributes: [{ name: 'a', centering: 'face', evaluate() {} }] }, /"a" needs a centering/],
])('a faulty mesh is refused: %o', (changes, message) => {
  expect(() => new Adaptor(tube(changes)).surface()).toThrow(message);
});

describe('the adaptor of a dataset', () => {
  const bend = ([x, y, z]) => [x + 0.1 * y * y, y + 0.1 * z * z, z + 0.2 * x * x];
  const wave = ([x, y, z]) => Math.sin(x + 2 * y - z);

  test.each(CURVED_SAMPLES.filter(({ type, degrees }) => type < 68 || `${degrees}` === '2,2,2'))(
    'agrees with the filters on a $label',
    (sample) => {
      const mesh = curvedMesh(sample, [bend], { wave });
      const adaptor = Adaptor.of(mesh);
      expect(sizeOf(adaptor.surface()) / sizeOf(surface(mesh))).toBeCloseTo(1, 1.7);
      const points = adaptor.slice({ origin: [0.4, 0, 0] });
      const [ours, theirs] = [
        adaptor.probe({ points, tolerance: 0.01 }),
        probe(mesh, { points, tolerance: 0.01 }),
      ];
      expect(ours.pointCount).toBeGreaterThan(0);
      const expected = theirs.pointData.get('wave').values;
      for (const [id, value] of ours.pointData.get('wave').values.entries()) {
        expect(value).toBeCloseTo(expected[id], 1.7);
      }
    },
  );

  test('tells inner boundaries of a grid from exterior ones, and estimates its size', () => {
    const adaptor = Adaptor.of(new ImageGrid({ dimensions: [6, 6, 6] }));
    const inner = (dimension) =>
      [...adaptor.boundaries(dimension)].filter((b) => !b.isExterior).length;
    expect([0, 1, 2].map(inner)).toEqual([4 ** 3, 3 * 5 * 4 * 4, 3 * 4 * 5 * 5]);
    expect(adaptor.estimateSize().cellCount).toBe(adaptor.tessellate().cellCount);
  });

  test('of nothing makes nothing', () => {
    const adaptor = Adaptor.of(new PolyData({ points: [] }));
    const outputs = [adaptor.surface(), adaptor.slice(), adaptor.clip(), adaptor.estimateSize()];
    expect(outputs.map(({ cellCount }) => cellCount)).toEqual([0, 0, 0, 0]);
    expect(adaptor.findCell([0, 0, 0])).toBeUndefined();
  });
});
