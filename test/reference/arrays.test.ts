import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import {
  calculator,
  cellDataToPointData,
  elevation,
  pointDataToCellData,
  randomAttributes,
  read,
  transform,
  warpByScalar,
  warpByVector,
  write,
} from '../../app/index.ts';
import { corpus, runPython } from '../support/reference.ts';

const root = mkdtempSync(join(tmpdir(), 'cellwright-'));
afterAll(() => rmSync(root, { recursive: true }));

const FILES = ['post.vtk', 'can.vtu', 'notch_stress.vtk', 'office.binary.vtk'];

function outputsOf(dataset) {
  const input = randomAttributes(dataset, {
    attributes: 'all',
    association: 'all',
    type: 'float64',
  });
  const [x0, x1, y0, y1, z0, z1] = input.bounds;
  const [s, v, t] = ['Scalars', 'Vectors', 'Tensors'].map((role) => `RandomPoint${role}`);
  return {
    input,
    warpByVector: warpByVector(input, { factor: 2 }),
    warpByScalar: warpByScalar(input, { factor: 2 }),
    transform: transform(input, { scale: [2, 3, 0.5], rotate: [10, 20, 30], translate: [1, 2, 3] }),
    elevation: elevation(input, { lowPoint: [x0, y0, z0], highPoint: [x1, y1, z1], range: [0, 1] }),
    calculator: calculator(input, {
      expression: `cross(${v}, coords) * sin(${s}) + ${v} * mag(coords)`,
    }),
    stress: calculator(input, { expression: `[principal(${t}), vonMises(${t})]` }),
    toCells: pointDataToCellData(input),
    toPoints: cellDataToPointData(input),
  };
}

test('the filters of arrays give the values of native VTK', { timeout: 180_000 }, async () => {
  for (const file of FILES) {
    mkdirSync(join(root, file));
    const outputs = outputsOf(await read(join(corpus, 'vtk-data', file)));
    for (const [name, output] of Object.entries(outputs))
      await write(join(root, file, `${name}.vtu`), output);
  }
  const gaps = runPython(
    'test/reference/arrays.py',
    FILES.map((file) => join(root, file)),
  );
  for (const [index, file] of FILES.entries()) {
    for (const [name, gap] of Object.entries(gaps[index]))
      expect.soft(gap, `${name} of ${file}`).toBeLessThan(1e-6);
  }
});
