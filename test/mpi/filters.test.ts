import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { FILTERS } from '../../src/filters/catalog.ts';
import { read } from '../../src/io/read.ts';
import { write } from '../../src/io/write.ts';
import { area, openEdges, volume } from '../geometry/measure.ts';
import { folderOfInputs, runSerially } from './inputs.ts';
import { type Outcome, runJobs } from './launch.ts';
import { expectSameData } from './same-data.ts';

/** What a filter needs before it, or as options, to do something. All others run with defaults. */
const CHAINS = {
  extractExtent: [],
  calculator: ['calculator expression=T*mag(V)'],
  transform: ['transform rotate=10,20,30 scale=2'],
  append: ['append inputs=far.vtu'],
  tubes: ['featureEdges | tubes sides=3'],
  extractCells: ['extractCells ids=0,17,60', 'extractCells types=Tetra,Voxel'],
  threshold: ['threshold range=1,3'],
  probe: ['probe', 'probe points=ball.pvtp'],
  sampleLine: ['sampleLine start=-1,0.13,0.21 end=5,3.3,3.9 resolution=40'],
  resample: ['resample dimensions=5 bounds=-0.7,3.9,0.1,3.4,0.13,3.7'],
  streamlines: ['streamlines seedCount=3 maxLength=3'],
  glyphs: ['glyphs shape=line'],
  integrate: ['integrate', 'integrate mean'],
  gradient: ['gradient', 'gradient array=C', 'gradient array=V vorticity'],
  normals: ['normals', 'normals split', 'normals orient=outward'],
  slice: ['slice', 'slice normal=z origin=0,0,2.5', 'slice count=3 normal=1,2,3'],
};
const EVERY_FILTER = Object.keys(FILTERS).flatMap((name) => CHAINS[name] ?? [name]);

const SEAM_CHAINS = ['surface', 'clip normal=1,2,3 | surface', 'gradient', 'clip | integrate'];

/** A file, the steps, the ranks, and the output's format. */
const CASES = [
  ...EVERY_FILTER.flatMap((chain) => [
    ['mesh.vtu', chain, 3, 'vtu'],
    ['seven.pvtu', chain, 5, 'pvtu'],
    ['grid.pvti', chain, 2, 'vtu'],
  ]),
  ...['seven.pvtu', 'two.pvtu', 'grid.vti'].flatMap((file) =>
    [1, 2, 3, 5].flatMap((ranks) => SEAM_CHAINS.map((chain) => [file, chain, ranks, 'pvtu'])),
  ),
  ...[
    ['two.pvtu', 'gradient | gradient array=gradient name=second | cellDataToPointData | surface'],
    ['two.pvtu', 'contour | normals | featureEdges'],
    ['two.pvtu', 'contour values=2 | connectivity'],
    [
      'two.pvtu',
      'warpByVector factor=0.1 | elevation | clip array=Elevation | surface | integrate',
    ],
    ['two.pvtu', 'connectivity | gradient | surface'],
    ['two.pvtu', 'shrink | surface'],
    ['two.pvtu', 'contour values=99 | integrate'],
    ['two.pvtu', 'cellSizes | integrate mean'],
    ['two.pvtu', 'append inputs=far.vtu | surface'],
    ['two.pvtu', 'append inputs=mesh.vtu mergePoints'],
    ['two.pvtu', 'resample dimensions=7 bounds=-0.7,3.9,0.1,3.4,0.13,3.7 | contour'],
    ['two.pvtu', ''],
    ['touching.vtu', 'surface'],
    ['touching.vtu', 'elevation | connectivity | cellSizes | integrate'],
    ['ball.pvtp', 'normals | featureEdges featureAngle=25'],
    ['ball.pvtp', 'slice normal=1,1,1 | tubes sides=3'],
    ['twisted.vtp', 'elevation | normals'],
    ['cloud.vtp', 'elevation'],
    ['curved.vtu', 'surface maxLevel=2'],
    ['curved.vtu', 'contour maxLevel=2'],
    ['curved.vtu', 'tessellate tolerance=0.01'],
    ['curved.vtu', 'gradient | integrate'],
  ].map(([file, chain]) => [file, chain, 5, 'vtu']),
  ...[
    'extractExtent extent=1,7,0,5,2,6 stride=2',
    'extractExtent extent=4,4,0,9,0,9',
    'gradient',
  ].map((chain) => ['grid.pvti', chain, 5, 'vti']),
  ...[
    'contour array=T',
    'clip | surface',
    'extractBlocks blocks=inner | gradient array=V',
    'integrate',
    'outline perBlock',
    'append | surface',
    'probe points=ball.pvtp',
  ].flatMap((chain) => [2, 5].map((ranks) => ['tree.vtm', chain, ranks, 'vtm'])),
].map(([file, chain, ranks, format], index) => ({
  title: `${file} | ${chain} on ${ranks} as .${format}`,
  operands: [file, ...chain.split(' | ').filter(Boolean)],
  ranks,
  flags: { output: `out${index}.${format}` },
}));

const job = (ranks, output, ...operands) => ({ ranks, operands, flags: { output } });
const OTHERS = {
  skin: job(5, 'skin.pvtp', 'seven.pvtu', 'surface'),
  joined: job(5, 'joined.vtp', 'two.pvtu', 'surface'),
  half: job(3, 'half.pvtu', 'grid.vti', 'clip normal=x'),
  coarse: job(3, 'coarse.vtp', 'ball.pvtp', 'normals', 'decimate'),
  ids: { ...job(2, 'ids.vtu', 'mesh.vtu', 'clip', 'extractCells ids=1'), isRefused: true },
  extent: { ...job(1, 'extent.vtu', 'seven.pvtu', 'extractExtent'), isRefused: true },
};

let folder: string;
let outcomes: Record<string, Outcome>;
beforeAll(async () => {
  folder = await folderOfInputs();
  const all = await runJobs(folder, [...Object.values(OTHERS), ...CASES]);
  outcomes = Object.fromEntries(Object.keys(OTHERS).map((name, index) => [name, all[index]]));
  return () => rmSync(folder, { recursive: true });
});

describe('ranks give the serial answer', () => {
  test('every filter is among the cases', () => {
    const used = CASES.flatMap(({ operands }) =>
      operands.slice(1).map((step) => step.split(' ')[0]),
    );
    expect(new Set(used)).toEqual(new Set(Object.keys(FILTERS)));
  });

  test.each(CASES.map((item) => [item.title, item]))('%s', async (_, { operands, flags }) => {
    const serial = join(folder, `serial-${flags.output.replace('.pvtu', '.vtu')}`);
    await write(serial, await runSerially(folder, operands));
    const isJoined = !flags.output.endsWith('.pvtu');
    expectSameData(await read(join(folder, flags.output)), await read(serial), isJoined);
  });
});

test('the surface of a box has its area, and so no face on a seam', async () => {
  expect(area(await read(join(folder, 'skin.pvtp')))).toBeCloseTo(6 * 16, 9);
  expect(openEdges(await read(join(folder, 'joined.vtp')))).toHaveLength(0);
});

test('a default comes from the whole: the plane through the centre halves the volume', async () => {
  expect(volume(await read(join(folder, 'half.pvtu')))).toBeCloseTo((4 * 3.5 * 3.75) / 2, 9);
});

test('each piece is read once, and ranks beyond the pieces get their share of cells', () => {
  const [few, many] = [outcomes.joined, outcomes.skin].map(({ tallies }) => tallies);
  const total = (tallies, name) => tallies.reduce((sum, tally) => sum + tally[name], 0);
  expect([total(few, 'pieces read'), total(many, 'pieces read')]).toEqual([2, 7]);
  for (const { cells } of few) expect(cells / total(few, 'cells')).toBeGreaterThan(0.16);
});

test('gathering is announced, and so is a result that depends on the order of cells', async () => {
  expect(outcomes.skin.warnings).toEqual([]);
  expect(outcomes.coarse.warnings).toEqual([
    expect.stringMatching(/^decimate gets its input in another order/),
    expect.stringMatching(/gathered on rank 0 for decimate/),
  ]);
  expect(openEdges(await read(join(folder, 'coarse.vtp')))).toHaveLength(0);
});

test('what cannot be right is refused', () => {
  expect(outcomes.ids.error).toMatch(/extractCells cannot take ids after/);
  expect(outcomes.extent.error).toMatch(/extractExtent needs a grid/);
});
