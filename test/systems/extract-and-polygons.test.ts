import { expect, test } from 'vitest';
import * as cw from '../../app/index.ts';
import { bytesOf } from '../../src/data/array-types.ts';
import { SHARD_SIZE } from '../../src/parallel/executor.ts';
import { torus } from '../geometry/torus.ts';
import { cube, openScene } from '../support/scenes.ts';

const FUNCTIONS = { ...cw };
const solid = cube({ n: 20, splits: ['hexahedra', 'wedges', 'tetrahedra'] });
const image = new cw.ImageGrid({ dimensions: [30, 30, 30] });
image.pointData.set('position', image.points);
const skin = torus(132);
const STEPS = [
  ['threshold', solid, { array: 'wave', range: [-1, 2] }],
  ['extractCells', solid, { types: 'Hexahedron', invert: true }],
  ['extractExtent', image, { extent: [1, 28, 0, 99, 1, 99] }],
  ['append', solid, { mergePoints: true }],
  ['mergePoints', solid, { tolerance: 0.051 }],
  ['connectivity', solid, {}],
  ['shrink', solid, {}],
  ['normals', skin, { featureAngle: 2 }],
  ['featureEdges', skin, { featureAngle: 2 }],
  ['allEdges', solid, {}],
  ['tubes', cw.allEdges(skin), { sides: 3 }],
  ['decimate', skin, { reduction: 0.2 }],
  ['glyphs', image, { maxCount: 600 }],
];

function bytesOfAll({ points, cells, pointData, cellData, sourceCellIds }) {
  const arrays = [...pointData, ...cellData].map(({ values }) => values);
  const columns = [points, cells?.types, cells?.offsets, cells?.connectivity, sourceCellIds];
  return Buffer.concat([...columns, ...arrays].filter(Boolean).map(bytesOf));
}

test('workers that share the shards give the bytes of the plain functions', async () => {
  const { scene } = openScene({ workers: 2 });
  for (const [name, input, options] of STEPS) {
    expect(input.cellCount).toBeGreaterThan(SHARD_SIZE);
    const output = await scene.source(input)[name](options).update();
    expect(output.cellCount, name).toBeGreaterThan(1000);
    expect(bytesOfAll(output).equals(bytesOfAll(FUNCTIONS[name](input, options))), name).toBe(true);
  }
}, 60_000);

test.each(STEPS)(
  '%s of nothing has the kind and the arrays of its real output',
  (name, input, options) => {
    const small = input.extent
      ? cw.extractExtent(input, { stride: 9 })
      : cw.extractCells(input, { ids: [0, 1, 2] });
    const nothing = input.extent
      ? cw.extractExtent(input, { extent: [-1, -1, 0, 0, 0, 0] })
      : cw.extractCells(input, { ids: [] });
    const [real, empty] = [small, nothing].map((data) => {
      const { kind, pointData, cellData } = FUNCTIONS[name](data, options);
      return [
        kind,
        [...pointData, ...cellData].map((array) => [array.name, array.type, array.components]),
      ];
    });
    expect(empty).toEqual(real);
  },
);

test('a second input reaches a worker, as a dataset or as a node', async () => {
  const { scene } = openScene({ workers: 1 });
  const [left, right] = [cube(), cube({ x: 1 })];
  const joined = scene.source(left).append({ inputs: [scene.source(right), left] });
  expect((await joined.update()).cellCount).toBe(3 * 8);
  const copies = joined.mergePoints().glyphs({ geometry: right });
  expect((await copies.update()).cellCount).toBe(5 * 9 * 24);
});
