import { describe, expect, test } from 'vitest';
import { CellType } from '../../../src/data/cell-type.ts';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../../src/data/grids.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { clip } from '../../../src/filters/clip.ts';
import { contour } from '../../../src/filters/contour.ts';
import { slice } from '../../../src/filters/slice.ts';
import { surface } from '../../../src/filters/surface.ts';
import { sampleFunction } from '../../../src/sources/sample-function.ts';
import { area, length, openEdges, volume } from '../../geometry/measure.ts';
import { meshOf, mixedMesh, withField } from '../../geometry/mixed-mesh.ts';

const flat = (outline, z = 0) => outline.map(([x, y]) => [x, y, z]);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const pairs = (numbers) => upTo(numbers.length / 2).map((i) => numbers.slice(2 * i, 2 * i + 2));

/** A letter U of area 7 in a square of 3, open towards +y. */
const U = pairs([0, 0, 3, 0, 3, 3, 2, 3, 2, 1, 1, 1, 1, 3, 0, 3]);

function prismFaces(n) {
  const sides = upTo(n).map((i) => [i, (i + 1) % n, n + ((i + 1) % n), n + i]);
  return [upTo(n).reverse(), upTo(n).map((i) => n + i), ...sides];
}

describe('grids', () => {
  const image = new ImageGrid({ dimensions: [5, 4, 3], spacing: [1, 2, 3] });
  const grids = {
    image,
    rectilinear: new RectilinearGrid({ x: [0, 0.5, 1, 3, 4], y: [0, 1, 5, 6], z: [0, 1, 6] }),
    structured: new StructuredGrid({ dimensions: [5, 4, 3], points: image.points }),
    turned: new ImageGrid({
      dimensions: [4, 5, 3],
      spacing: [2, 1, 3],
      origin: [4, 0, 0],
      direction: [0, -1, 0, 1, 0, 0, 0, 0, 1],
    }),
  };

  test.each(Object.entries(grids))('a box of 4 × 6 × 6 as a %s grid cuts exactly', (_, grid) => {
    expect(area(surface(grid))).toBeCloseTo(168);
    expect(openEdges(surface(grid))).toEqual([]);
    expect(volume(clip(grid, { origin: [1.5, 0, 0] }))).toBeCloseTo(90);
    expect(volume(clip(grid, { normal: [1, 2, 3] }))).toBeCloseTo(72);
    expect(area(slice(grid, { normal: [0, 1, 1] }))).toBeCloseTo(24 * Math.SQRT2);
    withField(grid, 'z', ([, , z]) => z);
    expect(area(contour(grid, { values: [0.5, 2, 4] }))).toBeCloseTo(72);
  });

  test.each([[[4, 4, 1]], [[4, 1, 4]], [[1, 4, 4]]])(
    'a flat image of %j gives lines',
    (dimensions) => {
      const sheet = new ImageGrid({ dimensions });
      expect(area(surface(sheet))).toBeCloseTo(9);
      expect(length(slice(sheet, { normal: [1, 1, 1] }))).toBeCloseTo(3 * Math.SQRT2);
      expect(area(clip(sheet, { normal: [1, 1, 1] }))).toBeCloseTo(4.5);
    },
  );

  test('a slice on either boundary gives that face', () => {
    for (const x of [0, 4]) expect(area(slice(image, { origin: [x, 0, 0] }))).toBeCloseTo(36);
  });

  test('a contour of a distance is a closed sphere', () => {
    const ball = new ImageGrid({ dimensions: [41, 41, 41], origin: [-20, -20, -20] });
    const sphere = contour(
      withField(ball, 'r', (point) => Math.hypot(...point)),
      { values: 15 },
    );
    expect(area(sphere) / (4 * Math.PI * 225)).toBeCloseTo(1, 2);
    expect(openEdges(sphere)).toEqual([]);
  });

  test('an empty grid gives empty results', () => {
    const nothing = new ImageGrid({ dimensions: [0, 0, 0] });
    for (const filter of [surface, slice, clip]) expect(filter(nothing).cellCount).toBe(0);
  });
});

describe('cells that may be concave', () => {
  const across = { origin: [0, 2, 0], normal: 'y' };

  test.each([1, -1])('a polygon parts into its arms, wound %i', (winding) => {
    const outline = meshOf(flat(U), [
      [CellType.Polygon, winding > 0 ? upTo(8) : upTo(8).reverse()],
    ]);
    for (const normal of ['y', '-y']) {
      expect(length(slice(outline, { ...across, normal }))).toBeCloseTo(2);
      expect(area(clip(outline, { ...across, normal }))).toBeCloseTo(normal === 'y' ? 2 : 5);
    }
  });

  test('a polyhedron does too, whichever way its faces are listed', () => {
    const faces = prismFaces(8).map((face, i) => (i % 3 === 0 ? face.reverse() : face));
    const block = meshOf([...flat(U), ...flat(U, 1)], [[CellType.Polyhedron, faces]]);
    for (const normal of ['y', '-y']) {
      expect(area(slice(block, { ...across, normal }))).toBeCloseTo(2);
      expect(volume(clip(block, { ...across, normal }))).toBeCloseTo(normal === 'y' ? 2 : 5);
    }
    expect(area(slice(block, { normal: 'z', triangles: true }))).toBeCloseTo(7);
  });

  test('a slice through a cup has a hole', () => {
    const [outer, inner] = [pairs([0, 0, 3, 0, 3, 3, 0, 3]), pairs([1, 1, 2, 1, 2, 2, 1, 2])];
    const points = [...flat(outer), ...flat(outer, 3), ...flat(inner, 3), ...flat(inner, 1)];
    const bands = [0, 4, 8].flatMap((ring) =>
      prismFaces(4)
        .slice(2)
        .map((face) => face.map((id) => id + ring)),
    );
    const cup = meshOf(points, [[CellType.Polyhedron, [[3, 2, 1, 0], ...bands, [12, 13, 14, 15]]]]);
    const plane = { origin: [0, 0, 2], normal: 'z' };
    expect(area(slice(cup, plane))).toBeCloseTo(8);
    expect(volume(clip(cup, plane))).toBeCloseTo(8);
    expect(area(surface(clip(cup, plane)))).toBeCloseTo(32);
  });

  test.each([5, 6])('a prism of %i sides halves every way', (n) => {
    const outline = upTo(n).map((i) => [
      Math.cos((2 * Math.PI * i) / n),
      Math.sin((2 * Math.PI * i) / n),
    ]);
    const prism = meshOf([...flat(outline), ...flat(outline, 2)], [[10 + n, upTo(2 * n)]]);
    const half = (n / 2) * Math.sin((2 * Math.PI) / n);
    for (const normal of ['y', 'z', [0, 1, 1]]) {
      expect(volume(clip(prism, { normal, origin: [0, 0, 1] }))).toBeCloseTo(half);
    }
    expect([...clip(prism, { normal: 'z' }).cells.types]).toEqual([10 + n]);
  });
});

describe('polygonal data', () => {
  const zigzag = flat(pairs([0, 0, 0, 1, 1, 0, 1, 1, 2, 0, 2, 1]));
  const of = (type, ids = upTo(6)) =>
    new PolyData({
      points: zigzag.flat(),
      cells: { types: type, offsets: [0, ids.length], connectivity: ids },
    });
  const plane = { origin: [0, 0.25, 0], normal: 'y' };

  test('a strip is cut triangle by triangle, and stays polygonal', () => {
    const kept = clip(of(CellType.TriangleStrip), plane);
    expect([kept.kind, area(kept)]).toEqual(['polygonal', 1.5]);
    expect(length(slice(of(CellType.TriangleStrip), plane))).toBeCloseTo(2);
  });

  test('a polyline parts into runs, and a slice gives its crossings', () => {
    const kept = clip(of(CellType.PolyLine), plane);
    expect([...kept.cells.types]).toEqual([CellType.PolyLine, CellType.PolyLine, CellType.Line]);
    expect(length(kept)).toBeCloseTo(0.75 * (3 + 2 * Math.SQRT2));
    expect([...slice(of(CellType.PolyLine), plane).cells.types]).toEqual([1, 1, 1, 1, 1]);
  });

  test('vertices are kept by their side, and those on the plane are in the slice', () => {
    const cloud = of(CellType.PolyVertex);
    const counts = [clip(cloud), clip(cloud, { invert: true }), slice(cloud)].map(
      (d) => d.pointCount,
    );
    expect(counts).toEqual([4, 2, 2]);
  });

  test('a NaN spoils only the segments that touch it', () => {
    const line = withField(of(CellType.PolyLine, [0, 2, 4, 5]), 'f', (_, id) =>
      id === 5 ? Number.NaN : 1,
    );
    expect(length(clip(line, { value: 0 }))).toBe(2);
  });
});

describe('arrays', () => {
  const segment = () =>
    meshOf(
      [
        [0, 0, 0],
        [4, 0, 0],
      ],
      [[CellType.Line, [0, 1]]],
    );

  test('each keeps its type, name and role', () => {
    const mesh = segment();
    mesh.pointData.set('small', Uint8Array.of(10, 1));
    mesh.pointData.set('wide', BigInt64Array.of(2n ** 62n + 1n, 2n ** 62n + 5n));
    mesh.pointData.set('text', ['near', 'far']);
    mesh.pointData.add(
      { name: 'v', values: Float32Array.of(0, 8, 4, 0), components: 2 },
      'vectors',
    );
    mesh.cellData.set('label', ['only']);
    mesh.cellData.set('pair', Int16Array.of(-3, 7));
    mesh.fieldData.set('time', [2.5]);
    const { pointData, cellData, fieldData } = slice(mesh, { origin: [1, 0, 0] });
    expect([...pointData, ...cellData, ...fieldData].map(({ values }) => values)).toEqual([
      Uint8Array.of(8),
      BigInt64Array.of(2n ** 62n + 2n),
      ['near'],
      Float32Array.of(1, 6),
      ['only'],
      Int16Array.of(-3, 7),
      Float64Array.of(2.5),
    ]);
    expect(pointData.getRole('vectors').name).toBe('v');
  });

  test('a contour follows a component or the magnitude', () => {
    const mesh = segment();
    mesh.pointData.set('v', [0, 0, 3, 4]);
    expect(contour(mesh, { component: 1, values: 1 }).point(0)[0]).toBe(1);
    expect(contour(mesh, { values: 2.5 }).point(0)[0]).toBe(2);
  });

  test('an unknown or missing array is named', () => {
    const mesh = withField(segment(), 'T', () => 1);
    expect(() => contour(mesh, { array: 'Temp' })).toThrow(/No point array "Temp".*"T"/);
    expect(() => clip(segment(), { value: 1 })).toThrow(/no numeric point array/);
  });

  test.each([Number.NaN, Infinity, -Infinity])('a value of %d gives no NaN coordinate', (odd) => {
    const mesh = withField(mixedMesh(3), 'f', ([x], id) => (id % 7 === 0 ? odd : x - 1.4));
    for (const output of [contour(mesh, { values: 0 }), clip(mesh, { value: 0 })]) {
      expect(output.cellCount).toBeGreaterThan(0);
      expect(output.points.every(Number.isFinite)).toBe(true);
    }
  });
});

describe('odd cells', () => {
  const corners = [
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const tetra = [CellType.Tetra, [0, 1, 2, 3]];

  test('an empty cell is skipped', () => {
    const mesh = meshOf(corners, [[CellType.Empty, [0, 1, 2]], [CellType.Empty, []], tetra]);
    for (const output of [
      surface(mesh),
      slice(mesh),
      clip(mesh),
      clip(mesh, { origin: [-1, 0, 0] }),
    ]) {
      expect(new Set(output.sourceCellIds)).toEqual(new Set([2]));
    }
  });

  test('a flat tetrahedron on the boundary leaves no hole', () => {
    const skin = surface(meshOf(corners, [tetra, [CellType.Tetra, [0, 1, 2, 2]]]));
    expect([skin.cellCount, openEdges(skin)]).toEqual([4, []]);
  });

  test('a hexahedron collapsed to a tetrahedron acts as one', () => {
    const mesh = meshOf(corners, [[CellType.Hexahedron, [0, 1, 2, 2, 3, 3, 3, 3]]]);
    expect([...surface(mesh).cells.types]).toEqual([5, 5, 5, 5]);
    expect([...clip(mesh).cells.types]).toEqual([CellType.Tetra]);
    expect(volume(clip(mesh))).toBeCloseTo(1 / 48, 12);
  });
});

test('a contour never defaults to the array of ghosts', () => {
  const grid = sampleFunction({ dimensions: 5, expression: 'coords' });
  grid.pointData.set('vtkGhostType', new Uint8Array(125));
  expect(contour(grid).cellCount).toBe(contour(grid, { array: 'scalars' }).cellCount);
  expect(contour(grid).cellCount).toBeGreaterThan(0);
});
