import { describe, expect, test } from 'vitest';
import { CellLocator } from '../../../app/api/locators.ts';
import { CellType, cube, ImageGrid, PolyData, sphere } from '../../../app/index.ts';
import { GHOST_ARRAY, HIDDEN_CELL } from '../../../src/data/ghosts.ts';
import { meshOf, mixedMesh, seededRandom } from '../../geometry/mixed-mesh.ts';
import { MESHES } from './meshes.ts';

const summary = ({ hits }) => hits.map(({ t, entering }) => [Number(t.toFixed(9)), entering]);

describe.each(['bvh', 'bins'])('with %s', (structure) => {
  const locate = (dataset, options = {}) => new CellLocator(dataset, { structure, ...options });

  test('a segment through the poles of a sphere enters once and leaves once', () => {
    const ball = locate(sphere({ radius: 1 }));
    const through = ball.intersectLineAll([0, 0, -2], [0, 0, 2]);
    expect(summary(through)).toEqual([
      [0.25, true],
      [0.75, false],
    ]);
    expect(through.startsInside).toBe(false);
    expect(ball.intersectLineAll([0, 0, 0], [0, 0, 0.1])).toEqual({ hits: [], startsInside: true });
  });

  test('no ray from inside slips through a vertex or an edge of a closed surface', () => {
    const ball = sphere({ radius: 1, center: [1e6, 0, 0] });
    const ends = Array.from({ length: ball.cellCount }, (_, cell) => {
      const [a, b] = ball.cellPointIds(cell).map((id) => ball.point(id));
      return [0, 0.5].map((t) => a.map((at, k) => 2 * (at + t * (b[k] - at)) - ball.center[k]));
    }).flat();
    const { t } = locate(ball).intersectLines(
      ends.flatMap(() => ball.center),
      ends.flat(),
    );
    expect(t.filter((each) => !(Math.abs(each - 0.5) < 1e-6))).toHaveLength(0);
  });

  test('the inside of a closed surface does not depend on which way it faces', () => {
    const { points, cells } = cube();
    const connectivity = cells.connectivity.slice().reverse();
    const box = locate(new PolyData({ points, cells: { ...cells, connectivity } }));
    expect(
      [
        [0.4, 0.4, 0.4],
        [0, 0, 0],
        [0.6, 0, 0],
      ].map((x) => box.contains(x)),
    ).toEqual([true, true, false]);
  });

  test('solids are entered and left in turn', () => {
    const row = locate(new ImageGrid({ dimensions: [4, 2, 2] }));
    const found = row.intersectLineAll([2.5, 0.5, 0.5], [-1.5, 0.5, 0.5]);
    expect(found.hits.map(({ cellId }) => cellId)).toEqual([2, 1, 1, 0, 0]);
    expect(summary(found)).toEqual([
      [0.125, false],
      [0.125, true],
      [0.375, false],
      [0.375, true],
      [0.625, false],
    ]);
    expect(found.startsInside).toBe(true);
    expect([...row.cellsAlongLine([2.5, 0.5, 0.5], [0.5, 0.5, 0.5])]).toEqual([2, 1, 0]);
    const alongEdge = row.intersectLineAll([-1, 0, 0], [4, 0, 0]);
    expect(summary(alongEdge).slice(0, 3)).toEqual([
      [0.2, true],
      [0.4, false],
      [0.4, true],
    ]);
  });

  test('a folded strip is hit on each fold, from the side that it shows', () => {
    const points = [
      [0, 0, 0],
      [0, 1, 0],
      [1, 0, 1],
      [1, 1, 1],
      [0, 0, 2],
      [0, 1, 2],
    ];
    const strip = locate(meshOf(points, [[CellType.TriangleStrip, [0, 1, 2, 3, 4, 5]]]));
    for (const y of [0.1, 0.9]) {
      const found = strip.intersectLineAll([0.5, y, 0], [0.5, y, 2]);
      expect(summary(found)).toEqual([
        [0.25, true],
        [0.75, false],
      ]);
    }
  });

  test('a curved cell is found where it bulges past its points', () => {
    const locator = locate(MESHES.curved());
    // The first edge is z = x (x - 1) / 2, and every point has z of 0 or more.
    expect(locator.findCell([0.5, 0.001, -0.12], { tolerance: 0 }).cellId).toBe(0);
    expect(locator.intersectLine([3.5, 1e-9, -1], [3.5, 1e-9, -0.1]).point[2]).toBeCloseTo(
      -0.125,
      6,
    );
    expect([...locator.cellsWithinBounds([0, 9, 0, 9, -1, -0.1])]).toEqual([0, 1]);
  });

  test('a batch that is put in order through space answers in the order that it was given', () => {
    const locator = locate(new ImageGrid({ dimensions: [27, 27, 27] }));
    const points = Array.from({ length: 3 * 4096 }, seededRandom(1)).map((at) => 26 * at);
    const cells = Array.from({ length: 4096 }, (_, id) =>
      points.slice(3 * id, 3 * id + 3).reduceRight((cell, at) => 26 * cell + Math.floor(at), 0),
    );
    expect([...locator.findCells(points).cellIds]).toEqual(cells);
    const below = points.map((at, i) => (i % 3 === 2 ? -1 : at));
    expect([...locator.intersectLines(below, points).cellIds]).toEqual(
      cells.map((cell) => cell % 26 ** 2),
    );
  });

  test('a shared point goes to the lowest id, unless a guess holds it', () => {
    const grid = locate(new ImageGrid({ dimensions: [3, 3, 3] }));
    expect(grid.findCell([1, 1, 1]).cellId).toBe(0);
    expect(grid.findCell([1, 1, 1], { guess: 7 }).cellId).toBe(7);
    expect(grid.findCell([0.25, 0.5, 1.75], { guess: 7 })).toMatchObject({
      cellId: 4,
      parametricCoords: [0.25, 0.5, 0.75],
    });
  });

  test('cells that are blanked, even after the build, or not finite are never found', () => {
    const mesh = MESHES.thin(1);
    mesh.points[0] = NaN;
    mesh.points[9] = Infinity;
    const locator = locate(mesh, { lazy: false });
    const everywhere = [-Infinity, Infinity, -Infinity, Infinity, -Infinity, Infinity];
    expect(locator.cellsWithinBounds(everywhere)[0]).toBe(2);
    expect(locator.closestPoint(mesh.point(1)).cellId).toBeGreaterThan(1);
    mesh.cellData.set(GHOST_ARRAY, new Uint8Array(mesh.cellCount).fill(HIDDEN_CELL));
    expect(locator.cellsWithinBounds(everywhere)).toHaveLength(0);
    expect(locator.closestPoint([0, 0, 0])).toBeUndefined();
    expect(locator.intersectLine(mesh.point(15), mesh.point(40))).toBeUndefined();
  });

  test('it builds on first use, follows points moved in place, and can be freed', () => {
    const mesh = mixedMesh(1);
    const locator = locate(mesh);
    expect([locator.isBuilt, locator.byteLength]).toEqual([false, 0]);
    const { cellId } = locator.findCell([0.3, 1.2, 2.4]);
    expect(locator.byteLength).toBeGreaterThan(8 * mesh.cellCount);
    for (let i = 0; i < mesh.points.length; i++) mesh.points[i] += 10;
    expect(locator.refit().findCell([10.3, 11.2, 12.4]).cellId).toBe(cellId);
    locator.free();
    expect(locator.isBuilt).toBe(false);
    expect(locator.findCell([0.3, 1.2, 2.4])).toBeUndefined();
    expect(locator.refit(cube()).closestPoint([2, 0, 0]).distance).toBe(1.5);
  });

  test('the controls set the level, and each level has its boxes', () => {
    const grid = new ImageGrid({ dimensions: [9, 9, 9] });
    const boxCounts = (locator) => [0, 1, 2].map((level) => locator.boxes(level).cellCount / 6);
    const fixed = locate(grid, { level: 2 });
    expect(fixed.level).toBe(2);
    expect(boxCounts(fixed)).toEqual(structure === 'bvh' ? [1, 2, 4] : [1, 8, 64]);
    for (const [side, at] of fixed.boxes().bounds.entries())
      expect(at).toBeCloseTo(grid.bounds[side], 5);
    expect(locate(grid, { maxLevel: 1 }).level).toBe(1);
    expect(locate(grid, { cellsPerNode: 1 }).boxes().cellCount / 6).toBe(512);
    expect(locate(grid, { cacheCellBounds: false, lazy: false }).byteLength).toBe(
      locate(grid, { lazy: false }).byteLength - 4 * 512,
    );
    const bare = locate(grid, { level: 2, keepCellLists: false });
    expect(boxCounts(bare)).toEqual(boxCounts(fixed));
    expect(bare.byteLength).toBe(fixed.byteLength - 8 * 512);
    expect(() => bare.findCell([1, 1, 1])).toThrow('keepCellLists');
  });
});

test('the structure suits the dataset', () => {
  const chosen = (dataset) => new CellLocator(dataset).structure;
  const crowded = meshOf(
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [1e6, 1e6, 1e6],
    ],
    Array(200).fill([CellType.Tetra, [0, 1, 2, 3]]),
  );
  const datasets = [MESHES.image(), MESHES.rectilinear(), mixedMesh(1), sphere(), crowded];
  expect(datasets.map(chosen)).toEqual(['grid', 'grid', 'bins', 'bvh', 'bvh']);
  expect(new CellLocator(new ImageGrid({ dimensions: [5, 5, 2] })).boxes(1).cellCount).toBe(24);
});

test('a hierarchy splits cells that are a million times smaller than the rest', () => {
  const mesh = MESHES.graded(1);
  expect(new CellLocator(mesh, { structure: 'bvh', cellsPerNode: 1 }).boxes().cellCount).toBe(
    6 * 150,
  );
});

test('bad arguments are refused by name', () => {
  const locator = new CellLocator(sphere());
  expect(() => new CellLocator({})).toThrow('takes a dataset');
  expect(() => new CellLocator(sphere(), { cellsPerNode: 0 })).toThrow('cellsPerNode');
  expect(() => new CellLocator(sphere(), { structure: 'bins', level: 20 }).build()).toThrow(
    'lower level',
  );
  expect(() => locator.findCell([0, NaN, 0])).toThrow('three finite numbers');
  expect(() => locator.findCell([0, 0, 0], { guess: 1e9 })).toThrow('no cell');
  expect(() => locator.closestPoint([0, 0, 0], { radius: -1 })).toThrow('radius');
  expect(() => locator.cellsWithinBounds()).toThrow('six numbers');
  expect(() => locator.intersectLines([0, 0, 0], [])).toThrow('1 starts and 0 ends');
  expect([...locator.closestPoints([NaN, 0, 0]).cellIds]).toEqual([-1]);
  expect([...locator.intersectLines([NaN, 0, 0], [0, 0, 0]).cellIds]).toEqual([-1]);
});
