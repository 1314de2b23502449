import { expect } from 'vitest';
import { datasetsOf } from '../../src/data/data-object.ts';
import { GHOST_ARRAY, ghostsOf } from '../../src/data/ghosts.ts';

const tupleOf = (array, id) =>
  Array.from(array.values.slice(id * array.components, (id + 1) * array.components), Number);
const valuesAt = (attributes, id) =>
  attributes.names.toSorted().flatMap((name) => tupleOf(attributes.get(name), id));
/** Weights without a pattern, so that unlike rows get unlike keys. */
const keyOf = (row) => row.reduce((sum, value, i) => sum + (value || 0) * Math.sin(1 + i * i), 0);

/** For each cell, all that is known of it and its points. No numbering has a part in it. */
function rowsOf(dataset) {
  const pointRow = (id) => [...dataset.point(id), ...valuesAt(dataset.pointData, id)];
  if (dataset.cellCount === 0)
    return Array.from({ length: dataset.pointCount }, (_, id) => pointRow(id));
  return Array.from({ length: dataset.cellCount }, (_, cell) => {
    const points = dataset.cellPointIds(cell).map(pointRow);
    const sums = points[0].map((_, k) => points.reduce((sum, row) => sum + row[k], 0));
    return [points.length, ...sums, ...valuesAt(dataset.cellData, cell)];
  });
}

const isNear = (a, b) => Object.is(a, b) || Math.abs(a - b) <= 1e-6 * (1 + Math.abs(a));

const layoutOf = (dataset) =>
  ['pointData', 'cellData', 'fieldData'].map((side) =>
    [...dataset[side]].map(({ name, type, components }) => `${name} ${type} ${components}`).sort(),
  );

/** @param isJoined Whether the points that pieces share must have become one again. */
export function expectSameData(actual, expected, isJoined) {
  const [got, wanted] = [actual, expected].map(datasetsOf);
  expect(got.length).toBe(wanted.length);
  for (const [index, dataset] of wanted.entries()) {
    // Ranks drop a ghost array that marks nothing.
    if (!ghostsOf(dataset.pointData)?.some(Boolean)) dataset.pointData.delete(GHOST_ARRAY);
    expect(got[index].cellCount, 'cells').toBe(dataset.cellCount);
    if (isJoined) expect(got[index].pointCount, 'points').toBe(dataset.pointCount);
    expect(layoutOf(got[index])).toEqual(layoutOf(dataset));
    const [left, rows] = [got[index], dataset].map((data) =>
      rowsOf(data)
        .map((row) => ({ row, key: keyOf(row) }))
        .sort((a, b) => b.key - a.key)
        .map(({ row }) => row),
    );
    for (const row of rows.reverse()) {
      const at = left.findLastIndex((other) => row.every((value, k) => isNear(value, other[k])));
      if (at < 0) expect(left.at(-1), 'a cell that the serial run has').toEqual(row);
      left.splice(at, 1);
    }
    expect(left).toEqual([]);
  }
}
