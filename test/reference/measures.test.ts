import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { cellCenters, cellSizes, gradient, integrate, read, triangulate } from '../../app/index.ts';
import { corpus, runPython } from '../support/reference.ts';

const STRIDE = 7;
const EXACT = 1e-5;
/** VTK measures warped cells by flat faces, and fields by tetrahedra. */
const FLATTENED = 0.03;

const CASES = [
  [resolve('samples/bracket.vtu'), 'stress', EXACT],
  [join(corpus, 'vtk-data/post.vtk'), 'Pressure', EXACT],
  [join(corpus, 'vtk-data/can.vtu'), 'DISPL', FLATTENED],
  [join(corpus, 'vtk-data/office.binary.vtk'), 'vectors', FLATTENED],
  [join(corpus, 'vtk-data/RectGrid2.vtk'), 'vectors', FLATTENED],
];

let answers = [];
beforeAll(() => {
  answers = runPython(
    'test/reference/measures.py',
    [],
    CASES.map(([file, name]) => [file, name, STRIDE]),
  );
}, 120_000);

/** The crushed can has folded cells, in which VTK's search for a corner finds another place. */
const FOLDED_SHARE = 0.02;

/** The largest difference but for a share of outliers, relative to the largest value. */
function misfit(ours, theirs, { width = 1, stride = STRIDE, outliers = 0 } = {}) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const at = (i) => width * stride * Math.floor(i / width) + (i % width);
  const gaps = Float64Array.from(theirs, (value, i) => Math.abs(value - ours[at(i)])).sort();
  return gaps.at(-1 - Math.floor(outliers * gaps.length)) / (largest(theirs) || 1);
}

test.each(CASES)('the measures of %s are native VTK’s', async (file, array, tolerance) => {
  const vtk = answers[CASES.findIndex(([other]) => other === file)];
  const dataset = await read(file);
  const outliers = file.endsWith('can.vtu') ? FOLDED_SHARE : 0;
  const isFlow = 'vorticity' in vtk.derived;
  const { pointData } = gradient(dataset, {
    array,
    divergence: isFlow,
    vorticity: isFlow,
    qCriterion: isFlow,
  });
  for (const [name, theirs] of Object.entries(vtk.derived)) {
    const { values, components } = pointData.get(name);
    expect.soft(misfit(values, theirs, { width: components, outliers }), name).toBeLessThan(EXACT);
  }
  expect
    .soft(misfit(cellCenters(dataset).points, vtk.centers, { width: 3 }), 'centers')
    .toBeLessThan(EXACT);
  const sizes = cellSizes(dataset).cellData.get('Volume').values;
  // Single cells of the can are too warped to compare; their total is compared below.
  if (outliers === 0) expect.soft(misfit(sizes, vtk.sizes), 'sizes').toBeLessThan(tolerance);
  for (const { pointData, cellData } of [integrate(dataset), integrate(triangulate(dataset))]) {
    expect
      .soft(misfit(cellData.get('Volume').values, [vtk.volume]), 'volume')
      .toBeLessThan(tolerance);
    expect
      .soft(misfit(pointData.get(array).values, vtk.integral, { stride: 1 }), 'integral')
      .toBeLessThan(tolerance);
  }
});
