import { describe, expect, it } from 'vitest';
import {
  CellType,
  DataArray,
  deepCopy,
  FieldObject,
  ImageGrid,
  MultiBlock,
  memorySize,
  PolyData,
  RectilinearGrid,
  StructuredGrid,
  shallowCopy,
  UnstructuredGrid,
} from '../../../app/api/data.ts';
import { STORAGE } from '../../../src/data/array-types.ts';
import { pack } from '../../../src/data/pack.ts';
import { cellIds } from '../../geometry/measure.ts';
import { mixedMesh } from '../../geometry/mixed-mesh.ts';
import { expectAllClose } from '../../support/close-to.ts';
import grids from './grids-reference.json';

const points = Float32Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0);

describe('arrays', () => {
  it.each(Object.keys(STORAGE))('store a list as %s', (type) => {
    const array = new DataArray({ name: 'a', values: [0, 1, 1], type });
    expect([array.type, array.values.constructor, array.range()]).toEqual([
      type,
      STORAGE[type],
      [0, 1],
    ]);
  });

  it.each([
    ['uint8', 256],
    ['int8', -129],
    ['int32', 0.5],
    ['bit', 2],
    ['int64', 2 ** 63],
    ['uint64', NaN],
  ])('refuse to store as %s the value %d', (type, value) => {
    expect(() => new DataArray({ name: 'a', values: [value], type })).toThrow(
      `cannot hold ${value}`,
    );
  });

  it('find the range of a component or the magnitude, without NaN and infinities', () => {
    const array = new DataArray({
      name: 'v',
      components: 2,
      values: [3, -4, NaN, 9, 0, 1, Infinity, 0],
    });
    expect([array.range(0), array.range(1), array.range()]).toEqual([
      [0, 3],
      [-4, 9],
      [1, 5],
    ]);
    expect(new DataArray({ name: 'a', values: [NaN] }).range()).toEqual([NaN, NaN]);
    expect(new DataArray({ name: 'a', values: [-3, 2] }).range('magnitude')).toEqual([2, 3]);
    expect(() => array.range(2)).toThrow('no component 2');
  });

  it('keep a role while their shape stays', () => {
    const { pointData } = new PolyData({
      points,
      pointData: { U: points, label: ['a', 'b', 'c'] },
    });
    expect([pointData.get('U').components, pointData.get('label').type]).toEqual([3, 'string']);
    pointData.setRole('vectors', 'U');
    expect(pointData.set('U', points.slice())).toBe(pointData.getRole('vectors'));
    pointData.set('U', [1, 2, 3]);
    expect(pointData.getRole('vectors')).toBeUndefined();
    expect(() => pointData.setRole('vector', 'U')).toThrow('no role "vector"');
    expect(() => pointData.require('T')).toThrow('has "U", "label"');
  });
});

describe("a dataset from a user's arrays", () => {
  it('copies none of them', () => {
    const [connectivity, T] = [Uint32Array.of(0, 1, 2), new Float32Array(3)];
    const mesh = new PolyData({
      points,
      cells: { types: CellType.Triangle, connectivity },
      pointData: { T },
    });
    expect(mesh.points).toBe(points);
    expect(mesh.cells.connectivity.buffer).toBe(connectivity.buffer);
    expect(mesh.pointData.get('T').values).toBe(T);
  });

  it.each([
    [
      { cells: { types: 5, connectivity: [0, 1, 2, 0, 1, 3] } },
      'Cell 1 refers to point 3, but there are only 3',
    ],
    [{ cells: { types: 5, connectivity: [0, 1, -1] } }, 'Cell 0 refers to point -1'],
    [{ cells: { types: 5, connectivity: [0, 1, null] } }, 'connectivity[2] is null'],
    [{ cells: { types: 5, connectivity: [0, 1, 2, 0] } }, 'connectivity has 4 point ids'],
    [{ cells: { types: 7, connectivity: [0, 1, 2] } }, 'need offsets'],
    [
      { cells: { types: 7, offsets: [0, 3, 2], connectivity: [0, 1] } },
      'offsets falls from 3 to 2',
    ],
    [{ cells: { types: [99], offsets: [0, 1], connectivity: [0] } }, 'unknown type 99'],
    [{ cells: { types: 42, offsets: [0, 1], connectivity: [0] } }, 'polyhedron without faces'],
    [{ points: [0, 0] }, 'do not make x, y, z triples'],
    [{ points: [[0, 0, 0]] }, 'flat array'],
    [{ points: [0, 'one', 0] }, 'points[1] is "one"'],
    [{ pointData: { T: [1, 2] } }, '"T" has 2 tuples, but the dataset has 3 points'],
    [{ pointData: { T: new Array(3) } }, 'flat list'],
    [{ pointData: [{ values: [1, 2, 3] }] }, 'needs a name'],
  ])('refuses %j', (init, message) => {
    expect(() => new UnstructuredGrid({ points, ...init })).toThrow(message);
  });

  it.each(grids)(
    'has the cells and points of VTK in a $kind grid of $init.extent',
    ({ kind, init, ...vtk }) => {
      const grid =
        kind === 'image'
          ? new ImageGrid(init)
          : new StructuredGrid({ ...init, points: vtk.points });
      expect(
        cellIds(grid).map((cell) => [grid.cellType(cell), ...grid.cellPointIds(cell)]),
      ).toEqual(vtk.cells);
      expectAllClose(grid.bounds, vtk.bounds);
      expectAllClose(grid.points, vtk.points);
    },
  );
});

describe('trees and copies', () => {
  const createTree = () => {
    const mesh = mixedMesh(1);
    mesh.pointData.add(
      { name: 'T', values: new Uint8Array(mesh.pointCount), type: 'bit' },
      'scalars',
    );
    const grids = [
      new ImageGrid({ dimensions: [2, 1, 1], origin: [-5, 0, 0], cellData: { s: ['text'] } }),
      new RectilinearGrid({ x: [0, 9], y: [0], z: [0] }),
      new StructuredGrid({ dimensions: [3, 1, 1], points }),
    ];
    const table = new FieldObject({ name: 'table', fieldData: { residual: [1, 0.1] } });
    const blocks = [
      { name: 'mesh', data: mesh },
      { name: 'gap' },
      new MultiBlock({ blocks: grids }),
      table,
    ];
    return new MultiBlock({ blocks, fieldData: { time: [2] } });
  };

  it('answer for all their blocks', () => {
    const tree = createTree();
    expect([tree.datasets.length, tree.bounds]).toEqual([4, [-5, 9, 0, 3, 0, 3]]);
    expect([tree.block('gap'), tree.block('table').kind]).toEqual([undefined, 'field']);
    expect(() => tree.block('wall')).toThrow('it has "mesh", "gap", "2", "table"');
    expect(() => new MultiBlock({ blocks: [{ points }] })).toThrow('Block 0 must be a dataset');
  });

  it('share all memory when shallow, and none when deep', () => {
    const tree = createTree();
    const [shallow, deep] = [shallowCopy(tree), deepCopy(tree)];
    for (const copy of [shallow, deep]) expect(pack(copy)).toEqual(pack(tree));
    expect(memorySize(tree, shallow)).toBe(memorySize(tree));
    expect(memorySize(tree, deep)).toBe(2 * memorySize(tree));
    shallow.datasets[0].pointData.delete('T');
    expect(tree.datasets[0].pointData.has('T')).toBe(true);
  });

  it('count each buffer once, and the points of an image when they are listed', () => {
    expect(memorySize(new PolyData({ points, pointData: { x: points.subarray(0, 3) } }))).toBe(
      36 + 4,
    );
    const image = new ImageGrid({ dimensions: [2, 2, 2] });
    expect([memorySize(image), image.points.byteLength, memorySize(image)]).toEqual([0, 192, 192]);
  });
});

it('makes a tree from a bare list of blocks', () => {
  expect(new MultiBlock([new MultiBlock(), { name: 'gap' }]).blocks.length).toBe(2);
});
