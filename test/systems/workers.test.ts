import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { clip, contour, type Dataset, ImageGrid, slice, surface } from '../../app/index.ts';
import { bytesOf } from '../../src/data/array-types.ts';
import { pack } from '../../src/data/pack.ts';
import { SHARD_SIZE } from '../../src/parallel/executor.ts';
import { isShared, mapTypedArrays } from '../../src/parallel/shared-memory.ts';
import { BRACKET, cube, openScene } from '../support/scenes.ts';

const PLANE = { origin: [0.5, 0.45, 0.4], normal: [1, 2, 0.5] };
const FILTERS = { surface, slice, contour, clip };
const STEPS = [
  ['surface', {}],
  ['slice', PLANE],
  ['contour', { array: 'wave', values: [-0.3, 0.4] }],
  ['clip', PLANE],
  ['clip', { array: 'wave', value: 0.1, invert: true }],
];

/** A dataset with a hash in place of each typed array, without what it has only cached. */
function fingerprint(dataset) {
  const { bounds, attributes, ...rest } = pack(dataset);
  const arrays = attributes.flat().map(({ ranges, ...array }) => array);
  const hash = (values) => createHash('sha1').update(bytesOf(values)).digest('hex');
  return mapTypedArrays(
    { ...rest, arrays },
    (values) => `${values.constructor.name} ${hash(values)}`,
  );
}

let inputs: Dataset[];
let expected: object[];

beforeAll(() => {
  const mixed = cube({ n: 33, splits: ['hexahedra', 'wedges', 'tetrahedra'] });
  const { pointData } = mixed;
  const image = new ImageGrid({ dimensions: [34, 34, 34], spacing: [0.03, 0.03, 0.03], pointData });
  inputs = [mixed, cube({ n: 22, splits: ['tetrahedra'] }), image];
  for (const { cellCount } of inputs) expect(cellCount).toBeGreaterThan(2 * SHARD_SIZE);
  const outputs = inputs.flatMap((input) =>
    STEPS.map(([name, options]) => FILTERS[name](input, options)),
  );
  for (const { cellCount } of outputs) expect(cellCount).toBeGreaterThan(1000);
  expected = outputs.map(fingerprint);
});

afterEach(() => void vi.unstubAllGlobals());

test.each([
  [0, true],
  [1, true],
  [2, true],
  [5, true],
  [1, false],
  [2, false],
  [5, false],
])(
  '%i workers, with shared memory %s, give the plain functions’ bytes',
  async (workers, shared) => {
    vi.stubGlobal('crossOriginIsolated', shared);
    const { scene } = openScene({ workers });
    const nodes = inputs
      .map((input) => scene.source(input))
      .flatMap((source) => STEPS.map(([name, options]) => source[name](options)));
    // One at a time, so that the other workers are free to take shards.
    for (const [i, node] of nodes.entries()) {
      const output = await node.update();
      expect(fingerprint(output), `${node.kind} ${i}`).toEqual(expected[i]);
      expect(isShared(output.points)).toBe(shared && workers > 0);
    }
  },
);

test('Node waits for a job, and exits when the pool is idle', () => {
  const script = `
    import { createScene } from 'cellwright';
    const part = createScene({ workers: 2 }).load(process.argv[1]);
    part.surface().update().then(() => console.log(part.output.cellCount));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script, BRACKET], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect(printed).toBe('26513\n');
});
