import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  allEdges,
  extractCells,
  featureEdges,
  ImageGrid,
  MultiBlock,
  normals,
  outline,
  PolyData,
} from '../../../../app/index.ts';
import { areaVector, cellIds, length, openEdges, solidFaces } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh, seededRandom } from '../../../geometry/mixed-mesh.ts';
import { torus } from '../../../geometry/torus.ts';

const box = () => new ImageGrid({ dimensions: [3, 3, 3] });
const tuple = (data, id) => [...data.getRole('normals').values.subarray(3 * id, 3 * id + 3)];
const near = (vector) => vector.map((value) => expect.closeTo(value, 5));
const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));
const owned = (mesh) => cellIds(mesh).filter((c) => !mesh.cellData.get('vtkGhostType')?.values[c]);

function scrambled(mesh, seed, share) {
  const random = seededRandom(seed);
  const lists = cellIds(mesh).map((cell) => mesh.cellPointIds(cell));
  const connectivity = lists.flatMap((ids) => (random() < share ? ids.reverse() : ids));
  return new PolyData({ points: mesh.points, cells: { ...mesh.cells, connectivity } });
}

/** Three pieces, each with the cells that share a point with it as ghosts, in its own order. */
function piecesOf(mesh) {
  return [0, 1, 2].map((piece) => {
    const owns = (cell) => Math.floor((3 * cell) / mesh.cellCount) === piece;
    const points = new Set(
      cellIds(mesh)
        .filter(owns)
        .flatMap((cell) => mesh.cellPointIds(cell)),
    );
    const ids = cellIds(mesh).filter((cell) =>
      mesh.cellPointIds(cell).some((id) => points.has(id)),
    );
    const part = extractCells(mesh, { ids });
    part.cellData.set(
      'vtkGhostType',
      Uint8Array.from(ids, (cell) => Number(!owns(cell))),
    );
    return part;
  });
}

describe('normals', () => {
  test('turn stray faces to agree, and closed surfaces outwards', () => {
    const right = torus(8);
    const property = fc.property(fc.nat(), (seed) => {
      for (const [share, options] of [
        [0.2, {}],
        [0.8, { orient: 'outward' }],
        [0.8, { flip: true }],
      ]) {
        const mesh = normals(scrambled(right, seed, share), options);
        expect(openEdges(mesh)).toEqual([]);
        for (const cell of [0, 17, 63]) {
          const expected = near(unit(areaVector(right, right.cellPointIds(cell))));
          expect(tuple(mesh.cellData, cell)).toEqual(expected);
          expect(unit(areaVector(mesh, mesh.cellPointIds(cell)))).toEqual(expected);
        }
      }
    });
    fc.assert(property, { seed: 5, numRuns: 10 });
  });

  test('give each side of a box its own points, if split', () => {
    expect(tuple(normals(box()).pointData, 0)).toEqual(near(unit([-1, -1, -1])));
    expect(normals(box(), { featureAngle: 91 }).pointCount).toBe(26);
    const mesh = normals(scrambled(normals(box()), 1, 0.3), { split: true });
    expect(mesh.pointCount).toBe(6 * 9);
    for (const cell of cellIds(mesh)) {
      for (const id of mesh.cellPointIds(cell)) {
        expect(tuple(mesh.pointData, id)).toEqual(near(tuple(mesh.cellData, cell)));
      }
    }
  });

  test('split strips, and give lines no direction', () => {
    const points = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [1, 1, 0],
    ];
    const mesh = normals(
      meshOf(points, [
        [3, [0, 3]],
        [6, [0, 1, 2, 3]],
      ]),
      { orient: 'none' },
    );
    expect([...mesh.sourceCellIds]).toEqual([0, 1, 1]);
    expect([...mesh.cellData.get('Normals').values]).toEqual(near([0, 0, 0, 0, 0, 1, 0, 0, 1]));
  });
});

describe('featureEdges', () => {
  test('tell the four kinds of edge apart', () => {
    const points = [
      [0, 0, 0],
      [0, 0, 1],
      [1, 0, 0],
      [0, 1, 0],
      [-1, 0, 0],
      [1, 0, 1],
      [0, 0, -1],
      [1, 1, 0],
    ];
    const faces = [
      [0, 1, 2],
      [0, 1, 3],
      [0, 1, 4],
      [1, 2, 5],
      [0, 3, 7],
    ];
    const mesh = meshOf(
      points,
      faces.map((ids) => [5, ids]),
    );
    const none = { boundary: false, feature: false, nonManifold: false };
    const count = (kind) => featureEdges(mesh, { ...none, [kind]: true }).cellCount;
    expect(['boundary', 'feature', 'nonManifold', 'manifold'].map(count)).toEqual([8, 1, 1, 2]);
  });

  test('find the edges of a box, however its faces wind', () => {
    expect(length(featureEdges(mixedMesh(1), { featureAngle: 0 }))).toBeCloseTo(36);
    expect(length(featureEdges(scrambled(normals(box()), 2, 0.5)))).toBe(24);
  });
});

describe('allEdges', () => {
  test('are the sides of all faces, once each', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const mesh = mixedMesh(seed, { n: 2 });
      const name = (from, ids) =>
        ids
          .map((id) => from.point(id).join())
          .sort()
          .join(' ');
      const sides = cellIds(mesh)
        .flatMap((cell) => solidFaces(mesh, cell))
        .flatMap((face) => face.map((id, k) => [id, face.at(k - 1)]))
        .filter(([a, b]) => a !== b);
      const lines = allEdges(mesh);
      expect(
        cellIds(lines)
          .map((cell) => name(lines, lines.cellPointIds(cell)))
          .sort(),
      ).toEqual([...new Set(sides.map((ids) => name(mesh, ids)))].sort());
    });
    fc.assert(property, { seed: 6, numRuns: 10 });
  });

  test.each([
    [1, 1, 0],
    [3, 2, 1],
    [4, 4, 3],
    [6, 5, 7],
    [7, 5, 5],
    [8, 4, 4],
    [22, 6, 3],
    [24, 10, 6],
    [36, 8, 4],
  ])('of a cell of type %d with %d points number %d', (type, size, count) => {
    const ids = Array.from({ length: size }, (_, id) => id);
    expect(
      allEdges(
        meshOf(
          ids.map((x) => [x, 0, 0]),
          [[type, ids]],
        ),
      ).cellCount,
    ).toBe(count);
  });
});

test.each([
  ['normals', (mesh) => normals(mesh)],
  ['split normals', (mesh) => normals(mesh, { featureAngle: 50 })],
  ['featureEdges', (mesh) => featureEdges(mesh, { featureAngle: 20 })],
  ['allEdges', allEdges],
])('the %s of pieces with ghosts add up to those of the whole', (_, filter) => {
  const describeCells = (mesh) =>
    owned(mesh).map((cell) => {
      const normal = (id) => (mesh.pointData.size > 0 ? tuple(mesh.pointData, id) : []);
      const rounded = (id) => [...mesh.point(id), ...normal(id)].map((x) => Math.round(x * 1e4));
      return mesh.cellPointIds(cell).map(rounded).sort().join(' ');
    });
  for (const whole of [torus(9), mixedMesh(4)]) {
    const joined = piecesOf(whole).flatMap((piece) => describeCells(filter(piece)));
    expect(joined.sort()).toEqual(describeCells(filter(whole)).sort());
  }
});

test('outline boxes a tree, or each of its blocks', () => {
  const far = new ImageGrid({ dimensions: [2, 2, 2], origin: [4, 0, 0] });
  const tree = new MultiBlock({ blocks: [box(), far, new PolyData({ points: [] })] });
  expect(outline(tree).bounds).toEqual([0, 5, 0, 2, 0, 2]);
  expect(length(outline(tree))).toBe(36);
  expect(length(outline(tree, { perBlock: true }))).toBe(24 + 12);
});
