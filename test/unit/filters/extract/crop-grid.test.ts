import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ImageGrid, RectilinearGrid, StructuredGrid } from '../../../../src/data/grids.ts';
import { copyListedCells } from '../../../../src/filters/extract/copy-listed-cells.ts';
import { cropGrid } from '../../../../src/filters/extract/crop-grid.ts';
import { inlineExecutor } from '../../../../src/parallel/executor.ts';

const extent = [-2, 3, 1, 5, 0, 3] as const;
const direction = [0, -1, 0, 1, 0, 0, 0, 0, 1];
const image = new ImageGrid({ extent, origin: [1, 2, 3], spacing: [0.5, 2, 4], direction });
const grids = [
  image,
  new RectilinearGrid({ extent, x: [0, 1, 3, 7, 8, 9], y: [0, 2, 3, 4, 9], z: [1, 2, 4, 8] }),
  new StructuredGrid({ extent, points: image.points }),
];
for (const grid of grids) {
  grid.pointData.set('position', grid.points);
  grid.cellData.set(
    'id',
    Int32Array.from({ length: grid.cellCount }, (_, id) => id),
  );
}

test.each(grids)('a cropped $kind grid keeps its points and values together', (grid) => {
  const ends = fc.tuple(fc.integer({ min: -3, max: 3 }), fc.nat(6), fc.integer({ min: 1, max: 3 }));
  const property = fc.property(fc.tuple(ends, ends, ends), (axes) => {
    const asked = axes.flatMap(([first, span]) => [first, first + span]);
    const part = cropGrid(inlineExecutor, grid, asked as never, axes.map((a) => a[2]) as never);
    const counts = axes.map(([first, span, step], axis) => {
      const length =
        Math.min(first + span, extent[2 * axis + 1]) - Math.max(first, extent[2 * axis]);
      return length < 0 ? 0 : Math.floor(length / step) + 1;
    });
    expect(part.kind).toBe(grid.kind);
    expect(part.pointCount).toBe(counts[0] * counts[1] * counts[2]);
    expect(part.points).toEqual(part.pointData.require('position').values);
    part.cellData
      .require('id')
      .toNumbers()
      .forEach((id, cell) => {
        const corners = grid.cellPointIds(id).map((point) => grid.point(point));
        expect(corners).toContainEqual(part.point(part.cellPointIds(cell)[0]));
      });
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('a crop keeps the indices of the whole', () => {
  expect(cropGrid(inlineExecutor, image, [-1, 2, 0, 9, 3, 3]).extent).toEqual([-1, 2, 1, 5, 3, 3]);
});

test('listed cells keep their order, and only their own points', () => {
  const part = copyListedCells(inlineExecutor, image, Int32Array.of(7, 6));
  expect([part.pointCount, part.cellCount]).toEqual([12, 2]);
  expect(part.cellData.require('id').values).toEqual(Int32Array.of(7, 6));
  expect(part.point(part.cellPointIds(0)[0])).toEqual(image.point(image.cellPointIds(7)[0]));
});
