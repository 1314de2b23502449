import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { clip, contour, read, slice, surface, write } from '../../app/index.ts';
import { corpus, runPython } from '../support/reference.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellwright-'));
afterAll(() => rmSync(folder, { recursive: true }));

const TETRAHEDRA = 1e-5;
/** Where the split of a cell is a free choice. */
const OTHER_CELLS = 0.02;

test.each([
  ['bracket.vtu', 'stress', 40, TETRAHEDRA],
  ['post.vtk', 'Pressure', 0.8, TETRAHEDRA],
  ['can.vtu', 'DISPL', 10, OTHER_CELLS],
  ['notch_stress.vtk', 'Nodal Stress-0', 1.5e6, OTHER_CELLS],
  ['office.binary.vtk', 'scalars', 0, OTHER_CELLS],
  ['ironProt.vtk', 'scalars', 128, OTHER_CELLS],
])(
  'the cuts of %s have the areas and volumes of native VTK',
  async (name, array, value, tolerance) => {
    const file = resolve(name === 'bracket.vtu' ? 'samples' : join(corpus, 'vtk-data'), name);
    const dataset = await read(file);
    const plane = { origin: dataset.center, normal: [0.8, 0.36, 0.48] };
    const outputs = {
      surface: surface(dataset),
      slice: slice(dataset, plane),
      contour: contour(dataset, { array, values: value }),
      planeClip: clip(dataset, plane),
      valueClip: clip(dataset, { array, value }),
    };
    for (const [filter, output] of Object.entries(outputs))
      await write(join(folder, `${filter}.vtu`), output);
    const sizes = runPython('test/reference/cuts.py', [], { file, folder, array, value, ...plane });
    for (const filter of Object.keys(outputs)) {
      const [ours, theirs] = sizes[filter];
      expect.soft(Math.abs(ours / theirs - 1), filter).toBeLessThan(tolerance);
    }
  },
);
