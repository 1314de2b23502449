import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CellArray,
  CellType,
  EdgeTable,
  ImageGrid,
  UnstructuredGrid,
} from '../../../app/api/data.ts';
import { commonType } from '../../../src/data/cell-source.ts';
import { cellIds, volume } from '../../geometry/measure.ts';
import { meshOf, mixedMesh } from '../../geometry/mixed-mesh.ts';

const lists = (cells) => Array.from(cells, (ids: Int32Array) => [...ids]);
const TETRA = [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1];

describe('CellArray', () => {
  it('holds what was appended, whole or point by point, through every layout', () => {
    const property = fc.property(fc.array(fc.array(fc.nat(99), { maxLength: 30 })), (expected) => {
      const cells = new CellArray();
      for (const [cell, ids] of expected.entries()) {
        expect(cells.append(CellType.PolyVertex, cell % 2 ? ids : undefined)).toBe(cell);
        if (cell % 2 === 0) for (const id of ids) cells.appendPoint(id);
      }
      const counted = expected.flatMap((ids) => [ids.length, ...ids]);
      expect([...cells.toCounted()]).toEqual(counted);
      for (const same of [
        cells,
        cells.copy(),
        new CellArray(cells),
        CellArray.fromCounted(2, counted),
      ]) {
        expect(lists(same)).toEqual(expected);
      }
      expect(cells.maxCellSize).toBe(Math.max(0, ...expected.map(({ length }) => length)));
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('lends its memory to a dataset, which later changes do not reach', () => {
    const cells = new CellArray({ types: CellType.Triangle, connectivity: [0, 1, 2, 1, 2, 3] });
    const changes = [
      [
        () => cells.reverse(0),
        [
          [2, 1, 0],
          [1, 2, 3],
        ],
      ],
      [
        () => cells.replace(1, [3, 0, 1], CellType.PolyLine),
        [
          [2, 1, 0],
          [3, 0, 1],
        ],
      ],
      [
        () => cells.appendPoint(2),
        [
          [2, 1, 0],
          [3, 0, 1, 2],
        ],
      ],
      [
        () => cells.delete(0),
        [
          [2, 1, 0],
          [3, 0, 1, 2],
        ],
      ],
      [() => [cells.reset(), cells.append(CellType.Vertex, [3])], [[3]]],
    ] as const;
    for (const [change, expected] of changes) {
      const mesh = new UnstructuredGrid({ points: TETRA, cells });
      expect(mesh.cells.connectivity.buffer).toBe(cells.connectivity.buffer);
      const before = structuredClone(mesh.cells);
      change();
      expect(mesh.cells).toEqual(before);
      expect(lists(cells)).toEqual(expected);
    }
  });

  it('keeps the faces of polyhedra among other cells', () => {
    const cells = new CellArray();
    cells.append(CellType.Tetra, [0, 1, 2, 3]);
    cells.appendPolyhedron([
      [0, 2, 1],
      [0, 1, 3],
      [1, 2, 3],
      [2, 0, 3],
    ]);
    cells.append(CellType.Vertex, [0]);
    cells.appendAll(cells, 4);
    const points = [...TETRA, ...TETRA.map((part) => 2 * part)];
    expect(volume(new UnstructuredGrid({ points, cells }))).toBeCloseTo(3, 12);
    cells.reverse(4);
    expect(volume(new UnstructuredGrid({ points, cells }))).toBeCloseTo(1 / 3, 12);
  });

  it('reserves room, and gives it up', () => {
    const cells = new CellArray();
    cells.reserve(100, 300);
    const reserved = cells.memorySize;
    for (let cell = 0; cell < 50; cell++) cells.append(CellType.Triangle, [0, 1, 2]);
    expect(cells.memorySize).toBe(reserved);
    cells.squeeze();
    expect(reserved - cells.memorySize).toBe(50 * (1 + 4 + 12));
  });

  it('refuses a bad cell, and stays as it was', () => {
    const cells = new CellArray({ types: CellType.Line, connectivity: [0, 1] });
    expect(() => cells.append(CellType.Quad, [0, 1, 2])).toThrow('Cell 1 is a Quad with 3 points');
    expect(() => cells.append(CellType.Line, [0, -1])).toThrow('point -1');
    expect(() => cells.append(CellType.Line, [0, 0.5])).toThrow('point 0.5');
    expect(() => cells.replace(0, [1])).toThrow('cannot be replaced by 1');
    expect(() => cells.reverse(1)).toThrow('no cell 1');
    expect(() => CellArray.fromCounted(7, [3, 0, 1, 2, 9, 1])).toThrow('Cell 1 claims 9 points');
    expect(lists(cells)).toEqual([[0, 1]]);
  });
});

describe('EdgeTable', () => {
  it('numbers edges as a list of distinct pairs does, also after a reset', () => {
    const table = new EdgeTable();
    const id = fc.oneof(fc.nat(12), fc.nat());
    const property = fc.property(fc.array(fc.tuple(id, id), { size: 'medium' }), (pairs) => {
      table.reset();
      const seen: string[] = [];
      for (const [a, b] of pairs) {
        const key = String([Math.min(a, b), Math.max(a, b)]);
        expect(table.find(b, a)).toBe(seen.indexOf(key));
        if (!seen.includes(key)) seen.push(key);
        expect(table.insert(a, b)).toBe(seen.indexOf(key));
      }
      expect([...table].map(String)).toEqual(seen);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('holds a value or one point for each edge', () => {
    const table = new EdgeTable(2);
    table.insert(1, 2, 0.5);
    expect(table.getValue(table.insert(2, 1, 9))).toBe(0.5);
    const made: number[][] = [];
    const create = (...ends) => made.push(ends) - 1;
    const ids = [
      [5, 3],
      [3, 4],
      [3, 5],
    ].map(([a, b]) => table.uniquePoint(a, b, create));
    expect([ids, made]).toEqual([
      [0, 1, 0],
      [
        [3, 5],
        [3, 4],
      ],
    ]);
    expect(() => table.insert(-1, 2)).toThrow('two point ids');
  });
});

describe('links', () => {
  it.each([mixedMesh(5), new ImageGrid({ dimensions: [3, 1, 4] })])(
    'agree with a search of every cell, case %#',
    (mesh) => {
      const cells = cellIds(mesh).map((cell) => mesh.cellPointIds(cell));
      const using = (test) =>
        cellIds(mesh).filter((cell) => test((id) => cells[cell].includes(id), cell));
      for (let id = 0; id < mesh.pointCount; id++)
        expect(mesh.pointCellIds(id)).toEqual(using((has) => has(id)));
      for (const [cell, ids] of cells.entries()) {
        const edge = ids.slice(0, 2);
        expect(mesh.cellNeighbors(cell, edge)).toEqual(
          using((has, other) => other !== cell && edge.every(has)),
        );
        expect(mesh.cellNeighbors(cell)).toEqual(
          using((has, other) => other !== cell && ids.some(has)),
        );
      }
    },
  );

  it('skip empty cells, and refuse a point that is not there', () => {
    const mesh = meshOf(TETRA, [
      [0, [0, 1]],
      [4, [0, 1, 0]],
    ]);
    expect(mesh.pointCellIds(0)).toEqual([1]);
    expect(() => mesh.cellNeighbors(1, [4])).toThrow('no point 4');
  });
});

it('one odd cell anywhere in a range spoils its common type, and none outside does', () => {
  fc.assert(
    fc.property(fc.nat(9), fc.integer({ min: 2, max: 40 }), fc.nat(49), (start, count, odd) => {
      const types = new Uint8Array(51).subarray(1).fill(10);
      types[odd] = 12;
      const isInside = odd >= start && odd < start + count;
      expect(commonType(types, start, start + count)).toBe(isInside ? -1 : 10);
    }),
    { seed: 5, numRuns: 500 },
  );
});
