import { expect } from 'vitest';
import { datasetsOf } from '../../../src/data/data-object.ts';

const TYPES = {
  image: 'ImageData',
  rectilinear: 'RectilinearGrid',
  structured: 'StructuredGrid',
  polygonal: 'PolyData',
  unstructured: 'UnstructuredGrid',
};

function describeArrays(attributes) {
  const entries = [...attributes].map((array) => {
    const entry = { components: array.components, tuples: array.tupleCount };
    const finite =
      array.type === 'string' ? [] : Float64Array.from(array.toNumbers()).filter(Number.isFinite);
    if (finite.length === 0) return [array.name, entry];
    const fold = (combine) => finite.reduce((a, b) => combine(a, b));
    return [
      array.name,
      { ...entry, min: fold(Math.min), max: fold(Math.max), sum: fold((a, b) => a + b) },
    ];
  });
  return Object.fromEntries(entries);
}

/** A data object in the shape that the corpus's describe.py prints. */
export function describeData(data) {
  if (data.kind === 'multiblock')
    return { type: 'MultiBlock', leaves: datasetsOf(data).map(describeData) };
  const cellTypes = {};
  for (let cell = 0; cell < data.cellCount; cell++) {
    cellTypes[data.cellType(cell)] = (cellTypes[data.cellType(cell)] ?? 0) + 1;
  }
  return {
    type: TYPES[data.kind],
    points: data.pointCount,
    cells: data.cellCount,
    bounds: [...data.bounds],
    cellTypes,
    pointData: describeArrays(data.pointData),
    cellData: describeArrays(data.cellData),
    fieldData: describeArrays(data.fieldData),
  };
}

/** Equal but for the rounding of sums and of computed bounds. */
export function expectSameDescription(found, expected, path = '') {
  expect(Object.keys(found).sort(), path).toEqual(Object.keys(expected).sort());
  for (const [key, value] of Object.entries(expected)) {
    const label = `${path}/${key}`;
    if (typeof value === 'object') expectSameDescription(found[key], value, label);
    else if (key === 'sum' || path.endsWith('bounds')) {
      const scale =
        key === 'sum'
          ? expected.tuples * Math.max(-expected.min, expected.max)
          : Math.abs(value) + 1;
      expect(Math.abs(found[key] - value), label).toBeLessThanOrEqual(1e-12 * scale);
    } else expect(found[key] === value, `${label}: ${found[key]} against ${value}`).toBe(true);
  }
}
