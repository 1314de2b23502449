import { join } from 'node:path';
import { expect, test } from 'vitest';
import { read, surface, tessellate } from '../../app/index.ts';
import { area, cellIds, cellVolume } from '../geometry/measure.ts';
import { corpus, runPython } from '../support/reference.ts';

const FILES = [
  'vtk-data/notch_disp.vtu',
  'vtk-data/Quadratic/CylinderQuadratic.vtk',
  'vtk-data/TriQuadraticHexahedron.vtu',
  'vtk-data/QuadraticWedge.vtu',
  'vtk-data/QuadraticPyramid.vtu',
  'mfem/fichera-mixed-p2.vtk',
].map((file) => join(corpus, file));

const areas = runPython('test/reference/tessellation.py', FILES);

test.each(FILES)('%s is filled without a crack, within the skin that VTK finds', async (file) => {
  const output = tessellate(await read(file));
  // A crack inside would add its two sides to the area.
  expect(area(surface(output)) / areas[FILES.indexOf(file)]).toBeCloseTo(1, 2);
  expect(cellIds(output).filter((cell) => !(cellVolume(output, cell) > 0))).toEqual([]);
});
