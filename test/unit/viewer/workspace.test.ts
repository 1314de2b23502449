import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { parseScene } from '../../../app/saving/parse-scene.ts';
import { createScene } from '../../../app/scene.ts';
import { openSet } from '../../../app/viewer/file-intake.ts';
import { seriesOf } from '../../../app/viewer/plot/line-series.ts';
import { saveScene } from '../../../app/viewer/saving/save-scene.ts';
import { Workspace } from '../../../app/viewer/workspace.ts';
import { gridFile, seriesFile } from '../../cli/command.ts';

const CUBE = gridFile(5, { height: (_x, _y, z) => z, width: (x) => 10 * x });
const VERSION_1 = readFileSync(new URL('scenes/version-1.json', import.meta.url), 'utf8');

async function opened(files: Record<string, string>) {
  const workspace = new Workspace(createScene({ workers: 0 }));
  onTestFinished(() => workspace.dispose());
  const messages: string[] = [];
  workspace.scene.on('error', ({ message }) => messages.push(message));
  workspace.events.on('error', ({ message }) => messages.push(message));
  workspace.events.on('warning', (message) => messages.push(message));
  const open = (more: Record<string, string>) =>
    openSet(
      workspace,
      Object.entries(more).map(([path, text]) => ({ path, data: new Blob([text]) })),
    );
  await open(files);
  return { workspace, messages, open, labels: () => workspace.stages.map(({ label }) => label) };
}

test('a scene of version 1 opens as it was saved, and saves as it was', async () => {
  const { workspace, messages } = await opened({ 'a/cube.vtk': CUBE, 'a/s.json': VERSION_1 });
  const [file, threshold, probe, slice] = workspace.stages;
  expect(workspace.stages.map(({ actor }) => actor.visible)).toEqual([false, true, false, true]);
  expect(file.cellCount).toBe(64);
  expect(threshold.summary.bounds).toEqual([0, 4, 0, 4, 2, 4]);
  expect(threshold.actor.range).toEqual([5, 35]);
  expect(slice.summary.bounds).toEqual([1.5, 1.5, 0, 4, 0, 4]);
  expect((await probe.node.update()).pointCount).toBe(25);
  const { actors, ...rest } = JSON.parse(VERSION_1);
  expect(saveScene(workspace)).toEqual({ ...rest, actors: expect.arrayContaining(actors) });
  expect(messages).toEqual([]);
});

test.for([
  ['"version": 1', '"version": 2', /version 2, and this release reads up to 1; update/],
  ['"version": 1', '"version": 0', /damaged: there is no version 0/],
  ['"cellwright-scene"', '"other"', /s\.json is not a scene/],
  ['"nodes": [', '"nodes": ', /damaged: it is not JSON/],
  ['"id": "file1", ', '', /damaged: a file has no id/],
  ['"id": "slice3"', '"id": "file1"', /two nodes have the id "file1"/],
  ['"input": "file1"', '"input": "probe4"', /must be the id of an earlier node, not "probe4"/],
  ['"points": "slice3"', '"points": "other.vtk"', /points of probe must be the id of an earlier/],
  ['"filter": "slice"', '"filter": "constructor"', /no step "constructor"/],
  ['"normal": "x"', '"normal": [0, 0, 0]', /normal of slice must be/],
  ['"turbo"', '"neon"', /colorMap of an actor must be/],
  ['"viewAngle": 25', '"viewAngle": 250', /viewAngle of the camera must be/],
  ['[10, -9, 8]', '[2, 2, 2]', /position and focal point/],
  ['{ "text": "Run 7" }', 'null', /damaged: a label/],
] as const)('%s changed to %s is refused in one line', ([before, after, message]) => {
  expect(() => parseScene(VERSION_1.replace(before, after), 's.json')).toThrow(message);
});

test('a scene alone uses the open file, and without its file changes nothing', async () => {
  const { open, labels, messages } = await opened({ 'other.vtk': CUBE });
  await open({ 's.json': VERSION_1 });
  expect(labels()).toEqual(['other.vtk']);
  expect(messages).toEqual([expect.stringContaining('needs the file "cube.vtk"')]);
  await open({ 'cube.vtk': CUBE });
  await open({ 's.json': VERSION_1 });
  expect(labels()).toEqual(['cube.vtk', 'Threshold', 'Probe', 'Slice']);
});

test('a folder opens the files that no other refers to, and its series steps round', async () => {
  const { workspace, labels } = await opened({
    'run/all.series': seriesFile('steps/0.vtk', 'steps/1.vtk'),
    'run/steps/0.vtk': gridFile(2, { x: (x) => x }),
    'run/steps/1.vtk': gridFile(3, { x: (x) => x }),
    'run/tool.vtk': CUBE,
    'run/settings.json': '{}',
  });
  expect(labels()).toEqual(['all.series', 'tool.vtk']);
  const { timeline, scene, stages } = workspace;
  expect(timeline.times).toEqual([0, 0.5]);
  for (const cells of [8, 1]) {
    timeline.goTo(timeline.step + 1);
    await scene.settled();
    expect(stages[0].cellCount).toBe(cells);
  }
  expect(saveScene(workspace).nodes[0]).toMatchObject({ file: 'all.series' });
});

test('a series of bare points shows at each step, in a box that follows it', async () => {
  const cloud = (far) =>
    `# vtk DataFile Version 3.0\nc\nASCII\nDATASET POLYDATA\nPOINTS 2 float\n0 0 0 ${far} 1 1\n`;
  const series = { 'c.series': seriesFile('0.vtk', '1.vtk'), '0.vtk': cloud(1), '1.vtk': cloud(3) };
  const { workspace, messages } = await opened(series);
  const [file] = workspace.stages;
  expect(file.cellCount).toBe(2);
  workspace.addFilter(file, { filter: 'extractCells', options: { ids: [0] } });
  workspace.timeline.goTo(1);
  await workspace.scene.settled();
  expect(workspace.bounds).toEqual([0, 3, 0, 1, 0, 1]);
  workspace.remove(file);
  expect(await workspace.scene.clock.timeSteps()).toEqual([]);
  expect(messages).toEqual([]);
});

test('a file of field data alone opens, and says why nothing shows', async () => {
  const table = '# vtk DataFile Version 3.0\nt\nASCII\nFIELD f 1\nresidual 1 2 float\n1 0.5\n';
  const { labels, messages } = await opened({ 'table.vtk': table });
  expect(labels()).toEqual(['table.vtk']);
  expect(messages).toEqual([expect.stringContaining('only field data')]);
});

test('a filter outlives its second input', async () => {
  const { workspace, labels } = await opened({ 'cube.vtk': CUBE, 's.json': VERSION_1 });
  workspace.remove(workspace.stages[3]);
  expect(labels()).toEqual(['cube.vtk', 'Threshold', 'Probe']);
  expect((await workspace.stages[2].node.update()).pointCount).toBe(1);
});

test('a result takes the colours of an array that its filter made, moved or dropped', async () => {
  const { workspace, messages } = await opened({ 'cube.vtk': CUBE });
  const stages = ['elevation', 'pointDataToCellData', 'outline', 'normals'].map((filter) =>
    workspace.addFilter(workspace.stages[0], { filter }),
  );
  await workspace.scene.settled();
  expect(stages.map(({ look }) => [look.colorBy, look.association])).toEqual([
    ['Elevation', 'point'],
    ['height', 'cell'],
    [null, undefined],
    ['height', 'point'],
  ]);
  expect(messages).toEqual([]);
});

test('a plot has a gap where its line is outside the data', async () => {
  const { workspace } = await opened({ 'cube.vtk': CUBE });
  const options = { start: [-1, 1, 1], end: [5, 1, 1], resolution: 3 };
  const { node } = workspace.addFilter(workspace.stages[0], { filter: 'sampleLine', options });
  const { values, range } = seriesOf(await node.update(), 'width');
  expect([...values]).toEqual([NaN, 10, 30, NaN]);
  expect(range).toEqual([10, 30]);
});
