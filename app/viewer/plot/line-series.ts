import type { Component, Range } from '../../../src/data/data-array.ts';
import type { Dataset } from '../../../src/data/dataset.ts';

/** An array along a line, as `sampleLine` gives it. */
export interface Series {
  readonly title: string;
  readonly distances: ArrayLike<number>;
  /** NaN where the line is outside the data. */
  readonly values: Float64Array;
  /** None without a finite value. */
  readonly range: Range | undefined;
}

export function seriesOf(line: Dataset, name: string, component?: Component): Series | undefined {
  const [array, distances, mask] = [name, 'Distance', 'vtkValidPointMask'].map((wanted) =>
    line.pointData.get(wanted),
  );
  if (!array || !distances || array.type === 'string') return undefined;
  const part =
    typeof component === 'number' && component < array.components ? component : undefined;
  const values = Float64Array.from(array.toScalars(part), (value, i) =>
    mask?.values[i] === 0 || !Number.isFinite(value) ? NaN : value,
  );
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const suffix = part === undefined ? 'magnitude' : (array.componentNames?.[part] ?? part);
  return {
    title: array.components > 1 ? `${name} (${suffix})` : name,
    distances: distances.toScalars(),
    values,
    range: min <= max ? [min, max] : undefined,
  };
}
