import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { clip } from '../../../src/filters/clip.ts';
import { contour } from '../../../src/filters/contour.ts';
import { slice } from '../../../src/filters/slice.ts';
import { surface } from '../../../src/filters/surface.ts';
import {
  allPolygons,
  area,
  areaVector,
  cellIds,
  cellVolume,
  openEdges,
  volume,
} from '../../geometry/measure.ts';
import { mixedMesh, seededRandom, withField } from '../../geometry/mixed-mesh.ts';

const RUNS = { seed: 7, numRuns: Number(process.env.CUT_RUNS ?? 25) };
const forSeeds = (check) => fc.assert(fc.property(fc.integer(), check), RUNS);
const onBox = (point) => point.some((x) => Math.abs(x) < 1e-9 || Math.abs(x - 3) < 1e-9);

const FIELDS = {
  noise: (random) => random() - 0.5,
  'noise with points exactly on the value': (random) => Math.floor(3 * random()) - 1,
};

describe.each(Object.entries(FIELDS))('on mixed cells with %s', (_, field) => {
  const meshFor = (seed) => {
    const random = seededRandom(seed);
    return withField(mixedMesh(seed, { jitter: seed & 1 ? 0.2 : 0 }), 'f', () => field(random));
  };

  test('a clip and its inverse add up to the whole', () =>
    forSeeds((seed) => {
      const mesh = meshFor(seed);
      const [above, below] = [false, true].map((invert) => clip(mesh, { value: 0, invert }));
      expect(volume(above) + volume(below)).toBeCloseTo(27, 9);
    }));

  test('the surface of a clip is closed, with no face left inside', () =>
    forSeeds((seed) => {
      const mesh = meshFor(seed);
      for (const invert of [false, true]) {
        const skin = surface(clip(mesh, { value: 0, invert }));
        expect(openEdges(skin)).toEqual([]);
        const f = skin.pointData.get('f').values;
        const inside = allPolygons(skin).filter(
          (ids) =>
            !ids.every((id) => onBox(skin.point(id))) && ids.some((id) => Math.abs(f[id]) > 1e-9),
        );
        expect(inside).toEqual([]);
      }
    }));

  test('a contour is open only at the boundary, and lies on its value', () =>
    forSeeds((seed) => {
      const level = contour(meshFor(seed), { values: 0 });
      const ends = openEdges(level).flat();
      expect(ends.filter((id) => !onBox(level.point(id)))).toEqual([]);
      expect(Math.max(...level.pointData.get('f').values.map(Math.abs))).toBeLessThan(1e-12);
    }));

  test('no two output points coincide, and every one is used', () =>
    forSeeds((seed) => {
      for (const output of [
        contour(meshFor(seed), { values: 0 }),
        clip(meshFor(seed), { value: 0 }),
      ]) {
        const places = Array.from({ length: output.pointCount }, (_, id) => `${output.point(id)}`);
        expect(new Set(places).size).toBe(output.pointCount);
        expect(new Set(output.cells.connectivity).size).toBe(output.pointCount);
      }
    }));
});

/** The volume of the cube from 0 to 3 where n·x < d, and the area where n·x = d, for n > 0. */
function cubeSection(normal, d) {
  let below = 0;
  let section = 0;
  for (let corner = 0; corner < 8; corner++) {
    const bits = [0, 1, 2].map((k) => (corner >> k) & 1);
    const depth = Math.max(d - 3 * bits.reduce((sum, bit, k) => sum + bit * normal[k], 0), 0);
    const sign = (-1) ** (bits[0] + bits[1] + bits[2]);
    below += (sign * depth ** 3) / 6;
    section += (sign * depth ** 2) / 2;
  }
  const product = normal[0] * normal[1] * normal[2];
  return { below: below / product, section: (section * Math.hypot(...normal)) / product };
}

describe('planes through mixed cells, also through their corners', () => {
  const part = fc.integer({ min: 1, max: 3 });
  const place = fc.integer({ min: 1, max: 11 }).map((quarters) => quarters / 4);
  const forPlanes = (check) =>
    fc.assert(
      fc.property(
        fc.integer(),
        fc.tuple(part, part, part),
        fc.tuple(place, place, place),
        (seed, normal, origin) =>
          check(
            mixedMesh(seed),
            { normal, origin },
            cubeSection(
              normal,
              normal.reduce((d, n, k) => d + n * origin[k], 0),
            ),
          ),
      ),
      RUNS,
    );

  test('a clip has the exact volume, in cells that are all the right way out', () =>
    forPlanes((mesh, plane, { below }) => {
      for (const invert of [false, true]) {
        const kept = clip(mesh, { ...plane, invert });
        expect(volume(kept)).toBeCloseTo(invert ? below : 27 - below, 9);
        expect(Math.min(...cellIds(kept).map((cell) => cellVolume(kept, cell)))).toBeGreaterThan(
          1e-9,
        );
      }
    }));

  test('a slice has the exact area, and faces along the normal', () =>
    forPlanes((mesh, plane, { section }) => {
      for (const triangles of [false, true]) {
        const cut = slice(mesh, { ...plane, triangles });
        expect(area(cut)).toBeCloseTo(section, 9);
        expect(allPolygons(cut).filter((ids) => areaVector(cut, ids)[0] <= 0)).toEqual([]);
        if (triangles) expect(new Set(cut.cells.types)).toEqual(new Set([5]));
      }
    }));

  test('linear point arrays stay exact, and cells keep their values and their source', () =>
    forPlanes((mesh, plane) => {
      withField(mesh, 'place', (point) => [...point]);
      mesh.cellData.set('id', Int32Array.from(cellIds(mesh)));
      for (const output of [clip(mesh, plane), slice(mesh, plane), surface(mesh)]) {
        expect(output.pointData.get('place').values).toEqual(output.points);
        expect(output.cellData.get('id').values).toEqual(output.sourceCellIds);
      }
      const shares = new Float64Array(mesh.cellCount);
      for (const kept of [clip(mesh, plane), clip(mesh, { ...plane, invert: true })]) {
        for (const cell of cellIds(kept))
          shares[kept.sourceCellIds[cell]] += cellVolume(kept, cell);
      }
      expect(
        cellIds(mesh).filter((cell) => Math.abs(shares[cell] - cellVolume(mesh, cell)) > 1e-9),
      ).toEqual([]);
    }));
});

test('the surface of mixed cells is the box, closed and facing outwards', () =>
  forSeeds((seed) => {
    const skin = surface(mixedMesh(seed, { jitter: 0.2 }));
    expect(area(skin)).toBeCloseTo(54, 9);
    expect(openEdges(skin)).toEqual([]);
    expect(skin.pointCount).toBe(4 ** 3 - 2 ** 3);
    const outward = (ids) =>
      areaVector(skin, ids).reduce((sum, n, k) => sum + n * (skin.point(ids[0])[k] - 1.5), 0);
    expect(Math.min(...allPolygons(skin).map(outward))).toBeGreaterThan(0);
  }));
