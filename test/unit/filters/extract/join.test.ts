import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  append,
  extractCells,
  ImageGrid,
  MultiBlock,
  mergePoints,
  PolyData,
  shrink,
  surface,
  UnstructuredGrid,
} from '../../../../app/index.ts';
import { area, cellIds, volume } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh, seededRandom, withField } from '../../../geometry/mixed-mesh.ts';

const listCells = (mesh) => cellIds(mesh).map((c) => [mesh.cellType(c), mesh.cellPointIds(c)]);
/** The constructor checks every offset and id. */
const checked = (mesh) => new UnstructuredGrid({ ...mesh });

test('a mesh that is shrunk, or parted and sewn together again, has the volume it should', () => {
  const property = fc.property(fc.nat(), (seed) => {
    const mesh = withField(mixedMesh(seed, { n: 2, jitter: 0.2 }), 'x', ([x]) => x);
    expect(volume(checked(shrink(mesh, { factor: 0.5 })))).toBeCloseTo(1);
    const ids = cellIds(mesh).filter((cell) => cell % 3 === 0);
    const [a, b] = [false, true].map((invert) => extractCells(mesh, { ids, invert }));
    const sewn = checked(append(shrink(a, { factor: 1 }), { inputs: b, mergePoints: true }));
    expect([sewn.pointCount, sewn.cellCount]).toEqual([mesh.pointCount, mesh.cellCount]);
    expect(volume(sewn)).toBeCloseTo(8);
    expect(area(surface(sewn))).toBeCloseTo(24);
    expect(sewn.pointData.get('x').values).toEqual(sewn.points.filter((_, i) => i % 3 === 0));
  });
  fc.assert(property, { seed: 3, numRuns: 15 });
});

describe('append', () => {
  const cloud = (pointData) => new PolyData({ points: Float32Array.of(0, 0, 0), pointData });

  test('keeps the arrays that all filled blocks have, and widens those that differ in type', () => {
    const blocks = [
      new PolyData({ points: [] }),
      cloud({ id: BigInt64Array.of(2n ** 60n), t: Int8Array.of(1), s: ['a'], own: [1] }),
      cloud({ id: BigInt64Array.of(1n), t: Float32Array.of(0.5), s: ['b'] }),
    ];
    const joined = append(new MultiBlock({ blocks }));
    expect([joined.kind, joined.points.constructor]).toEqual(['polygonal', Float32Array]);
    expect([...joined.pointData].map(({ name, values }) => [name, values])).toEqual([
      ['id', BigInt64Array.of(2n ** 60n, 1n)],
      ['t', Float64Array.of(1, 0.5)],
      ['s', ['a', 'b']],
    ]);
    expect(append(new MultiBlock()).pointCount).toBe(0);
  });

  test('sews pieces without doubling their ghosts', () => {
    const piece = (extent, bits) =>
      new ImageGrid({ extent, cellData: { vtkGhostType: Uint8Array.from(bits) } });
    const inputs = piece([1, 4, 0, 1, 0, 1], [1, 0, 0]);
    const sewn = append(piece([0, 3, 0, 1, 0, 1], [0, 0, 1]), { inputs, mergePoints: true });
    expect([...sewn.cellData.get('vtkGhostType').values]).toEqual([0, 0, 0, 0]);
    expect([...sewn.sourceCellIds]).toEqual([0, 1, 1, 2]);
    expect(area(surface(sewn))).toBe(18);
  });
});

describe('mergePoints', () => {
  test('keeps the points that a plain search keeps', () => {
    const property = fc.property(
      fc.nat(),
      fc.constantFrom(0, 1e-30, 0.1, 0.3, 5),
      (seed, tolerance) => {
        const random = seededRandom(seed);
        const coordinate = () => 1e6 + Math.floor(random() * 6) / 7;
        const points = Array.from({ length: 150 }, () => [
          coordinate(),
          coordinate(),
          coordinate(),
        ]);
        const kept = [];
        for (const p of points) {
          if (kept.every((q) => Math.hypot(...p.map((x, k) => x - q[k])) > tolerance)) kept.push(p);
        }
        expect([...mergePoints(meshOf(points, []), { tolerance }).points]).toEqual(kept.flat());
      },
    );
    fc.assert(property, { seed: 4, numRuns: 30 });
  });

  test.each([0, 0.1])('joins -0 to 0, and NaN to nothing, within %d', (tolerance) => {
    const points = [0, 0, 0, -0, -0, -0, NaN, 0, 0, NaN, 0, 0, Infinity, 0, 0];
    expect(mergePoints(new PolyData({ points }), { tolerance }).pointCount).toBe(4);
  });

  test('mends or drops collapsed cells', () => {
    const square = [
      [0, 0, 0],
      [1, 0, 0],
      [1, 1, 0],
      [0, 1, 0],
    ];
    const cells = [
      [9, [0, 1, 2, 6]],
      [5, [0, 4, 1]],
      [3, [1, 5]],
      [4, [0, 4, 1, 2]],
      [12, [0, 1, 2, 3, 4, 5, 6, 7]],
      [9, [4, 5, 6, 7]],
      [
        42,
        [
          [0, 2, 1, 4],
          [0, 1, 8],
          [1, 2, 8],
          [2, 4, 8],
          [4, 0, 8],
        ],
      ],
    ];
    const merged = checked(mergePoints(meshOf([...square, ...square, [0, 0, 6]], cells)));
    expect(listCells(merged)).toEqual([
      [5, [0, 1, 2]],
      [4, [0, 1, 2]],
      [9, [0, 1, 2, 3]],
      [42, [0, 2, 1, 4]],
    ]);
    expect([...merged.sourceCellIds]).toEqual([0, 3, 5, 6]);
    expect(volume(merged)).toBeCloseTo(1);
  });
});
