import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Cell, CellPosition, polygon, tetra, triangle } from '../../../app/api/cells.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { ImageGrid } from '../../../src/data/grids.ts';
import { UnstructuredGrid } from '../../../src/data/meshes.ts';
import { clip } from '../../../src/filters/clip.ts';
import { allEdges } from '../../../src/filters/polygons/all-edges.ts';
import { slice } from '../../../src/filters/slice.ts';
import { surface } from '../../../src/filters/surface.ts';
import { area, length, openEdges, volume } from '../../geometry/measure.ts';
import { meshOf, seededRandom } from '../../geometry/mixed-mesh.ts';
import {
  distort,
  L_OUTLINE,
  meshOfSample,
  prismOver,
  SAMPLE_CELLS,
  U_OUTLINE,
} from '../../geometry/sample-cells.ts';

const cellOf = ({ type, points, faces }, pointIds?) =>
  new Cell({ type, points: points.flat(), faces, pointIds });
const near = (values) => [...values].map((value) => expect.closeTo(value, 8));
const forSeeds = (check, numRuns = 12) =>
  fc.assert(fc.property(fc.nat(), check), { seed: 5, numRuns });
const sum = (values) => values.reduce((a, b) => a + b, 0);
const moved = (sample, by) => ({
  ...sample,
  points: sample.points.map((p) => p.map((v, k) => v + by[k])),
});
const CUBE = SAMPLE_CELLS.hexahedron;

function tetraVolumes(sample, seed) {
  const random = seededRandom(seed);
  const ids = sample.points.map((_, i) => 100 * Math.floor(1000 * random()) + i);
  const { simplices, centers } = cellOf(sample, ids).triangulate();
  const mean = (list) =>
    [0, 1, 2].map((k) => sum(list.map((i) => sample.points[i][k])) / list.length);
  const points = [...sample.points, ...centers.map(mean)];
  return simplices.map((corners) => tetra.volume(corners.flatMap((i) => points[i])));
}

describe.each(Object.entries(SAMPLE_CELLS).filter(([, { size }]) => size > 0))(
  '%s',
  (_, sample) => {
    const { dimension, size } = cellOf(sample);

    test('has its known size', () => expect(size).toBeCloseTo(sample.size, 10));

    test('a clip and its inverse add up to the whole, and a contour lies on its level', () =>
      forSeeds((seed) => {
        const random = seededRandom(seed);
        const normal = [0, 1, 2].map(() => Math.round(6 * random() - 3) + (seed % 2) * random());
        const height = (p) => sum(normal.map((part, k) => part * p[k]));
        const values = sample.points.map(height);
        const level = values[seed % values.length] + (seed % 3) * 0.3;
        const cell = cellOf(sample);
        const parts = [false, true].map(
          (invert) => new UnstructuredGrid(cell.clip(values, level, { invert })),
        );
        expect(sum(parts.map([length, area, volume][dimension - 1]))).toBeCloseTo(sample.size, 9);
        if (dimension === 3) expect(openEdges(surface(parts[0]))).toEqual([]);
        const { points, weights } = cell.contour(values, level);
        for (const [i, row] of weights.entries()) {
          expect(height(points.subarray(3 * i))).toBeCloseTo(level, 9);
          expect(sum(values.map((value, k) => value * row[k]))).toBeCloseTo(level, 9);
        }
      }));

    if (dimension === 3)
      test('its tetrahedra fill it, whatever its point ids', () =>
        forSeeds((seed) => {
          const volumes = tetraVolumes(sample, seed);
          expect(Math.min(...volumes)).toBeGreaterThan(1e-9);
          expect(sum(volumes)).toBeCloseTo(sample.size, 9);
        }));

    if (dimension === 3 && sample.type !== CellType.ConvexPointSet)
      test('distorted, its volume is that of its bilinear faces', () =>
        forSeeds((seed) => {
          const mesh = meshOfSample(distort(sample, seed));
          expect(Cell.of(mesh, 0).size).toBeCloseTo(volume(mesh), 10);
        }));

    test.each([
      ['on one point', () => [1, 2, 3]],
      ['on a line', ([x, y, z]) => [x + y + z, 0, 0]],
      ['flat', ([x, y]) => [x, y, 0]],
    ])('squashed %s, it gives no NaN', (_, squash) => {
      const cell = cellOf({ ...sample, points: sample.points.map(squash) });
      const at = new CellPosition();
      const found = cell.evaluatePosition([0.3, 0.2, 0.1], at);
      if (dimension === 3 && !sample.aligned) expect(found).toBe('degenerate');
      const numbers = [...at.point, ...at.parametricCoords, ...at.weights];
      cell.intersectLine([0.3, 0, -1], [0.3, 0, 1], at);
      const values = sample.points.map((_, i) => i);
      numbers.push(
        ...at.point,
        ...at.weights,
        ...cell.centroid(),
        ...cell.boundingSphere(),
        cell.size,
      );
      numbers.push(
        ...cell.derivatives(cell.parametricCenter, values),
        ...cell.clip(values, 1).points,
      );
      numbers.push(...cell.inflate(0.1).points);
      expect(numbers.filter((value) => !Number.isFinite(value))).toEqual([]);
    });
  },
);

test.each([
  [
    'a comb',
    [
      [0, 0],
      [5, 0],
      [5, 3],
      [4, 3],
      [4, 1],
      [3, 1],
      [3, 3],
      [2, 3],
      [2, 1],
      [1, 1],
      [1, 3],
      [0, 3],
    ],
    11,
  ],
  [
    'a box with hanging points',
    [
      [0, 0],
      [1, 0],
      [2, 0],
      [2, 1],
      [2, 2],
      [1, 2],
      [0, 2],
      [0, 1],
    ],
    4,
  ],
])('the tetrahedra of %s fill it', (_, outline, size) =>
  forSeeds((seed) => {
    const volumes = tetraVolumes(prismOver(outline), seed);
    expect(Math.min(...volumes)).toBeGreaterThan(1e-9);
    expect(sum(volumes)).toBeCloseTo(size, 9);
  }, 8),
);

test.each([
  ['tetrahedron', SAMPLE_CELLS.tetra],
  ['wedge', SAMPLE_CELLS.wedge],
  [
    'non-convex prism',
    { type: CellType.HexagonalPrism, points: prismOver(L_OUTLINE).points, size: 3 },
  ],
])('an inside-out %s splits into tetrahedra that are not', (_, sample) =>
  forSeeds((seed) => {
    const volumes = tetraVolumes(
      { ...sample, points: sample.points.map(([x, y, z]) => [x, y, -z]) },
      seed,
    );
    expect(Math.min(...volumes)).toBeGreaterThan(1e-9);
    expect(sum(volumes)).toBeCloseTo(sample.size, 9);
  }),
);

test('the notch of a non-convex polyhedron is outside it', () => {
  const at = new CellPosition();
  expect(cellOf(prismOver(U_OUTLINE)).evaluatePosition([1.4, 2, 0.5], at)).toBe('outside');
  expect([...at.point]).toEqual(near([1, 2, 0.5]));
});

test('a hexahedron collapsed to a wedge acts as the wedge', () => {
  const ids = [0, 1, 2, 2, 4, 5, 6, 6];
  const cell = cellOf({ ...CUBE, points: ids.map((id) => CUBE.points[id]) }, ids);
  const at = new CellPosition();
  expect(cell.size).toBeCloseTo(0.5, 12);
  expect(cell.triangulate().simplices).toHaveLength(3);
  expect(cell.evaluatePosition([1, 1, 0.5], at)).toBe('inside');
  expect(cell.evaluatePosition([0.2, 0.8, 0.5], at)).toBe('outside');
  expect([...at.point]).toEqual(near([0.5, 0.5, 0.5]));
});

test.each(['hexahedron', 'wedge', 'pyramid', 'polyhedron'])(
  'a %s far from the origin finds its points',
  (name) => {
    const cell = cellOf(moved(distort(SAMPLE_CELLS[name], 1), [5e5, 7e6, 0]));
    const at = new CellPosition();
    expect(cell.evaluatePosition(cell.evaluateLocation([0.3, 0.4, 0.5]), at)).toBe('inside');
    expect([...at.parametricCoords]).toEqual([0.3, 0.4, 0.5].map((p) => expect.closeTo(p, 7)));
  },
);

test('a NaN value spoils a cut, and a NaN position is not inside', () => {
  const cell = cellOf(CUBE);
  expect(cell.clip([NaN, 1, 1, 1, 0, 0, 0, 0], 0.5).points).toHaveLength(0);
  expect(cell.evaluatePosition([NaN, 0, 0], new CellPosition())).toBe('outside');
});

test('a merge tolerance moves near crossings onto their corner', () => {
  const cell = cellOf(SAMPLE_CELLS.tetra);
  expect(cell.clip([-0.001, 1, 1, 1], 0).cells.types).toEqual([CellType.Wedge]);
  expect(cell.clip([-0.001, 1, 1, 1], 0, { mergeTolerance: 0.01 }).cells.types).toEqual([
    CellType.Tetra,
  ]);
});

test('centroid, bounds, bounding sphere and orientation', () => {
  const pyramid = cellOf(SAMPLE_CELLS.pyramid);
  expect([...pyramid.centroid()]).toEqual(near([1, 1, 0.75]));
  expect([...cellOf(prismOver(L_OUTLINE)).centroid()]).toEqual(near([5 / 6, 5 / 6, 0.5]));
  expect(pyramid.bounds).toEqual([0, 2, 0, 2, 0, 3]);
  expect([...pyramid.boundingSphere()]).toEqual(near([1, 1, 7 / 6, 11 / 6]));
  expect(pyramid.isInsideOut).toBe(false);
  expect(cellOf({ ...CUBE, points: CUBE.points.map(([x, y, z]) => [x, y, -z]) }).isInsideOut).toBe(
    true,
  );
  expect(pyramid.parametricDistance([1.25, 0.5, -0.1])).toBeCloseTo(0.25, 12);
  expect(pyramid.closestBoundary([0.9, 0.5, 0.5])).toEqual([1, 2, 4]);
});

test('inflating moves each side by the distance', () => {
  expect(cellOf(CUBE).inflate(0.5).bounds).toEqual(near([-0.5, 1.5, -0.5, 1.5, -0.5, 1.5]));
  expect(cellOf(SAMPLE_CELLS.pixel).inflate(1).bounds).toEqual(near([-1, 3, -1, 2, 0, 0]));
  expect(cellOf(SAMPLE_CELLS.line).inflate(1).size).toBeCloseTo(5, 9);
  expect(cellOf(SAMPLE_CELLS.strip).inflate(1).bounds[2]).toBeCloseTo(-1, 9);
  const before = tetra.insphere(SAMPLE_CELLS.tetra.points.flat())[3];
  expect(tetra.insphere(cellOf(SAMPLE_CELLS.tetra).inflate(0.25).points)[3]).toBeCloseTo(
    before + 0.25,
    8,
  );
});

test('boxes intersect just where their intervals do', () =>
  forSeeds((seed) => {
    const random = seededRandom(seed);
    const by = [0, 1, 2].map(() => 5 * random() - 1.5);
    const overlaps = by.every((start, k) => start > -1 && start < [1, 2, 3][k]);
    expect(cellOf(SAMPLE_CELLS.voxel).intersectsCell(cellOf(moved(CUBE, by)))).toBe(overlaps);
  }, 80));

test('a cell intersects one that it holds, and one within the tolerance', () => {
  const point = (...x) => new Cell({ type: CellType.Vertex, points: x });
  expect(cellOf(CUBE).intersectsCell(point(0.5, 0.5, 0.5))).toBe(true);
  expect(point(1.1, 0.5, 0.5).intersectsCell(cellOf(CUBE))).toBe(false);
  expect(point(1.1, 0.5, 0.5).intersectsCell(cellOf(CUBE), 0.2)).toBe(true);
});

test('a cell of an image is the voxel that the image reports', () => {
  const image = new ImageGrid({ dimensions: [3, 3, 3], spacing: [1, 2, 3] });
  const cell = Cell.of(image, 5);
  expect([cell.type, [...cell.pointIds], cell.size]).toEqual([
    CellType.Voxel,
    image.cellPointIds(5),
    expect.closeTo(6),
  ]);
  expect(() => cell.load(image, 8)).toThrow('There is no cell 8');
});

test('a higher-order cell with straight edges has the size of its corners', () => {
  const middles = cellOf(CUBE).edges.map(([a, b]) =>
    CUBE.points[a].map((v, k) => (v + CUBE.points[b][k]) / 2),
  );
  const inOrder = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 11, 10].map((edge) => middles[edge]);
  expect(
    cellOf({ type: CellType.QuadraticHexahedron, points: [...CUBE.points, ...inOrder] }).size,
  ).toBeCloseTo(1, 12);
});

test('bad cells are refused by name', () => {
  expect(() => new Cell({ type: CellType.Tetra, points: [0, 0, 0] })).toThrow('needs 4 points');
  expect(() => cellOf({ ...CUBE, type: CellType.Polyhedron })).toThrow('needs its faces');
  expect(() => cellOf({ ...CUBE, type: CellType.Polyhedron, faces: [[0, 1, 9]] })).toThrow(
    'point 9',
  );
  expect(() => cellOf(CUBE).clip([1, 2], 0)).toThrow('8 points');
});

describe('convex point sets', () => {
  test('the hull of random points is closed, and holds them all', () =>
    forSeeds((seed) => {
      const random = seededRandom(seed);
      const snap = seed % 2 ? Math.round : (value) => value;
      const points = Array.from({ length: 20 }, () => [0, 1, 2].map(() => snap(3 * random())));
      const cell = cellOf({ type: CellType.ConvexPointSet, points });
      const hull = meshOf(
        points,
        cell.faces.map((face) => [CellType.Polygon, face]),
      );
      expect(openEdges(hull)).toEqual([]);
      for (const point of points)
        expect(cell.evaluatePosition(point, new CellPosition())).toBe('inside');
    }, 60));

  test('they are cut, and match the faces of their neighbours', () => {
    const points = [...CUBE.points, ...CUBE.points.slice(4).map(([x, y]) => [x, y, 2])];
    const mesh = meshOf(points, [
      [CellType.ConvexPointSet, [5, 0, 3, 6, 1, 7, 2, 4]],
      [CellType.Hexahedron, [4, 5, 6, 7, 8, 9, 10, 11]],
    ]);
    expect([surface(mesh).cellCount, allEdges(mesh).cellCount]).toEqual([10, 20]);
    expect(area(slice(mesh, { normal: 'x' }))).toBeCloseTo(2, 12);
    const half = clip(mesh, { normal: 'x' });
    expect([volume(half), area(surface(half))]).toEqual(near([1, 7]));
  });
});

describe('polygons and triangles', () => {
  const U = U_OUTLINE.flat();
  const areasOf = (points, corners) =>
    Array.from({ length: corners.length / 3 }, (_, i) =>
      triangle.area(
        [...corners.subarray(3 * i, 3 * i + 3)].flatMap((c) => points.slice(3 * c, 3 * c + 3)),
      ),
    );

  test('measures of a concave polygon', () => {
    expect([polygon.area(U), ...polygon.normal(U)]).toEqual(near([7, 0, 0, 1]));
    expect([...polygon.centroid(U)]).toEqual(near([1.5, 9.5 / 7, 0]));
    expect([...polygon.parameterize(U)]).toEqual(near([0, 0, 0, 3, 0, 0, 0, 3, 0]));
    expect(
      [
        [0.5, 2, 4],
        [1.5, 2, 0],
        [1, 2, 0],
      ].map((x) => polygon.contains(U, x)),
    ).toEqual([true, false, true]);
    expect(polygon.distance(U, [1.3, 2.5, 0.4])).toBeCloseTo(0.5, 12);
    expect(sum(areasOf(U, polygon.triangulate(U)))).toBeCloseTo(7, 12);
  });

  test('an outline with repeats, straight corners and a keyhole is covered without slivers', () => {
    const outline = '00 20 40 40 44 04 00 11 13 33 31 11'
      .split(' ')
      .flatMap(([x, y]) => [+x, +y, 0]);
    const areas = areasOf(outline, polygon.triangulateDegenerate(outline));
    expect(Math.min(...areas)).toBeGreaterThan(0.1);
    expect(sum(areas)).toBeCloseTo(12, 12);
  });

  test('weights', () => {
    const corners = [0, 0, 0, 3, 0, 0, 0, 3, 0];
    expect([...polygon.meanValueWeights(corners, [1, 0.5, 0])]).toEqual(
      near([1 / 2, 1 / 3, 1 / 6]),
    );
    expect([...polygon.inverseDistanceWeights(corners, [1, 0, 0])]).toEqual(
      near([20 / 27, 5 / 27, 2 / 27]),
    );
    expect([...polygon.inverseDistanceWeights(corners, [3, 0, 0])]).toEqual([0, 1, 0]);
    expect([...triangle.circumcircle(corners)]).toEqual(near([1.5, 1.5, 0, 1.5 * Math.SQRT2]));
    expect(
      [
        [1, 1, 5],
        [2, 2, 0],
      ].map((x) => triangle.contains(corners, x)),
    ).toEqual([true, false]);
    expect([...tetra.inverseJacobian([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 0, 2])]).toEqual(
      near([1, 0, 0, -1, 1, 0, 0, 0, 0.5]),
    );
  });

  test('intersections', () => {
    const wall = (from, to) => [from, 2, -1, to, 2, -1, to, 2, 1, from, 2, 1];
    expect([polygon.intersects(U, wall(1.2, 1.8)), polygon.intersects(U, wall(0.8, 1.8))]).toEqual([
      false,
      true,
    ]);
    const square = [0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0];
    const ends = polygon.intersectConvex(square, wall(1, 5));
    expect([Math.min(ends[0], ends[3]), Math.max(ends[0], ends[3]), ends[1], ends[5]]).toEqual(
      near([1, 3, 2, 0]),
    );
    expect(polygon.intersectConvex(square, wall(4, 5))).toBeUndefined();
  });
});
