/** WebAssembly kernels against their references in TypeScript. Those of the cuts have their own file. */
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { UnstructuredGrid } from '../../../src/data/meshes.ts';
import { findBoundaryPoints } from '../../../src/filters/skin/boundary-points.ts';
import { buildStructure } from '../../../src/locators/structure.ts';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { defineWasm } from '../../../src/parallel/wasm.ts';
import { mixedMesh, seededRandom } from '../../geometry/mixed-mesh.ts';
import { withoutWasm } from '../../support/without-wasm.ts';

test('every module loads, unless WebAssembly is missing', () => {
  const binaries = import.meta.glob('../../../src/**/*-wasm.ts', { eager: true, import: 'BINARY' });
  const openers = Object.values(binaries).map(defineWasm);
  expect(openers.length).toBeGreaterThanOrEqual(8);
  for (const open of openers) {
    expect(open({ window: 1 }).bytes.length).toBeGreaterThan(0);
    expect(withoutWasm(() => open({ window: 1 }))).toBeUndefined();
  }
});

test('a module that is refused, or that would need too much memory, gives way to TypeScript', () => {
  expect(defineWasm(btoa('not a module'))({ window: 1 })).toBeUndefined();
  const empty = defineWasm(btoa('\0asm\x01\0\0\0'));
  expect(empty({ first: 1, second: 1 }).at.first).toBe(0);
  expect(empty({ window: 2 ** 31 })).toBeUndefined();
});

test('a memory that was refused is not asked for again until later, and the smaller one stays', () => {
  vi.useFakeTimers();
  const open = defineWasm(btoa('\0asm\x01\0\0\0'));
  const { bytes } = open({ window: 1 });
  const memory = vi.spyOn(WebAssembly, 'Memory').mockImplementation(function refuse() {
    throw new RangeError('could not allocate memory');
  });
  onTestFinished(() => {
    memory.mockRestore();
    vi.useRealTimers();
  });
  for (const window of [200_000, 190_000, 900_000]) expect(open({ window })).toBeUndefined();
  expect(open({ window: 1 }).bytes).toBe(bytes);
  expect(memory).toHaveBeenCalledTimes(1);
  memory.mockRestore();
  vi.runAllTimers();
  expect(open({ window: 200_000 }).bytes.length).toBeGreaterThan(200_000);
});

test('the same points are found on the boundary of mixed cells', () => {
  for (const seed of [1, 2]) {
    const { cells, pointCount } = mixedMesh(seed, { n: 12 });
    const run = () =>
      withScratch(inlineExecutor, (room) => [...findBoundaryPoints(room, cells, pointCount)]);
    const flags = run();
    expect(flags.filter(Boolean).length).toBe(13 ** 3 - 11 ** 3);
    expect(flags).toEqual(withoutWasm(run));
  }
});

test.each(['bins', 'bvh'])('a locator has the same %s', (structure) => {
  const floats = fc.constantFrom(Float32Array, Float64Array);
  fc.assert(
    fc.property(fc.integer(), floats, fc.constantFrom(0, 1e6), (seed, type, shift) => {
      const random = seededRandom(seed);
      const { points, cells } = mixedMesh(seed, { n: 5, jitter: 0.3 });
      // Graded, so that cells fall in several tiers, and here and there not finite.
      const moved = type.from(points, (x) => (random() < 0.002 ? NaN : shift + x ** 3));
      const mesh = new UnstructuredGrid({ points: moved, cells });
      const run = () => buildStructure(inlineExecutor, mesh, { structure }).layout;
      const layout = run();
      expect(layout.kind).toBe(structure);
      expect(layout).toEqual(withoutWasm(run));
    }),
    { seed: 4, numRuns: 12 },
  );
});
