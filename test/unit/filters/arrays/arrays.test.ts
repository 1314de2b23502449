import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  calculator,
  cellDataToPointData,
  elevation,
  pointDataToCellData,
  randomAttributes,
} from '../../../../app/api/array-filters.ts';
import { ImageGrid, MultiBlock, PolyData } from '../../../../app/api/data.ts';
import { line, plane } from '../../../../app/api/sources.ts';
import { STORAGE } from '../../../../src/data/array-types.ts';
import { ARRAY_FILTERS } from '../../../../src/filters/arrays/catalog.ts';
import { inlineExecutor, runShard } from '../../../../src/parallel/executor.ts';
import { cellIds } from '../../../geometry/measure.ts';
import { meshOf, mixedMesh } from '../../../geometry/mixed-mesh.ts';
import { expectAllClose } from '../../../support/close-to.ts';

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const rod = (init) => new ImageGrid({ dimensions: [3, 1, 1], ...init });

describe.each(Object.values(ARRAY_FILTERS))('$name', (filter) => {
  const filled = (dataset) =>
    randomAttributes(dataset, { attributes: 'all', association: 'all', seed: 9 });
  const run = (input, executor = inlineExecutor) =>
    filter.run(input, filter.name === 'transform' ? { scale: [-1, 2, 3] } : {}, executor);
  const arraysOf = ({ pointData, cellData, fieldData }) => [
    ...pointData,
    ...cellData,
    ...fieldData,
  ];

  it('tells its arrays from a dataset without points', () => {
    const shapes = (dataset) => arraysOf(dataset).map(({ name, components }) => [name, components]);
    const expected = shapes(run(filled(mixedMesh(1))));
    expect(shapes(run(filled(new PolyData({ points: [] }))))).toEqual(expected);
    expect(shapes(run(filled(new ImageGrid({ dimensions: [0, 0, 0] }))))).toEqual(expected);
  });

  it('gives the same bytes in any order of shards, and carries the name', () => {
    const backwards = {
      ...inlineExecutor,
      run(kernel, args, count) {
        for (let shard = Math.ceil(count / 7) - 1; shard >= 0; shard--)
          runShard(kernel, args, count, 7, shard);
      },
    };
    const input = filled(Object.assign(mixedMesh(2), { name: 'part' }));
    const [a, b] = [run(input), run(input, backwards)];
    expect([a.points, arraysOf(a), a.name]).toEqual([b.points, arraysOf(b), 'part']);
  });
});

describe('calculator', () => {
  const input = rod({
    pointData: {
      'T [K]': Int16Array.of(1, 2, 3),
      id: BigInt64Array.of(5n, 6n, 7n),
      U: [3, 4, 0, 0, 0, 2, 1, 0, 0],
    },
    cellData: [
      {
        name: 'S',
        components: 6,
        componentNames: ['S11'],
        values: [5, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 0],
      },
    ],
    fieldData: { time: [10] },
  });

  it.each([
    ['"T [K]" * time + id', 'point', [15, 26, 37]],
    ['mag(U) + x', 'point', [5, 3, 3]],
    ['cross(U, kHat) + coords', 'point', [4, -3, 0, 1, 0, 0, 2, -1, 0]],
    ['vonMises(S)', 'cell', [5, Math.sqrt(12)]],
    ['principal(S)', 'cell', [5, 0, 0, 2, 0, -2]],
    ['S.s11 + S.xy + x', 'cell', [5.5, 3.5]],
    ['7', 'point', [7, 7, 7]],
    [
      ({ value, tuple, x, id }) => [value('U', 1) + x, tuple('time')[0] + id],
      'point',
      [4, 10, 1, 11, 2, 12],
    ],
  ])('computes %s on each %s', (expression, place, expected) => {
    expectAllClose(
      calculator(input, { expression })[`${place}Data`].get('Result').values,
      expected,
    );
    expect(input[`${place}Data`].has('Result')).toBe(false);
  });

  it('replaces an array, and moves the role that no longer suits it', () => {
    const vectors = calculator(input, { expression: 'U', name: 'U' });
    expect(vectors.pointData.getRole('vectors').name).toBe('U');
    const { pointData } = calculator(vectors, { expression: 'U.x', name: 'U', type: 'float32' });
    expect([pointData.getRole('vectors'), pointData.getRole('scalars').type]).toEqual([
      undefined,
      'float32',
    ]);
  });

  it('says what is missing, and the way out', () => {
    expect(() => calculator(input, { expression: '1 + T' })).toThrow(/column 5.*"T \[K\]".*"S"/);
    expect(() => calculator(input, { expression: 'S.xx * id' })).toThrow('pointDataToCellData');
    expect(() => calculator(input, { expression: ({ value }) => value('V') })).toThrow(
      'No point array "V"',
    );
    expect(() => calculator(input, { expression: ({ value }) => value('U', 3) })).toThrow(
      'no component 3',
    );
    expect(() =>
      calculator(rod({ pointData: { s: ['a', 'b', 'c'] } }), { expression: 's' }),
    ).toThrow('holds text');
  });
});

describe('elevation', () => {
  const heights = (dataset) => dataset.pointData.getRole('scalars').values;

  it('is z by default, on a flat input and across blocks too', () => {
    expectAllClose(heights(elevation(plane({ center: [0, 0, 4], resolution: 1 }))), [4, 4, 4, 4]);
    const blocks = [
      line({ start: [0, 0, 0], end: [1, 0, 1] }),
      line({ start: [0, 0, 3], end: [0, 5, 4] }),
    ];
    const { datasets } = elevation(new MultiBlock({ blocks }), { range: [0, 1] });
    expectAllClose(
      datasets.flatMap((dataset) => [...heights(dataset)]),
      [0, 0.25, 0.75, 1],
    );
  });

  it('is level past the ends of its line', () => {
    const options = { lowPoint: [1.5, 0, 0], highPoint: [0.5, 0, 0], range: [10, 20] } as const;
    expectAllClose(heights(elevation(rod({}), options)), [20, 15, 10]);
  });
});

describe('converting between points and cells', () => {
  it('takes the means that brute force finds, on meshes and grids of any shape', () => {
    const side = fc.integer({ min: 1, max: 4 });
    const grids = fc.tuple(side, side, side).map((dimensions) => new ImageGrid({ dimensions }));
    const property = fc.property(
      fc.oneof(
        grids,
        fc.nat(99).map((seed) => mixedMesh(seed, { n: 2 })),
      ),
      (dataset) => {
        const input = randomAttributes(dataset, { association: 'all', type: 'float64' });
        const [onPoints, onCells] = [input.pointData, input.cellData].map(
          (data) => data.getRole('scalars').values,
        );
        const cells = cellIds(input).map((cell) => input.cellPointIds(cell));
        expectAllClose(
          pointDataToCellData(input).cellData.getRole('scalars').values,
          cells.map((ids) => mean(ids.map((id) => onPoints[id]))),
        );
        const round = (id) => onCells.filter((_, cell) => cells[cell].includes(id));
        expectAllClose(
          cellDataToPointData(input).pointData.getRole('scalars').values,
          onPoints.map((_, id) => (round(id).length ? mean(round(id)) : 0)),
        );
      },
    );
    fc.assert(property, { seed: 3, numRuns: 30 });
  });

  it('averages every component of a wide array, and gives an empty cell zeros', () => {
    const pointData = { wide: [1, 2, 3, 4, 3, 4, 5, 8] };
    const mesh = meshOf(
      [0, 0, 0, 1, 0, 0],
      [
        [3, [0, 1]],
        [0, [0]],
      ],
      { pointData },
    );
    expectAllClose(pointDataToCellData(mesh).cellData.get('wide').values, [2, 3, 4, 6, 0, 0, 0, 0]);
  });

  it('keeps each type, with all 64 bits', () => {
    const big = 2n ** 60n;
    const cellData = {
      i: Int8Array.of(-1, -2),
      big: BigInt64Array.of(big, big + 2n),
      s: ['b', 'a'],
    };
    const output = cellDataToPointData(rod({ cellData }));
    expect([...output.pointData].map(({ values }) => values)).toEqual([
      Int8Array.of(-1, -2, -2),
      BigInt64Array.of(big, big + 1n, big + 2n),
      ['b', 'a', 'a'],
    ]);
    expect(output.cellData.size).toBe(0);
  });

  it('takes the commonest label, of the arrays that are named', () => {
    const mesh = meshOf(
      new Array(15).fill(0),
      [
        [2, [0, 1, 2, 3, 4]],
        [2, [1, 2, 3, 4]],
      ],
      { pointData: { label: [1, 9, 4, 9, 2], other: [0, 0, 0, 0, 0] } },
    );
    const output = pointDataToCellData(mesh, { arrays: 'label', categorical: true, keep: true });
    expect([output.cellData.names, output.pointData.size]).toEqual([['label'], 2]);
    expectAllClose(output.cellData.get('label').values, [9, 9]);
  });

  it('reads duplicate cells but not hidden ones, and leaves the ghost array where it is', () => {
    const convert = (bits) =>
      cellDataToPointData(rod({ cellData: { v: [2, 4], vtkGhostType: Uint8Array.of(0, bits) } }));
    expectAllClose(convert(1).pointData.get('v').values, [2, 3, 4]);
    expectAllClose(convert(32).pointData.get('v').values, [2, 2, 0]);
    expect([convert(1).pointData.names, convert(1).cellData.names]).toEqual([
      ['v'],
      ['vtkGhostType'],
    ]);
  });
});

describe('randomAttributes', () => {
  const grid = new ImageGrid({ dimensions: [10, 10, 3] });

  it('makes every role, with unit normals and symmetric tensors', () => {
    const { pointData, cellData, fieldData } = randomAttributes(grid, {
      attributes: 'all',
      association: 'all',
      tupleCount: 4,
    });
    expect([...cellData].map(({ components }) => components)).toEqual([1, 3, 3, 9, 2, 1]);
    expect(fieldData.get('RandomFieldArray').tupleCount).toBe(4);
    expectAllClose(pointData.getRole('normals').range(), [1, 1], 1e-6);
    const tensors = pointData.getRole('tensors');
    expect([3, 6, 7].map((k) => tensors.toScalars(k))).toEqual(
      [1, 2, 5].map((k) => tensors.toScalars(k)),
    );
    const alone = (seed) =>
      randomAttributes(grid, { attributes: 'tensors', seed }).pointData.getRole('tensors').values;
    expect(alone(0)).toEqual(tensors.values);
    expect(alone(1)).not.toEqual(tensors.values);
  });

  it.each(Object.keys(STORAGE))('spans the part of its range that %s holds', (type) => {
    const array = randomAttributes(grid, { type, range: [-3, 5], components: 2 }).pointData.getRole(
      'scalars',
    );
    const expected = type === 'bit' ? [0, 1] : [type.startsWith('u') ? 0 : -3, 5];
    expect(array.type).toBe(type);
    expectAllClose(array.range(1), expected, 0.05);
  });

  it('refuses a range that its type misses', () => {
    expect(() => randomAttributes(grid, { type: 'uint8', range: [-5, -1] })).toThrow(
      'no value from -5',
    );
  });
});
