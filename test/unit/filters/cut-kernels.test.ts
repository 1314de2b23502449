/** The WebAssembly kernels of the cuts against their references in TypeScript, byte for byte. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf } from '../../../src/data/array-types.ts';
import { CellType } from '../../../src/data/cell-type.ts';
import { GHOST_ARRAY, HIDDEN_CELL } from '../../../src/data/ghosts.ts';
import { ImageGrid } from '../../../src/data/grids.ts';
import { UnstructuredGrid } from '../../../src/data/meshes.ts';
import { clipFilter } from '../../../src/filters/clip.ts';
import { contourFilter } from '../../../src/filters/contour.ts';
import { classifyRows } from '../../../src/filters/cut/classify-rows.ts';
import { findSides } from '../../../src/filters/cut/find-sides.ts';
import { findStretches } from '../../../src/filters/cut/find-stretches.ts';
import { EDGES, TALLY_WIDTH } from '../../../src/filters/cut/sort-cells.ts';
import { sliceFilter } from '../../../src/filters/slice.ts';
import { toUnitVector } from '../../../src/options.ts';
import { inlineExecutor, SHARD_SIZE } from '../../../src/parallel/executor.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { meshOf, mixedMesh, seededRandom, withField } from '../../geometry/mixed-mesh.ts';
import { withoutWasm } from '../../support/without-wasm.ts';

function arraysOf({ points, cells, pointData, sourceCellIds }) {
  const { faces = {}, ...columns } = cells;
  const arrays = { points, sourceCellIds, f: pointData.get('f').values, ...columns };
  return [...Object.entries(arrays), ...Object.entries(faces)];
}

function expectSameBytes(actual, expected) {
  const wanted = arraysOf(expected);
  const differing = arraysOf(actual).filter(
    ([, values], i) => !Buffer.from(bytesOf(values)).equals(bytesOf(wanted[i][1])),
  );
  expect(differing.map(([name]) => name)).toEqual([]);
}

const SIX_TETRAHEDRA = [0, 1, 3, 7, 0, 3, 2, 7, 0, 2, 6, 7, 0, 6, 4, 7, 0, 4, 5, 7, 0, 5, 1, 7];

/** Several shards of one type, in order or shuffled. A few cells repeat a point. */
function solids(random, type, floats, isShuffled) {
  const [side, pattern] =
    type === CellType.Tetra ? [21, SIX_TETRAHEDRA] : [35, [0, 1, 3, 2, 4, 5, 7, 6]];
  const image = new ImageGrid({
    dimensions: [side, side, side],
    spacing: [3, 3, 3].map((x) => x / side),
  });
  const voxels = Array.from({ length: image.cellCount }, (_, id) => [
    isShuffled ? random() : id,
    id,
  ]);
  const ids = voxels
    .sort(([a], [b]) => a - b)
    .flatMap(([, voxel]) => {
      const corners = [...image.cellPointIds(voxel)];
      if (random() < 0.01) corners[1] = corners[0];
      return pattern.map((corner) => corners[corner]);
    });
  const cells = { types: type, connectivity: Int32Array.from(ids) };
  return new UnstructuredGrid({ points: floats.from(image.points), cells });
}

function withBlanks(mesh, random) {
  const values = Uint8Array.from(mesh.cells.types, () => (random() < 0.1 ? HIDDEN_CELL : 0));
  mesh.cellData.add({ name: GHOST_ARRAY, values });
  return mesh;
}

/** Hexahedra, and in the last shard some of them as polyhedra. */
function withPolyhedra(mesh) {
  const faces = ['0321', '4567', '0154', '1265', '2376', '3047'];
  const cells = Array.from({ length: mesh.cellCount }, (_, cell) => {
    const ids = [...mesh.cellPointIds(cell)];
    if (cell < 2 * SHARD_SIZE || cell % 9 > 0 || new Set(ids).size < 8)
      return [CellType.Hexahedron, ids];
    return [CellType.Polyhedron, faces.map((face) => [...face].map((corner) => ids[corner]))];
  });
  return meshOf(
    Array.from({ length: mesh.pointCount }, (_, id) => mesh.point(id)),
    cells,
  );
}

/** Smooth, but now and then exactly on the level or undefined. */
function withWaves(mesh, random, floats) {
  const values = floats.from({ length: mesh.pointCount }, (_, id) => {
    const [x, y, z] = mesh.point(id);
    const chance = random();
    return chance < 0.002 ? NaN : chance < 0.02 ? 0.25 : Math.sin(3 * x) + Math.sin(2 * y + z);
  });
  mesh.pointData.add({ name: 'f', values }, 'scalars');
  return mesh;
}

const PLANE = { origin: [1, 1.5, 2], normal: [3, 2, -1] };
const CUTS = [
  [contourFilter, { values: 0.25 }],
  [sliceFilter, PLANE],
  // Through most cells of a shard, whose ids then find no room.
  [sliceFilter, { function: 'sin(25 * z)' }],
  [sliceFilter, { origin: [0, 0, 0], normal: [1, -1, 0], triangles: true }],
  [clipFilter, { value: 0.25, array: 'f' }],
  [clipFilter, { ...PLANE, invert: true }],
];

const MESHES = {
  'tetrahedra in order': (random) => solids(random, CellType.Tetra, Float32Array, false),
  'shuffled tetrahedra': (random) => solids(random, CellType.Tetra, Float64Array, true),
  'hexahedra in order': (random) => solids(random, CellType.Hexahedron, Float64Array, false),
  'shuffled hexahedra': (random) => solids(random, CellType.Hexahedron, Float32Array, true),
  'hexahedra of which some are blanked': (random) =>
    withBlanks(solids(random, CellType.Hexahedron, Float32Array, false), random),
  'hexahedra and polyhedra': (random) =>
    withPolyhedra(solids(random, CellType.Hexahedron, Float64Array, false)),
  'mixed cells': () => mixedMesh(5, { n: 7, jitter: 0.2 }),
};

test.each(Object.keys(MESHES))('cuts of %s are the same on any number of threads', (name) => {
  const random = seededRandom(11);
  const mesh = withWaves(
    MESHES[name](random),
    random,
    name.length % 2 ? Float32Array : Float64Array,
  );
  for (const [filter, options] of CUTS) {
    const expected = withoutWasm(() => filter.run(mesh, options, inlineExecutor));
    expect(expected.cellCount).toBeGreaterThan(50);
    // The second run on one version of the input makes an index, and the third uses it again.
    for (const threads of [1, 2, 5]) {
      const executor = { ...inlineExecutor, threads, inputVersion: name };
      expectSameBytes(filter.run(mesh, options, executor), expected);
    }
  }
});

test('a mesh in order is split among threads more finely than one without', () => {
  const [shards, pointCount] = [12, 1000];
  const tally = new Int32Array(TALLY_WIDTH * (shards + 1));
  for (let shard = 0; shard <= shards; shard++) tally[TALLY_WIDTH * shard + EDGES] = 10_000 * shard;
  const offsets = Int32Array.from({ length: shards * SHARD_SIZE + 1 }, (_, cell) => cell);
  const stretchesOf = (idIn, threads) => {
    const connectivity = offsets.map((cell) => idIn(Math.floor(cell / SHARD_SIZE)));
    const cells = { explicit: { types: new Uint8Array(offsets.length), offsets, connectivity } };
    return findStretches({ cells, sides: new Uint8Array(pointCount), tally }, threads);
  };
  const [rising, leaping] = [(shard) => 80 * shard, (shard) => 999 * (shard % 2)];
  expect(stretchesOf(rising, 1)).toEqual([0, 12]);
  expect(stretchesOf(rising, 2)).toEqual([0, 2, 4, 6, 8, 10, 12]);
  expect(stretchesOf(leaping, 2)).toEqual([0, 12]);
  expect(stretchesOf(leaping, 4)).toEqual([0, 3, 6, 9, 12]);
});

test('edges that several threads meet are merged without WebAssembly too', () => {
  const random = seededRandom(3);
  const mesh = withWaves(solids(random, CellType.Tetra, Float32Array, true), random, Float32Array);
  const [alone, together] = [1, 3].map((threads) =>
    withoutWasm(() => contourFilter.run(mesh, { values: 0.25 }, { ...inlineExecutor, threads })),
  );
  expectSameBytes(together, alone);
});

test("a grid's contour has the triangles of the general algorithm", () => {
  const sizes = fc.oneof(fc.integer({ min: 2, max: 6 }), fc.constantFrom(56, 57, 58, 64, 65, 113));
  const cornersOf = (level) => Array.from(level.cells.connectivity, (id) => level.point(id)).flat();
  fc.assert(
    fc.property(fc.integer(), sizes, fc.integer({ min: 2, max: 5 }), (seed, nx, ny) => {
      const random = seededRandom(seed);
      const image = new ImageGrid({ dimensions: [nx, ny, 7 - ny] });
      withField(image, 'f', () => random() - 0.5);
      const run = () => contourFilter.run(image, { values: 0 }, inlineExecutor);
      const [fast, plain] = [run(), withoutWasm(run)];
      expect(fast.pointCount).toBe(plain.pointCount);
      expect([...fast.sourceCellIds]).toEqual([...plain.sourceCellIds]);
      expect([...fast.cells.offsets]).toEqual([...plain.cells.offsets]);
      const expected = cornersOf(plain);
      expect(cornersOf(fast).filter((x, i) => !(Math.abs(x - expected[i]) < 1e-12))).toEqual([]);
    }),
    { seed: 5, numRuns: 30 },
  );
});

test.each([Float32Array, Float64Array])(
  'points next to a plane fall on the same sides: %o',
  (floats) => {
    const scales = fc.constantFrom(1e-42, 1e-20, 1, 1e7, 1e38, 1e300);
    fc.assert(
      fc.property(fc.integer(), scales, fc.constantFrom(0, 1, 1e6), (seed, scale, shift) => {
        const random = seededRandom(seed);
        const normal = toUnitVector([1, random() - 0.5, seed % 3 ? random() : 0]);
        const origin = [0, 1, 2].map(() => scale * (shift + random()));
        const explicit = floats.from(
          Array.from({ length: 999 }, () => {
            const [y, z] = [scale * random(), scale * random()];
            const off = scale * (1 + shift) * (random() - 0.5) * 10 ** (-18 * random());
            return [off - (y * normal[1]) / normal[0] - (z * normal[2]) / normal[0], y, z].map(
              (x, k) => x + origin[k],
            );
          }).flat(),
        );
        const given = { level: { origin, normal }, points: { explicit }, slabs: undefined };
        const run = () =>
          withScratch(inlineExecutor, (room) => findSides(room, given, 999).join(''));
        expect(run()).toBe(withoutWasm(run));
      }),
      { seed: 9, numRuns: 100 },
    );
  },
);

test.each([Float32Array, Float64Array])('rows of any length get the same bits: %o', (floats) => {
  const sizes = fc.oneof(fc.integer({ min: 1, max: 100 }), fc.constantFrom(8192, 16_384, 16_385));
  fc.assert(
    fc.property(fc.integer(), sizes, fc.nat(1), (seed, nx, skip) => {
      const random = seededRandom(seed);
      const length = nx * Math.ceil((40_000 * random()) / nx);
      const scalars = floats.from({ length: length + skip }, () => random() - 0.5).subarray(skip);
      if (random() < 0.3) scalars[Math.floor(random() * length)] = random() < 0.5 ? NaN : 0.125;
      expect(bitsOf(scalars, 0.125, nx)).toBe(withoutWasm(() => bitsOf(scalars, 0.125, nx)));
    }),
    { seed: 3, numRuns: 30 },
  );
});

function bitsOf(scalars, value, nx) {
  const [wordsPerRow, count] = [2 * Math.ceil(nx / 64), scalars.length / nx];
  const above = new Int32Array(count * wordsPerRow).fill(-1);
  return classifyRows({ scalars, value, nx, wordsPerRow, above }, 0, count) && above.join();
}

test('singles next to a level that is no single fall on their true sides', () => {
  const hard = fc.constantFrom(0.1, -0.1, 0, -0, 1e-50, -1e-50, 1e39, -1e39, 2 ** 24 + 1);
  fc.assert(
    fc.property(fc.oneof(hard, fc.double({ noNaN: true, noDefaultInfinity: true })), (value) => {
      for (const step of [-1, 0, 1]) {
        const scalars = Float32Array.of(value, -value, Infinity, -Infinity);
        new Int32Array(scalars.buffer)[0] += step;
        const given = { level: { scalars, value }, points: {}, slabs: undefined };
        const run = () => [
          withScratch(inlineExecutor, (room) => findSides(room, given, 4).join()),
          ...Array.from(scalars, (scalar) => bitsOf(Float32Array.of(scalar), value, 1)),
        ];
        expect(run()).toEqual(withoutWasm(run));
      }
    }),
    { seed: 3, numRuns: 200 },
  );
});
