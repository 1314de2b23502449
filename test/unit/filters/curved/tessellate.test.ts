import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CellType } from '../../../../src/data/cell-type.ts';
import { ImageGrid } from '../../../../src/data/grids.ts';
import { tessellate, tessellateFilter } from '../../../../src/filters/curved/tessellate.ts';
import { surface } from '../../../../src/filters/surface.ts';
import { inlineExecutor, runShard, shardCount } from '../../../../src/parallel/executor.ts';
import { tessellateSource } from '../../../../src/tessellation/tessellate-source.ts';
import { bentMesh, gmshSphere } from '../../../geometry/bent-mesh.ts';
import { CURVED_SAMPLES, curvedMesh } from '../../../geometry/curved-cells.ts';
import { area, cellIds, cellVolume, length, openEdges, volume } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh, withField } from '../../../geometry/mixed-mesh.ts';
import { prismOver, U_OUTLINE } from '../../../geometry/sample-cells.ts';
import { cube } from '../../../support/scenes.ts';

const sphere = await gmshSphere();
const pointsOf = (mesh) => Array.from({ length: mesh.pointCount }, (_, id) => mesh.point(id));
const leastVolume = (mesh) => Math.min(...cellIds(mesh).map((cell) => cellVolume(mesh, cell)));

/** Vertices less edges plus faces: 2 for the skin of a ball, and more with each crack inside it. */
const eulerNumber = (skin) => skin.pointCount - skin.cellCount / 2;

/** A parabola over [0, 1] that sags by a quarter. */
const parabola = () =>
  meshOf(
    [0, 1, 0.5].map((x) => [x, x * x, 0]),
    [[CellType.QuadraticEdge, [0, 1, 2]]],
  );

describe('tessellate', () => {
  it("closes Gmsh's sphere, whose area converges at the rate of the tolerance", () => {
    const areas = [0.064, 0.016, 0.004].map((tolerance) => {
      const output = tessellate(sphere, { tolerance });
      const skin = surface(output);
      expect(openEdges(skin)).toEqual([]);
      expect(eulerNumber(skin)).toBe(2);
      expect(leastVolume(output)).toBeGreaterThan(0);
      return area(skin);
    });
    const [first, second] = [areas[1] - areas[0], areas[2] - areas[1]];
    expect(second).toBeGreaterThan(first / 6);
    expect(second).toBeLessThan(first / 2.5);
    expect(areas[2] / (4 * Math.PI)).toBeCloseTo(1, 1.7);
  });

  it('leaves no crack and no inverted tetrahedron among cells of all kinds', () => {
    const wave = fc.double({ min: -0.12, max: 0.12, noNaN: true });
    const tolerance = fc.constantFrom(0.05, 0.02, 0.008);
    fc.assert(
      fc.property(fc.nat(), wave, tolerance, fc.nat(3), (seed, height, tolerance, maxLevel) => {
        // The box's sides stay where they are, and every fifth cell stays linear.
        const bend = (p) =>
          p.map((x, k) => x + height * x * (2 - x) * Math.sin(2 * p[(k + 1) % 3]));
        const mesh = bentMesh(mixedMesh(seed, { n: 2 }), bend, (cell) => cell % 5 !== 4);
        withField(mesh, 'f', ([x, y, z]) => Math.sin(seed + 3 * x * y - z));
        const output = tessellate(mesh, { tolerance, maxLevel, fieldTolerance: 10 * tolerance });
        expect(area(surface(output))).toBeCloseTo(24, 9);
        expect(volume(output)).toBeCloseTo(8, 9);
        expect(leastVolume(output)).toBeGreaterThan(0);
      }),
      { seed: 11, numRuns: 15 },
    );
  });

  it('keeps every edge of parabolic cells within both tolerances, beside straight cells too', () => {
    const bend = ([x, y, z]) => [x + 0.2 * y * z, y - 0.1 * x * x, z + 0.15 * x * y];
    const field = ([x, y, z]) => 3 * z * z - x * y;
    const rest = cube({ n: 2, splits: ['tetrahedra'] });
    const unbent = bentMesh(rest, (point) => point);
    const mesh = bentMesh(rest, bend);
    mesh.pointData.set('rest', unbent.points);
    mesh.pointData.set('f', pointsOf(unbent).map(field));
    const output = tessellate(mesh, { tolerance: 0.002, array: 'f', fieldTolerance: 0.03 });
    const { values } = output.pointData.get('rest');
    const worst = [0, 0];
    for (const ids of cellIds(output).map((cell) => output.cellPointIds(cell))) {
      for (const pair of ['01', '02', '03', '12', '13', '23']) {
        const [a, b] = [...pair].map((i) => [...values.subarray(3 * ids[i], 3 * ids[i] + 3)]);
        const middle = a.map((x, k) => (x + b[k]) / 2);
        const sag = bend(middle).map((x, k) => x - (bend(a)[k] + bend(b)[k]) / 2);
        worst[0] = Math.max(worst[0], Math.hypot(...sag) / 0.002);
        worst[1] = Math.max(worst[1], Math.abs(field(middle) - (field(a) + field(b)) / 2) / 0.03);
      }
    }
    for (const share of worst) expect(Math.abs(share - 0.65)).toBeLessThanOrEqual(0.3501);
    const mixed = bentMesh(rest, bend, (cell) => cell % 3 > 0);
    expect(eulerNumber(surface(tessellate(mixed, { tolerance: 0.004 })))).toBe(2);
  });

  it('refines a thin bent cell until none of its pieces is folded, whatever the tolerance', () => {
    const corners = [
      [-1, 0, 0],
      [1, 0, 0.02],
      [0, -0.5, -0.02],
      [0, 1, 0.02],
    ];
    const flat = meshOf(corners, [[CellType.Tetra, [0, 1, 2, 3]]]);
    const ids = volume(flat) > 0 ? [0, 1, 2, 3] : [1, 0, 2, 3];
    // A shear along z keeps every volume, but turns the tetrahedron of the corners inside out.
    const mesh = bentMesh(meshOf(corners, [[CellType.Tetra, ids]]), ([x, y, z]) => [
      x,
      y,
      z - 0.05 * x * x,
    ]);
    expect(volume(meshOf(pointsOf(mesh), [[CellType.Tetra, ids]]))).toBeLessThan(0);
    const output = tessellate(mesh, { tolerance: 10 });
    expect(leastVolume(output)).toBeGreaterThan(0);
    // The skin encloses what the pieces fill only if none was merely turned over.
    expect(openEdges(surface(output))).toEqual([]);
  });

  it.each(CURVED_SAMPLES)('fills a $label, and evaluates its arrays', (sample) => {
    const field = ([x, y, z]) => 1 + x - 2 * y + 3 * z;
    const isLinear = sample.points.length === 2 ** sample.dimension || sample.points.length < 5;
    const bend = ([x, y, z]) => [x + (isLinear ? 0 : 0.1 * y * (1 - y)), y, z];
    const mesh = curvedMesh(sample, [bend], { field });
    const output = tessellate(mesh, { tolerance: 0.004 });
    const size = [length, area, volume][sample.dimension - 1](output);
    expect(Math.abs(size / sample.size - 1)).toBeLessThan(0.03);
    const { values } = output.pointData.get('field');
    const errors = pointsOf(output).map((point, id) => Math.abs(values[id] - field(point)));
    expect(Math.max(...errors)).toBeLessThan(1e-10);
  });

  it('finds what midpoints hide: an S-shaped edge, and a bubble within straight edges', () => {
    const wave = [0, 1, 1 / 3, 2 / 3].map((x) => [x, x * (x - 0.5) * (x - 1), 0]);
    const line = tessellate(meshOf(wave, [[CellType.CubicLine, [0, 1, 2, 3]]]));
    expect(line.bounds[3]).toBeCloseTo(Math.sqrt(3) / 36, 2.5);
    const sample = CURVED_SAMPLES.find(({ type }) => type === CellType.BiquadraticTriangle);
    const bubble = curvedMesh(sample, [([r, s]) => [r, s, 27 * r * s * (1 - r - s)]]);
    expect(tessellate(bubble).bounds[5]).toBeCloseTo(1, 2);
  });

  it('halves as often as the tolerances ask and maxLevel allows', () => {
    const mesh = withField(parabola(), 'f', ([x]) => [0, 16 * x * x]);
    const count = (options) => tessellate(mesh, options).cellCount;
    expect(count({ tolerance: 1 / 64 })).toBe(4);
    expect(count({ tolerance: 1 / 65 })).toBe(8);
    expect(count({ tolerance: 1e-9, maxLevel: 0 })).toBe(1);
    expect(count({ tolerance: 1e-9, maxLevel: 9 })).toBe(512);
    expect(count({ tolerance: 1, array: 'f', fieldTolerance: 1 / 64 })).toBe(16);
    expect(count({ tolerance: 1, array: 'f' })).toBe(8);
  });

  it('carries arrays of every type, and says where each cell came from', () => {
    const mesh = parabola();
    mesh.pointData.set('byte', Uint8Array.of(0, 255, 255));
    mesh.pointData.set('id', BigInt64Array.of(2n ** 60n, 2n ** 60n + 4n, 2n ** 60n + 2n));
    mesh.pointData.set('text', ['left', 'right', 'middle']);
    mesh.cellData.set('material', Int16Array.of(7));
    const output = tessellate(mesh, { tolerance: 1 / 64 });
    const at = (name, x) =>
      output.pointData.get(name).values[pointsOf(output).findIndex((p) => p[0] === x)];
    expect([at('byte', 0.25), at('byte', 0.75)]).toEqual([159, 255]);
    expect(at('id', 0.75)).toBe(2n ** 60n + 3n);
    expect([at('text', 0.25), at('text', 0.75)]).toEqual(['left', 'right']);
    expect(output.cellData.get('material').values).toEqual(Int16Array.of(7, 7, 7, 7));
    expect([...output.sourceCellIds, ...output.wholeCellIds]).toEqual(Array(8).fill(0));
    expect(() => tessellate(mesh, { array: 'text' })).toThrow(/holds text/);
    expect(() => tessellate(mesh, { maxLevel: 10 })).toThrow(/from 0 to 9/);
  });

  it('turns an inside-out cell right, and skips a blanked one', () => {
    const mirrored = bentMesh(mixedMesh(2, { n: 1 }), ([x, y, z]) => [-x - 0.1 * y * y, y, z]);
    expect(leastVolume(tessellate(mirrored))).toBeGreaterThan(0);
    const blanked = parabola();
    blanked.cellData.set('vtkGhostType', Uint8Array.of(32));
    expect(tessellate(blanked).cellCount).toBe(0);
  });

  it('fills a hollow polyhedron beside a curved cell, and leaves linear datasets alone', () => {
    const { points, faces } = prismOver(U_OUTLINE);
    const curve = [0, 1, 2].map((i) => points.length + i);
    const mesh = meshOf(
      [...points, ...pointsOf(parabola())],
      [
        [CellType.Polyhedron, faces],
        [CellType.QuadraticEdge, curve],
      ],
    );
    expect(volume(tessellate(mesh))).toBeCloseTo(volume(mesh), 12);
    expect(tessellate(new ImageGrid({ dimensions: [3, 3, 3] })).kind).toBe('image');
  });

  it('gives the same bytes whatever the order of the shards', () => {
    const backwards = {
      ...inlineExecutor,
      threads: 4,
      run(kernel, args, count, size = 16_384) {
        for (let shard = shardCount(count, size); shard--; )
          runShard(kernel, args, count, size, shard);
      },
    };
    const [a, b] = [inlineExecutor, backwards].map((executor) =>
      tessellateFilter.run(sphere, { tolerance: 0.002 }, executor),
    );
    expect(a.cellCount).toBeGreaterThan(1.2 * 16_384);
    for (const pick of [(mesh) => mesh.points, (mesh) => mesh.cells.connectivity]) {
      expect(Buffer.from(pick(a).buffer).equals(Buffer.from(pick(b).buffer))).toBe(true);
    }
  });
});

describe('tessellateSource', () => {
  it('follows a basis that Cellwright does not know, across cells with scattered ids', () => {
    const ids = [0, 1, 2, 3].map((i) => [i, (i + 1) % 4, 50 + ((i + 1) % 4), 50 + i]);
    const { points, fields, cells, sourceCellIds } = tessellateSource(
      {
        corners: meshOf(
          Array(54).fill([0, 0, 0]),
          ids.map((quad) => [CellType.Quad, quad]),
        ).cells,
        fieldCount: 1,
        evaluate(cell, [r, s], out) {
          const angle = ((cell + r) * Math.PI) / 2;
          out.set([Math.cos(angle), Math.sin(angle), s, Math.exp(3 * s)]);
        },
      },
      { tolerance: 1e-3, maxLevel: 8, field: { offset: 0, components: 1, tolerance: 0.05 } },
    );
    const tube = meshOf([[...points]], [], { cells });
    expect(area(tube) / (2 * Math.PI)).toBeCloseTo(1, 2);
    for (const [a, b] of openEdges(tube))
      expect([0, 2]).toContain(tube.point(a)[2] + tube.point(b)[2]);
    expect([...fields]).toEqual(pointsOf(tube).map(([, , z]) => Math.exp(3 * z)));
    expect([...new Set(sourceCellIds)]).toEqual([0, 1, 2, 3]);
  });
});
