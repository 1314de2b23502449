import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { BRACKET, cube, openScene } from '../support/scenes.ts';

const at = (x: number) => ({ origin: [x, 0, 0], normal: 'x' });
const runCounts = (...nodes) => nodes.map(({ runCount }) => runCount);

describe.each([0, 2])('the lazy pipeline on %i workers', (workers) => {
  function openChain() {
    const { scene, errors } = openScene({ workers });
    const source = scene.source(cube());
    const cut = source.clip(at(0.25));
    return { scene, errors, source, cut, skin: cut.surface() };
  }

  test('nothing runs until something needs it', async () => {
    const { scene, source, cut, skin } = openChain();
    cut.set(at(0.75));
    const actor = scene.add(skin, { visible: false });
    scene.frame();
    await scene.settled();
    expect(runCounts(source, cut, skin)).toEqual([0, 0, 0]);
    expect(cut.output).toBeUndefined();

    await cut.update();
    expect(runCounts(source, cut, skin)).toEqual([1, 1, 0]);
    actor.set({ visible: true });
    await scene.settled();
    expect(runCounts(source, cut, skin)).toEqual([1, 1, 1]);
  });

  test('a change reruns its node and those after it, and the old output stays until then', async () => {
    const { source, cut, skin } = openChain();
    const sibling = source.slice();
    const [before] = await Promise.all([skin.update(), sibling.update(), skin.update()]);
    cut.set(at(0.75));
    expect([source, cut, skin, sibling].map(({ stale }) => stale)).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect(skin.output).toBe(before);

    expect((await skin.update()).bounds).toEqual([0.75, 1, 0, 1, 0, 1]);
    await sibling.update();
    expect(runCounts(source, cut, skin, sibling)).toEqual([1, 2, 2, 1]);
    expect(before.bounds).toEqual([0.25, 1, 0, 1, 0, 1]);
  });

  test('an equal value is no change, but a vector that was rewritten in place is', async () => {
    const { cut } = openChain();
    const origin = [0.25, 0, 0];
    await cut.update();
    expect(cut.set({ origin }).stale).toBe(false);
    origin[0] = 0.5;
    cut.set({ origin });
    origin[0] = 0.75;
    expect(cut.set({ origin }).stale).toBe(true);
    expect((await cut.update()).bounds[0]).toBe(0.75);
  });

  test('a frame keeps the last picture while a job runs', async () => {
    const { scene, cut } = openChain();
    const actor = scene.add(cut);
    expect(scene.frame().triangles).toBe(0);
    await scene.settled();
    const { triangles } = scene.frame();
    cut.set(at(0.75));
    scene.camera.set({ viewAngle: 40 });
    expect(scene.frame().triangles).toBe(triangles);
    expect(actor.bounds[0]).toBe(0.25);
    await scene.settled();
    expect(actor.bounds[0]).toBe(0.75);
  });

  test('values that are overtaken never run, and the last one lands', async () => {
    const { scene, cut } = openChain();
    const actor = scene.add(cut);
    await scene.settled();
    for (let step = 1; step <= 60; step++) {
      cut.set(at(step / 64));
      scene.frame();
    }
    await scene.settled();
    expect(cut.runCount).toBeLessThanOrEqual(3);
    expect(actor.bounds[0]).toBe(60 / 64);
  });

  test('results reach the screen during a drag that never pauses', async () => {
    const { scene, cut } = openChain();
    const actor = scene.add(cut);
    const shown = new Set();
    for (let step = 1; shown.size < 5; step++) {
      cut.set(at(1 - 1 / (step + 1)));
      scene.frame();
      shown.add(actor.bounds[0]);
      await new Promise(setImmediate);
    }
    await scene.settled();
    expect(actor.bounds[0]).toBeCloseTo(cut.options.origin[0], 12);
  });

  test('every update resolves with the latest options, and the run that they overtook is dropped', async () => {
    const { source, cut } = openChain();
    await source.update();
    const results = await Promise.all([0.25, 0.5, 0.75].map((x) => cut.set(at(x)).update()));
    expect(results.map(({ bounds }) => bounds[0])).toEqual([0.75, 0.75, 0.75]);
    expect(cut.runCount).toBe(1);
  });

  test('a failed filter is reported once, keeps its output, and recovers when it is set right', async () => {
    const { scene, errors, source } = openChain();
    const shell = source.contour({ array: 'x', values: [0.25] });
    const after = shell.surface();
    const [actor] = [scene.add(after), scene.add(shell)];
    await scene.settled();
    shell.set({ array: 'Temp' });
    for (let i = 0; i < 3; i++) await scene.settled();
    expect(errors).toHaveLength(1);
    expect(errors[0].origin).toBe(shell);
    expect(errors[0].error).toMatchObject({ code: 'unknown-array' });
    expect(actor.error.message).toMatch(/"Temp".*"x", "wave"/);
    await expect(after.update()).rejects.toThrow('"Temp"');
    expect(scene.frame().actorsVisible).toBe(2);

    shell.set({ array: 'x', values: [0.75] });
    await scene.settled();
    expect(actor.error).toBeUndefined();
    expect(actor.bounds[0]).toBe(0.75);
    expect(runCounts(shell, after)).toEqual([2, 2]);
  });

  test('a truncated file is named, the rest of the scene is drawn, and a whole file replaces it', async () => {
    const { scene, errors, cut } = openChain();
    const bytes = readFileSync(BRACKET);
    const file = scene.load(bytes.subarray(0, bytes.length >> 1), { name: 'half.vtu' });
    scene.add(file.slice());
    scene.add(cut);
    await scene.settled();
    expect(errors.map(({ error, origin }) => [error.code, origin === file])).toEqual([
      ['bad-file', true],
    ]);
    expect(errors[0].error.message).toContain('half.vtu');
    expect(scene.frame().actorsVisible).toBe(1);

    await expect(file.set({ name: 'renamed.vtu' }).update()).rejects.toThrow('renamed.vtu');
    file.set({ source: BRACKET });
    await scene.settled();
    expect(file.output.cellCount).toBe(26_513);
    expect(scene.frame().actorsVisible).toBe(2);
  });

  test('disposal takes the nodes and actors downstream, and ends their updates', async () => {
    const { scene, errors, source, cut, skin } = openChain();
    const [actor, other] = [scene.add(skin), scene.add(source)];
    await source.update();
    scene.frame();
    const update = skin.update();
    cut.dispose();
    const heir = source.slice();
    await expect(update).rejects.toMatchObject({ code: 'disposed' });
    await scene.settled();
    expect([cut, skin, actor, other].map(({ disposed }) => disposed)).toEqual([
      true,
      true,
      true,
      false,
    ]);
    expect(() => skin.set({})).toThrow('disposed');
    expect([heir.runCount, heir.output, errors.length]).toEqual([0, undefined, 0]);
  });

  test('a scene that is disposed of in mid-job ends quietly, and another on its pool carries on', async () => {
    const [first, second] = [openChain(), openChain()];
    first.scene.add(first.skin);
    const settled = first.scene.settled();
    const update = second.skin.update();
    await first.source.update();
    first.scene.dispose();
    await settled;
    expect(() => first.scene.frame()).toThrow('disposed');
    expect(first.errors).toEqual([]);
    expect((await update).bounds[0]).toBe(0.25);
  });

  test('the frame loop alone brings a change to the screen', async () => {
    const { scene, cut } = openChain();
    const actor = scene.add(cut);
    const outputs = [];
    scene.on('output', (node) => outputs.push(node.kind));
    scene.start();
    await vi.waitFor(() => expect(actor.bounds[0]).toBe(0.25), 20_000);
    cut.set(at(0.75));
    await vi.waitFor(() => expect(actor.bounds[0]).toBe(0.75), 20_000);
    expect(outputs).toEqual(['source', 'clip', 'clip']);
  });
});

test('a bad option is refused at once, and changes nothing', async () => {
  const cut = openScene().scene.source(cube()).clip(at(0.25));
  await cut.update();
  expect(() => cut.set({ origin: [0.5, 0, 0], normal: [0, 0, 0] })).toThrow('normal of clip');
  expect(() => cut.set({ orign: [0, 0, 0] })).toThrow('no option "orign"');
  expect(cut.stale).toBe(false);
});
