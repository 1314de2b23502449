import { expect, test } from 'vitest';
import * as cellwright from '../../app/index.ts';
import { bytesOf } from '../../src/data/array-types.ts';
import { SHARD_SIZE } from '../../src/parallel/executor.ts';
import { openScene } from '../support/scenes.ts';

const FUNCTIONS = { ...cellwright };
const GRID = { expression: 'sin(3 * x) * cos(2 * y) + z', dimensions: 35 };
const STEPS = [
  ['calculator', { expression: 'scalars * coords', name: 'u' }],
  ['calculator', { expression: ({ value, x }) => value('u', 1) - x }],
  ['warpByVector', { factor: 0.1 }],
  ['clip', { normal: 'z', origin: [0, 0, -0.8] }],
  ['transform', { scale: [-1, 2, 1], rotate: [0, 30, 0] }],
  ['elevation', {}],
  ['pointDataToCellData', {}],
  ['cellDataToPointData', {}],
] as const;

const bytesIn = ({ points, pointData }) =>
  Buffer.concat([points, ...Array.from(pointData, ({ values }) => values)].map(bytesOf));

test('workers give the bytes of the plain functions', { timeout: 60_000 }, async () => {
  const expected = STEPS.reduce(
    (input, [name, options]) => FUNCTIONS[name](input, options),
    cellwright.sampleFunction(GRID),
  );
  expect(expected.cellCount).toBeGreaterThan(2 * SHARD_SIZE);
  const { scene } = openScene({ workers: 2 });
  const node = STEPS.reduce(
    (input, [name, options]) => input[name](options),
    scene.sampleFunction(GRID),
  );
  expect(bytesIn(await node.update()).equals(bytesIn(expected))).toBe(true);
});
