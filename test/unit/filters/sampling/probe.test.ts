import { expect, test } from 'vitest';
import { probe, resample, sampleLine } from '../../../../app/api/locators.ts';
import {
  extractCells,
  FieldObject,
  ImageGrid,
  MultiBlock,
  PolyData,
  sphere,
  surface,
} from '../../../../app/index.ts';
import { locate } from '../../../../src/locators/reuse.ts';
import { inlineExecutor } from '../../../../src/parallel/executor.ts';
import { mixedMesh, seededRandom, withField } from '../../../geometry/mixed-mesh.ts';
import { MESHES, pointsAround } from '../../locators/meshes.ts';

const linear = ([x, y, z]) => 2 * x - 3 * y + z + 1;
const valuesOf = (dataset, name) => [...dataset.pointData.get(name).values];
const at = (...points) => ({ points: new PolyData({ points: points.flat() }) });

test.each(['mixed', 'far', 'graded', 'image', 'pixels', 'rectilinear', 'curvilinear'])(
  'a linear field is sampled exactly on the %s mesh',
  (name) => {
    const mesh = withField(MESHES[name](1), 'f', linear);
    const points = Array.from({ length: 200 }, pointsAround(mesh, seededRandom(2)));
    const sampled = probe(mesh, { ...at(...points), tolerance: 0 });
    const mask = valuesOf(sampled, 'vtkValidPointMask');
    expect(mask.filter(Boolean).length).toBeGreaterThan(80);
    for (const [id, value] of valuesOf(sampled, 'f').entries()) {
      expect(value).toBeCloseTo(mask[id] ? linear(points[id]) : 0, 6);
    }
  },
);

test('every type of array is carried, and is empty outside', () => {
  const big = 2n ** 60n;
  const bar = new ImageGrid({
    dimensions: [3, 1, 1],
    pointData: {
      single: Float32Array.of(0, 1, 2, 3, Infinity, 5),
      small: Uint8Array.of(0, 10, 255),
      wide: BigInt64Array.of(big, big + 4n, big),
      label: ['a', 'b', 'c'],
    },
    cellData: { part: Int16Array.of(7, 8), kind: ['x', 'y'], small: [1, 1] },
    fieldData: { time: [3] },
  });
  bar.pointData.setRole('scalars', 'small');
  const sampled = probe(bar, at([0.75, 0, 0], [1, 0, 0], [5, 0, 0]));
  expect(
    Object.fromEntries([...sampled.pointData].map(({ name, values }) => [name, values])),
  ).toEqual({
    single: Float32Array.of(1.5, 2.5, 2, 3, 0, 0),
    small: Uint8Array.of(8, 10, 0),
    wide: BigInt64Array.of(big + 3n, big + 4n, 0n),
    label: ['b', 'b', ''],
    part: Int16Array.of(7, 7, 0),
    kind: ['x', 'x', ''],
    vtkValidPointMask: Uint8Array.of(1, 1, 0),
  });
  expect(sampled.pointData.getRole('scalars').name).toBe('small');
  expect(sampled.fieldData.names).toEqual(['time']);
});

test('the points keep their cells and arrays, and are not changed', () => {
  const points = sphere({ center: [1, 1, 1] });
  const before = points.pointData.names;
  const sampled = probe(withField(mixedMesh(1), 'f', linear), { points });
  expect(sampled.cells).toEqual(points.cells);
  expect(sampled.pointData.names).toEqual([...before, 'f', 'vtkValidPointMask']);
  expect(points.pointData.names).toEqual(before);
});

test('a tolerance takes the nearest value, and does not extrapolate', () => {
  const mesh = withField(mixedMesh(1), 'f', linear);
  const outside = at([3.05, 1.2, 1.3]);
  expect(valuesOf(probe(mesh, outside), 'vtkValidPointMask')).toEqual([0]);
  const [value] = valuesOf(probe(mesh, { ...outside, tolerance: 0.1 }), 'f');
  expect(value).toBeCloseTo(linear([3, 1.2, 1.3]), 9);
});

test('trees serve as the input and as the points', () => {
  const part = (x) =>
    withField(new ImageGrid({ dimensions: [2, 2, 2], origin: [x, 0, 0] }), 'f', linear);
  const tree = new MultiBlock({ blocks: [part(0), part(1)] });
  expect(valuesOf(probe(tree, at([0.5, 0, 0], [1.5, 0, 0])), 'f')).toEqual([2, 4]);
  expect(valuesOf(probe(tree, { points: tree }).block(1), 'f')).toEqual(valuesOf(part(1), 'f'));
  expect(() => probe(new FieldObject())).toThrow('only field data');
});

test('an input without cells gives every array, and no valid point', () => {
  const mesh = withField(mixedMesh(1), 'f', linear);
  mesh.cellData.set('id', new Int32Array(mesh.cellCount));
  const none = extractCells(mesh, { ids: [] });
  for (const filter of [probe, sampleLine, resample]) {
    const output = filter(none);
    expect(output.pointData.names.slice(0, 2)).toEqual(['f', 'id']);
    expect(valuesOf(output, 'vtkValidPointMask')).not.toContain(1);
  }
});

test('a structure is used again, but never after points or cells change in place', () => {
  const mesh = withField(mixedMesh(1), 'f', linear);
  const structure = () => locate(inlineExecutor, mesh).structure;
  const first = structure();
  mesh.pointData.set('g', mesh.pointData.get('f').values);
  expect(structure()).toBe(first);
  for (let i = 0; i < mesh.points.length; i += 3) mesh.points[i] += 10;
  expect(valuesOf(probe(mesh, at([11, 1, 1])), 'f')[0]).toBeCloseTo(linear([1, 1, 1]), 9);
  for (const column of [mesh.cells.connectivity, mesh.cells.types]) {
    const before = structure();
    column[column.length - 1] = 0;
    expect(structure()).not.toBe(before);
  }
});

test('a line is sampled from corner to corner, with its distances', () => {
  const line = sampleLine(
    withField(mixedMesh(2), 'f', ([x]) => x),
    { resolution: 6 },
  );
  expect(line.pointData.names).toEqual(['f', 'vtkValidPointMask', 'Distance']);
  for (const [i, value] of valuesOf(line, 'f').entries()) {
    expect(value).toBeCloseTo(i / 2, 9);
    expect(valuesOf(line, 'Distance')[i]).toBeCloseTo((Math.sqrt(3) * i) / 2, 9);
  }
});

test('an image spans the input, and is blank outside it', () => {
  const mesh = withField(mixedMesh(3), 'f', linear);
  const image = resample(mesh, { dimensions: [7, 4, 4], bounds: [0, 6, 0, 3, 0, 3] });
  expect(image.spacing).toEqual([1, 1, 1]);
  expect(valuesOf(image, 'f')[2]).toBeCloseTo(linear([2, 0, 0]), 9);
  expect(surface(image).bounds).toEqual(mesh.bounds);
  expect(resample(mesh, { dimensions: 3 }).pointData.names).toEqual(['f', 'vtkValidPointMask']);
  expect(resample(MESHES.pixels()).dimensions).toEqual([100, 1, 75]);
  expect(() => resample(mesh, { dimensions: [1, 2] })).toThrow('dimensions');
  expect(() => resample(mesh, { dimensions: 5000 })).toThrow('at most');
});
