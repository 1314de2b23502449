import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { datasetsOf } from '../../../src/data/data-object.ts';
import { toDataset } from '../../../src/io/output/to-dataset.ts';
import { read, readInformation } from '../../../src/io/read.ts';
import { write } from '../../../src/io/write.ts';
import { corpus, runPython } from '../../support/reference.ts';
import { describeData, expectSameDescription } from './describe.ts';

const expected = JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8'));
const paths = Object.keys(expected);
const WITHOUT_ENTRY = ['geosPythonPackages/supportedElements.vtu', 'vtkio/field.vtk'];

/** VTK gives a lone piece its whole's extent, and fills the rest with whatever was in memory. */
const isLonePiece = (path) => /pvts_raw-\d/.test(path);

const folder = mkdtempSync(join(tmpdir(), 'cellwright-corpus-'));
afterAll(() => rmSync(folder, { recursive: true }));

describe('reading agrees with native VTK', () => {
  test.each(paths.filter((path) => !/\.(pvd|obj)$/.test(path) && !isLonePiece(path)))(
    '%s',
    async (path) => {
      expectSameDescription(describeData(await read(join(corpus, path))), expected[path]);
    },
  );

  test.each(paths.filter((path) => path.endsWith('.pvd')))('every step of %s', async (path) => {
    const { timeSteps } = await readInformation(join(corpus, path));
    expect(timeSteps).toEqual(expected[path].timeSteps);
    for (const [step, time] of timeSteps.entries()) {
      const ending = `${String(step).padStart(4, '0')}.vt`;
      const parts = paths.filter(
        (part) => part.startsWith(path.slice(0, -4)) && part.includes(ending),
      );
      const found = datasetsOf(await read(join(corpus, path), { time })).map(describeData);
      expectSameDescription(
        found,
        parts.map((part) => expected[part]),
      );
    }
  });

  test('an OBJ, whose points VTK repeats for every corner', async () => {
    const { bounds, cellTypes, cellData } = describeData(
      await read(join(corpus, 'vtk-data/cow.obj')),
    );
    expect(expected['vtk-data/cow.obj']).toMatchObject({ bounds, cellTypes, cellData });
  });

  test.each(paths.filter(isLonePiece))('%s is the piece alone', async (path) => {
    const piece = Number(path.at(-5));
    const share = await read(join(corpus, 'fieldcompare/pvts_raw.pvts'), { piece, pieces: 4 });
    expect(share.dimensions).toEqual([3, 3, 1]);
    expectSameDescription(describeData(await read(join(corpus, path))), describeData(share));
  });

  test('polyhedra in the layout of VTK 9.4 are closed', async () => {
    const { types, faces } = (await read(join(corpus, WITHOUT_ENTRY[0]))).cells;
    expect(types).toContain(42);
    const edges = new Map();
    for (let face = 0; face + 1 < faces.offsets.length; face++) {
      const ids = faces.connectivity.subarray(faces.offsets[face], faces.offsets[face + 1]);
      ids.forEach((id, i) => {
        const key = String([id, ids[(i + 1) % ids.length]].sort());
        edges.set(key, (edges.get(key) ?? 0) + 1);
      });
    }
    expect([...edges.values()].every((uses) => uses % 2 === 0)).toBe(true);
  });
});

test.each([...paths, ...WITHOUT_ENTRY])(
  'the information on %s matches what is read',
  async (path) => {
    const information = await readInformation(join(corpus, path));
    const data = await read(join(corpus, path));
    expect(information.kind).toBe(data.kind);
    for (const key of ['pointCount', 'cellCount', 'extent', 'bounds']) {
      if (information[key] !== undefined) expect(information[key], key).toEqual(data[key] ?? 0);
    }
    const first = datasetsOf(data)[0] ?? data;
    const found = [first.pointData, first.cellData, first.fieldData].flatMap((attributes = []) =>
      Array.from(attributes, ({ name, type, components }) => ({
        name,
        association: attributes.association,
        type,
        components,
      })),
    );
    const listed = (arrays) =>
      [
        ...new Set(
          arrays.map(
            ({ association, name, type, components }) =>
              `${association} ${name} ${type} ${components}`,
          ),
        ),
      ].sort();
    expect(listed(information.arrays)).toEqual(listed(found));
  },
);

test.each([
  'vtk-data/ex-blow_5.vtm',
  'vtk-data/PVD/paraview/dualSphereAnimation.pvd',
  'vtk-data/ironProt.vtk',
  ...WITHOUT_ENTRY,
])('the command converts %s as write does', async (path) => {
  const [byCommand, byCall] = ['command.vtu', 'call.vtu'].map((name) => join(folder, name));
  execFileSync(process.execPath, [
    join(import.meta.dirname, '../../../dist/node/cli.js'),
    'run',
    join(corpus, path),
    '-o',
    byCommand,
  ]);
  await write(byCall, await read(join(corpus, path)));
  expect(readFileSync(byCommand).equals(readFileSync(byCall))).toBe(true);
});

test('every file survives being written as .vtu, as native VTK reads it', async () => {
  const written = new Map();
  for (const [index, path] of [...paths, ...WITHOUT_ENTRY].entries()) {
    const data = await read(join(corpus, path));
    const out = join(folder, `${index}.vtu`);
    await write(out, data);
    written.set(out, [path, describeData(toDataset(data, {}))]);
  }
  const native = runPython(join(corpus, 'describe.py'), [...written.keys()]);
  for (const [out, [path, ours]] of written) {
    const geometry = ours.points === 0 ? { bounds: native[out].bounds } : {};
    // The pixels of a turned image do not follow the axes, so they are written as quads.
    if (path.includes('rotated')) geometry.cellTypes = { 9: ours.cells };
    expectSameDescription({ ...ours, ...geometry, type: 'UnstructuredGrid' }, native[out], path);
  }
}, 300_000);
