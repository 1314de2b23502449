import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CellLocator } from '../../../app/api/locators.ts';
import { CellBuffer } from '../../../src/cells/cell-buffer.ts';
import { intersectLine } from '../../../src/cells/intersect-line.ts';
import { CellPosition, evaluatePosition } from '../../../src/cells/position.ts';
import { CellCursor, cellSourceOf } from '../../../src/data/cell-source.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { pointSourceOf } from '../../../src/data/dataset.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';
import { MESHES, moved, pointsAround } from './meshes.ts';

const SEED = 6;
const TOLERANCE = 0.05;
const place = new CellPosition();

/** Every query, by asking the cell library about every cell. */
function bruteForce(dataset) {
  const cursor = new CellCursor(cellSourceOf(dataset));
  const cells = Array.from({ length: dataset.cellCount }, (_, id) => ({
    id,
    cell: new CellBuffer().load(cursor.moveTo(id), pointSourceOf(dataset)),
    corners: dataset.cellPointIds(id).map((point) => dataset.point(point)),
  })).filter(({ cell }) => cell.size > 0);
  const holds = (cell, x) => cell.dimension === 3 && evaluatePosition(cell, x, place) === 'inside';
  const meet = (cell, a, b) =>
    intersectLine(cell, a, b, cell.dimension < 2 ? TOLERANCE : 0, place) ? place.t : Infinity;
  const where = (test) => cells.filter(test).map(({ id }) => id);
  const spans = (values, low, high) => Math.min(...values) <= high && Math.max(...values) >= low;
  return {
    holders: (x) => where(({ cell }) => holds(cell, x)),
    distance: (x) =>
      Math.min(
        ...cells.map(
          ({ cell }) => evaluatePosition(cell, x, place) && place.squaredDistance ** 0.5,
        ),
      ),
    first: (a, b) => Math.min(...cells.map(({ cell }) => meet(cell, a, b))),
    met: (a, b) =>
      cells.map((each) => ({ ...each, at: meet(each.cell, a, b) })).filter(({ at }) => at <= 1),
    along: (a, b) => where(({ cell }) => holds(cell, a) || meet(cell, a, b) <= 1),
    inBox: (box) =>
      where(({ corners }) =>
        [0, 1, 2].every((k) =>
          spans(
            corners.map((p) => p[k]),
            box[2 * k],
            box[2 * k + 1],
          ),
        ),
      ),
    onPlane: (origin, normal) =>
      where(({ corners }) => {
        const height = (p) => p.reduce((sum, at, k) => sum + (at - origin[k]) * normal[k], 0);
        return spans(corners.map(height), 0, 0);
      }),
  };
}

const rising = (ids) => [...new Set(ids)].sort((a, b) => a - b);

function expectPlace(dataset, { cellId, pointIds, weights, point }) {
  expect(pointIds).toEqual(dataset.cellPointIds(cellId));
  for (const k of [0, 1, 2]) {
    const offsets = pointIds.map((id, i) => weights[i] * (dataset.point(id)[k] - point[k]));
    expect(offsets.reduce((a, b) => a + b)).toBeCloseTo(0, 6);
  }
}

function compare(dataset, locators, random) {
  const truth = bruteForce(dataset);
  const next = pointsAround(dataset, random);
  for (let query = 0; query < 8; query++) {
    const [a, b] = [next(), next()];
    const box = a.flatMap((at, k) => [Math.min(at, b[k]), Math.max(at, b[k])]);
    const normal = [random() - 0.5, random() - 0.5, random() - 0.5];
    const [holders, distance, t] = [truth.holders(a), truth.distance(a), truth.first(a, b)];
    const [met, along] = [truth.met(a, b), truth.along(a, b)];
    const [inBox, onPlane] = [truth.inBox(box), truth.onPlane(a, normal)];
    for (const locator of locators) {
      const [found, closest] = [locator.findCell(a), locator.closestPoint(a)];
      if (holders.length > 0) expect(found.cellId).toBe(holders[0]);
      expect(found !== undefined).toBe(distance <= TOLERANCE);
      expect(closest?.distance ?? Infinity).toBeCloseTo(distance, 8);
      expect(locator.closestPoint(a, { radius: 0.5 })).toEqual(
        distance <= 0.5 ? closest : undefined,
      );
      if (found) expect(found).toEqual(closest);
      if (closest) expectPlace(dataset, closest);

      const hit = locator.intersectLine(a, b);
      expect(hit?.t ?? Infinity).toBeCloseTo(t, 6);
      if (hit) expectPlace(dataset, hit);
      const { hits } = locator.intersectLineAll(a, b);
      const places = hits.map((each) => each.t);
      expect(places).toEqual([...places].sort((x, y) => x - y));
      expect(places[0] ?? Infinity).toBeCloseTo(t, 6);
      const hitIds = hits.map((each) => each.cellId);
      expect(met.map(({ id }) => id)).toEqual(expect.arrayContaining(hitIds));
      for (const { id, cell, at } of met) {
        expect(places).toContainEqual(expect.closeTo(at, 6));
        // Surface cells that are met in one place count once.
        if (cell.dimension !== 2) expect(hitIds).toContain(id);
      }
      expect(rising(locator.cellsAlongLine(a, b))).toEqual(along);
      // A curved cell may also reach a region that its points do not.
      const wanted = (ids) =>
        dataset.cells?.types[0] === CellType.QuadraticTetra ? expect.arrayContaining(ids) : ids;
      expect([...locator.cellsWithinBounds(box)]).toEqual(wanted(inBox));
      expect([...locator.cellsAlongPlane({ origin: a, normal })]).toEqual(wanted(onPlane));

      expect(locator.findCells([...b, ...a]).cellIds[1]).toBe(found?.cellId ?? -1);
      expect(locator.closestPoints([...b, ...a]).distances[1]).toBe(closest?.distance ?? NaN);
      expect(locator.intersectLines([...b, ...a], [...a, ...b]).t[1]).toBe(hit?.t ?? NaN);
    }
  }
}

const controls = fc.record({
  cellsPerNode: fc.constantFrom(undefined, 1, 3),
  level: fc.constantFrom('auto', 'auto', 0, 4),
  maxLevel: fc.constantFrom(undefined, undefined, 2),
  cacheCellBounds: fc.constantFrom(true, true, false),
  tolerance: fc.constant(TOLERANCE),
});
const numRuns = Number(process.env.CELLWRIGHT_RUNS ?? 3);

describe(`every query equals brute force (seed ${SEED})`, () => {
  test.each(Object.keys(MESHES))('on the %s mesh', (name) => {
    const property = fc.property(fc.noShrink(fc.integer()), controls, (seed, options) => {
      const dataset = MESHES[name](seed);
      const locators = [
        new CellLocator(dataset, { tolerance: TOLERANCE }),
        ...['bvh', 'bins'].map((structure) => new CellLocator(dataset, { ...options, structure })),
      ];
      compare(dataset, locators, seededRandom(seed));
    });
    fc.assert(property, { seed: SEED, numRuns, endOnFailure: true });
  });

  test('after a refit', () => {
    const before = MESHES.mixed(SEED);
    const after = moved(before, ([x, y, z]) => [9 - 2 * y, x + 0.1 * z * z, z]);
    const locators = ['bvh', 'bins'].map((structure) =>
      new CellLocator(before, { structure, tolerance: TOLERANCE, lazy: false }).refit(after),
    );
    compare(after, locators, seededRandom(SEED));
  });
});
