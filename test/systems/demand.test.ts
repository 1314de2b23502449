import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { defineFilter, write } from '../../app/index.ts';
import { BRACKET, cube, openScene } from '../support/scenes.ts';

const runCounts = (...nodes) => nodes.map(({ runCount }) => runCount);
const meshOf = (scene, actor) => {
  const { Geometry, Mapper } = scene.world.components;
  return Geometry.parts[Mapper.dataset[actor.entity]][0].mesh;
};

/** Five steps at times 0, 10 and so on, in which `x` runs from the step's number to one more. */
async function series() {
  const folder = mkdtempSync(join(tmpdir(), 'cellwright-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const steps = [0, 1, 2, 3, 4].map((step) => {
    const data = cube();
    data.pointData.set(
      'x',
      data.pointData.get('x').values.map((x) => x + step),
    );
    return { time: 10 * step, data };
  });
  await write(join(folder, 'run.pvd'), steps);
  return folder;
}

describe.each([0, 2])('on %i workers', (workers) => {
  test('a node that two inputs share runs once, a cycle is refused, and inputs can be changed', async () => {
    const { scene } = openScene({ workers });
    const [source, far] = [scene.source(cube()), scene.source(cube({ x: 5 }))];
    const shared = source.clip({ normal: 'x' });
    const [left, right] = [shared.surface(), shared.slice()];
    const both = left.append({ inputs: [right, cube({ x: 2 })] });
    expect((await both.update()).bounds.slice(0, 2)).toEqual([0.5, 3]);
    expect(runCounts(shared, left, right, both)).toEqual([1, 1, 1, 1]);

    expect(() => shared.connect(both)).toThrow('cycle');
    expect(() => both.set({ inputs: [both.surface()] })).toThrow('cycle');
    expect(() => both.set({ inputs: [openScene().scene.source(cube())] })).toThrow('same scene');
    expect(both.stale).toBe(false);
    right.connect(far);
    expect((await both.update()).bounds[1]).toBeGreaterThan(5);
    expect(runCounts(shared, left, right, both)).toEqual([1, 1, 2, 2]);
    both.set({ inputs: [] });
    far.dispose();
    expect([right.disposed, both.disposed]).toEqual([true, false]);
  });

  test('sources are nodes, and a function among the options runs too', async () => {
    const { scene } = openScene({ workers });
    const ball = scene.sphere({ radius: 2 });
    expect((await ball.update()).bounds[5]).toBeCloseTo(2);
    expect((await ball.set({ radius: 3 }).update()).bounds[5]).toBeCloseTo(3);
    const run = (input, { shift }) => cube({ x: shift(input.cellCount) });
    const moved = defineFilter({
      name: 'moved',
      options: { shift: 'formula' },
      module: 'data:,',
      run,
    });
    const node = scene.source(cube()).pipe(moved, { shift: (count) => count + 1 });
    expect((await node.update()).bounds[0]).toBe(9);
  });

  test('released data is made again only on demand', async () => {
    const { scene } = openScene({ workers, releaseData: true });
    const file = scene.load(BRACKET);
    const cut = file.clip();
    const [skin, plane] = [cut.surface(), cut.slice()];
    const both = skin.append({ inputs: [plane] });
    await both.update();
    expect([file, cut, skin].map(({ memorySize }) => memorySize)).toEqual([0, 0, 0]);
    expect(both.memorySize).toBeGreaterThan(both.output.points.byteLength);
    await both.update();
    expect([both.stale, ...runCounts(file, cut, both)]).toEqual([false, 1, 1, 1]);

    file.releaseData = false;
    await both.release().update();
    await both.release().update();
    expect(runCounts(file, cut, both)).toEqual([2, 3, 3]);
    scene.add(cut);
    await Promise.all([scene.settled(), skin.update()]);
    expect([scene.frame().actorsVisible, cut.memorySize > 0]).toEqual([1, true]);
  });

  test('an array that changes in place recolours, and rebuilds only the shapes that follow it', async () => {
    const { scene } = openScene({ workers });
    const data = cube();
    const source = scene.source(data);
    const nodes = [source, source.clip(), source.contour({ array: 'x', values: 0.25 })];
    const actors = nodes.map((node) => scene.add(node, { colorBy: 'x' }));
    await scene.settled();
    const meshes = actors.map((actor) => meshOf(scene, actor));
    const { values } = data.pointData.get('x');
    values.set(values.map((x) => 2 * x));
    source.markModified('x');
    await scene.settled();
    expect(actors.map((actor, i) => meshOf(scene, actor) === meshes[i])).toEqual([
      true,
      true,
      false,
    ]);
    expect([actors[0].range, actors[2].bounds[0]]).toEqual([[0, 2], 0.125]);
    expect(nodes[1].output.pointData.get('x').range()[1]).toBe(2);

    data.points.set(data.points.map((x) => 3 * x));
    source.markModified();
    await scene.settled();
    expect([actors[0].bounds[1], actors[1].bounds[1]]).toEqual([3, 3]);
    expect(() => source.markModified('y')).toThrow('"y"');
  });

  test('the clock selects steps, and leaves the camera, the colours and other files alone', async () => {
    const { scene, errors } = openScene({ workers });
    const path = join(await series(), 'run.pvd');
    const [file, fixed, still] = [
      scene.load(path),
      scene.load(path, { step: 1 }),
      scene.load(BRACKET),
    ];
    const actor = scene.add(file.clip(), { colorBy: 'x' });
    await Promise.all([scene.settled(), fixed.update(), still.update()]);
    const [position, mesh] = [scene.camera.position, meshOf(scene, actor)];
    for (const time of [25, 29]) {
      scene.clock.set({ time });
      await scene.settled();
      expect(actor.node.output.pointData.get('x').range()[1]).toBe(3);
    }
    await Promise.all([fixed.update(), still.update()]);
    expect(runCounts(file, fixed, still)).toEqual([2, 1, 1]);
    expect([actor.range, scene.camera.position, errors]).toEqual([[0, 1], position, []]);
    expect(meshOf(scene, actor)).toBe(mesh);
    expect(await scene.clock.timeSteps()).toEqual([0, 10, 20, 30, 40]);
    scene.clock.set({ time: undefined });
    expect((await file.update()).pointData.get('x').range()).toEqual([0, 1]);
  });

  test('steps are read ahead, as far as the budget goes', async () => {
    const { scene } = openScene({ workers });
    const folder = await series();
    const file = scene.load(join(folder, 'run.pvd'));
    await file.update();
    const bytes = file.memorySize;
    scene.clock.set({ time: 10, prefetchBytes: 2.5 * bytes });
    await file.update();
    await vi.waitFor(() => expect(file.memorySize).toBe(3 * bytes), 20_000);
    for (const step of [2, 3, 4]) writeFileSync(join(folder, `run/run_${step}.vtu`), 'gone');
    scene.clock.set({ time: 30 });
    expect((await file.update()).pointData.get('x').range()).toEqual([3, 4]);
    scene.clock.set({ time: 40 });
    await expect(file.update()).rejects.toThrow('run_4.vtu');
    expect(file.output.pointData.get('x').range()).toEqual([3, 4]);
  });

  test('each run has a start and an end, and a signal stops only what nobody else waits for', async () => {
    const { scene } = openScene({ workers });
    const events = [];
    scene.on('start', ({ kind }) => events.push(kind));
    scene.on('end', (_, outcome) => events.push(outcome));
    const file = scene.load(BRACKET);
    const shell = file.contour({ array: 'none' });
    for (const shared of [false, true]) {
      const controller = new AbortController();
      const updates = [shell.update({ signal: controller.signal }), shared && file.update()];
      controller.abort();
      await expect(updates[0]).rejects.toMatchObject({ code: 'cancelled' });
      await updates[1];
      await vi.waitFor(() => expect(events).toHaveLength(shared ? 4 : 2));
    }
    await expect(shell.update()).rejects.toThrow('"none"');
    expect(events).toEqual(['load', 'cancelled', 'load', 'done', 'contour', 'failed']);
  });
});

test("a user's source and filter run in a worker, from their own module", async () => {
  const script = `
    import { createScene } from 'cellwright';
    import { dot, stamp } from './test/support/own-filter.js';
    const source = createScene({ workers: 1 }).source(dot, { at: [1, 2, 3] });
    const node = source.pipe(stamp);
    const { points, fieldData } = await node.update();
    const failures = [node.set({ refuse: true }), source.pipe(stamp.from('file:///absent.js'))];
    const codes = await Promise.all(failures.map((n) => n.update().catch(({ code }) => code)));
    console.log(JSON.stringify([[...points], fieldData.get('thread').values[0] > 0, codes]));`;
  const cwd = resolve(import.meta.dirname, '../..');
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--input-type=module', '-e', script],
    { cwd },
  );
  expect(JSON.parse(stdout)).toEqual([[1, 2, 3], true, ['bad-data', 'unreadable']]);
});
