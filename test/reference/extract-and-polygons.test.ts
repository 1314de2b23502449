import { join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import * as cw from '../../app/index.ts';
import { corpus, runPython } from '../support/reference.ts';

const inCorpus = (name) => join(corpus, 'vtk-data', name);
const VOLUMES = [
  [resolve('samples/bracket.vtu'), 'stress', 40, 90],
  [inCorpus('post.vtk'), 'Pressure', 0.9, 1.2],
  [inCorpus('ironProt.vtk'), 'scalars', 200, 255],
  [inCorpus('office.binary.vtk'), 'scalars', 0.2, 10],
];
const SURFACES = [[inCorpus('cow.vtp')], [inCorpus('Bunny.vtp')]];

let answers = {};
beforeAll(() => {
  answers = runPython('test/reference/extract-and-polygons.py', [], [...VOLUMES, ...SURFACES]);
}, 120_000);

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const measure = ({ cellCount, pointCount, points }) => [cellCount, pointCount, dot(points, points)];
const measureNormals = (mesh) => [
  mesh.pointCount,
  dot(mesh.points, mesh.pointData.get('Normals').values),
];

/** Counts must be equal, and sums agree to so many digits. */
function expectSame(ours, theirs, digits = 5) {
  const loosen = (x) =>
    Number.isInteger(x) ? x : expect.closeTo(x, digits - Math.log10(Math.abs(x)));
  expect(Object.keys(ours).sort()).toEqual(Object.keys(theirs).sort());
  for (const name of Object.keys(ours))
    expect.soft(ours[name], name).toEqual(theirs[name].map(loosen));
}

test.each(VOLUMES)('the parts of %s are those of native VTK', async (file, array, ...range) => {
  const data = await cw.read(file);
  const some = cw.threshold(data, { array, range });
  const regions = [];
  for (const id of cw.connectivity(some).cellData.get('RegionId').values) {
    regions[id] = (regions[id] ?? 0) + 1;
  }
  const ids = [...Array(data.cellCount).keys()].filter((id) => id % 7 === 3);
  const crop = { extent: [2, 14, 3, 18, 0, 9], stride: [2, 3, 1] };
  const ours = {
    threshold: measure(some),
    allPoints: measure(cw.threshold(data, { array, range, allPoints: true })),
    shrink: measure(cw.shrink(some)),
    append: measure(cw.append(some, { inputs: data, mergePoints: true })),
    // VTK also merges the points that coincide.
    allEdges: measure(cw.mergePoints(cw.allEdges(some))),
    extractCells: measure(cw.extractCells(data, { ids })),
    outline: measure(cw.outline(data)),
    regions,
    ...(data.extent && { extent: measure(cw.extractExtent(data, crop)) }),
  };
  expectSame(ours, answers[file]);
});

test.each(SURFACES)('the normals, edges and glyphs of %s are those of native VTK', async (file) => {
  const skin = cw.extractCells(await cw.read(file), { types: 'Vertex', invert: true });
  const smooth = cw.normals(skin);
  const none = { boundary: false, feature: false, nonManifold: false, manifold: false };
  const lines = { array: 'Normals', shape: 'line', factor: 0.5, maxCount: 1e6 };
  const ours = {
    normals: measureNormals(smooth),
    split: measureNormals(cw.normals(skin, { split: true })),
    edges: Object.keys(none).map(
      (kind) => cw.featureEdges(skin, { ...none, [kind]: true }).cellCount,
    ),
    merge: measure(cw.mergePoints(cw.normals(skin, { split: true }))).slice(1),
    glyphs: measure(cw.glyphs(smooth, lines)),
    tubes: measure(
      cw.tubes(cw.featureEdges(skin), { radius: 0.01, sides: 6, capping: false }),
    ).slice(1),
  };
  const { decimationError, ...theirs } = answers[file];
  // On ten warped polygons of the cow, VTK's normal is not that of the vector area.
  expectSame(ours, theirs, file.endsWith('cow.vtp') ? 3 : 5);
  const [error] = cw.decimate(skin, { reduction: 0.9 }).fieldData.get('DecimationError').values;
  expect(error).toBeLessThan(1.25 * decimationError);
});
