import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { CellLocator, PolyData, probe, read, streamlines } from '../../app/index.ts';
import { seededRandom } from '../geometry/mixed-mesh.ts';
import { corpus, runPython } from '../support/reference.ts';

const pathOf = (name) =>
  resolve(name === 'bracket.vtu' ? 'samples' : join(corpus, 'vtk-data'), name);

const PROBES = [
  ['bracket.vtu', 'stress'],
  ['post.vtk', 'Pressure'],
  ['can.vtu', 'DISPL'],
  ['notch_stress.vtk', 'Nodal Stress-0'],
  ['office.binary.vtk', 'vectors'],
  ['ironProt.vtk', 'scalars'],
  ['RectGrid2.vtk', 'vectors'],
  ['multicomb_0.vts', 'Density'],
  ['QuadraticTetra.vtu', 'Polynomial'],
];
const COUNT = 2000;

const seeds = Array.from({ length: 3 * 40 }, seededRandom(3)).map(
  (at, i) => 0.2 + at * [4, 4, 2][i % 3],
);
const LINES = { file: pathOf('office.binary.vtk'), seeds, maxLength: 4 };

/** Half are among the points of a cell, and half anywhere in the bounds. */
function scatter(dataset) {
  const random = seededRandom(1);
  const { bounds, cellCount } = dataset;
  return Array.from({ length: COUNT }, (_, i) => {
    if (i % 2) return [0, 2, 4].map((at) => bounds[at] + random() * (bounds[at + 1] - bounds[at]));
    const corners = dataset
      .cellPointIds(Math.floor(random() * cellCount))
      .map((id) => dataset.point(id));
    const weights = corners.map(() => random() ** 3);
    const sum = weights.reduce((a, b) => a + b);
    return [0, 1, 2].map((k) => corners.reduce((at, p, j) => at + (p[k] * weights[j]) / sum, 0));
  }).flat();
}

let probes: { dataset; points }[];
let native: { probes; lines };

beforeAll(async () => {
  const datasets = await Promise.all(PROBES.map(([name]) => read(pathOf(name))));
  probes = datasets.map((dataset) => ({ dataset, points: scatter(dataset) }));
  const requests = PROBES.map(([name, array], i) => ({
    file: pathOf(name),
    array,
    points: probes[i].points,
  }));
  native = runPython('test/reference/sampling.py', [], { probes: requests, lines: LINES });
}, 120_000);

test.for([...PROBES.entries()].map(([i, [name, array]]) => ({ name, array, i })))(
  'probes of $name agree with native VTK',
  ({ array, i }) => {
    const { dataset, points } = probes[i];
    const { pointData } = probe(dataset, { points: new PolyData({ points }) });
    const { values, components } = pointData.get(array);
    const mask = pointData.get('vtkValidPointMask').values;
    const theirs = native.probes[i];
    const scale = Math.max(...theirs.values.map(Math.abs));
    const locator = new CellLocator(dataset);
    const found = [...mask.keys()].filter((id) => mask[id]);
    expect(found.length).toBeGreaterThan(COUNT / 2);
    expect(found.filter((id) => !theirs.mask[id])).toEqual([]);
    // VTK takes a cell that misses the point by a thousandth of its size, and extrapolates.
    expect(theirs.mask.filter(Boolean).length - found.length).toBeLessThan(3);
    const errorAt = (at) => Math.abs(values[at] - theirs.values[at]) / scale;
    const beyond = (limit) =>
      found.filter((id) =>
        Array.from({ length: components }, (_, k) => errorAt(components * id + k)).some(
          (error) => !(error <= limit),
        ),
      );
    expect(beyond(1e-4).length).toBeLessThan(found.length / 100);
    for (const id of beyond(1e-3)) {
      // Where parts overlap, either cell is right.
      const x = points.slice(3 * id, 3 * id + 3);
      expect(locator.cellsAlongLine(x, x).length).toBeGreaterThan(1);
    }
  },
);

test('streamlines in the office follow those of native VTK', async () => {
  const options = { seeds: new PolyData({ points: seeds }), maxLength: LINES.maxLength };
  const lines = streamlines(await read(LINES.file), options);
  expect([...lines.cellData.get('SeedIds').values]).toEqual(native.lines.seeds);
  const times = lines.pointData.get('IntegrationTime').values;
  const reasons = lines.cellData.get('ReasonForTermination').values;
  const gaps = native.lines.ends.map((end, line) => {
    const last = lines.cellPointIds(line).at(-1);
    // The time to come to rest has no limit.
    if (reasons[line] !== 6) expect(times[last] / native.lines.times[line]).toBeCloseTo(1, 1);
    return Math.hypot(...lines.point(last).map((at, k) => at - end[k]));
  });
  gaps.sort((a, b) => a - b);
  expect(gaps[gaps.length / 2]).toBeLessThan(LINES.maxLength / 4000);
  expect(gaps.at(-1)).toBeLessThan(LINES.maxLength / 100);
});
