import { getAllEntities, query } from 'bitecs';
import { describe, expect, test, vi } from 'vitest';
import { ImageGrid, markChanged } from '../../app/index.ts';
import { SYSTEMS } from '../../systems/schedule.ts';
import { cube, openScene, square } from '../support/scenes.ts';

const LOOK_DOWN = { position: [0.5, 0.5, 5], focalPoint: [0.5, 0.5, 0], viewUp: 'y' };

describe('change', () => {
  test('a still scene draws nothing, and each kind of change draws once', async () => {
    const { scene } = openScene();
    const actor = scene.add(square(0, { T: [0, 1, 2, 3] }));
    await scene.settled();
    const still = { actorsVisible: 1, actorsCulled: 0, drawCalls: 0, triangles: 0 };
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 2 });
    for (const change of [
      () => actor.set({ position: [0.1, 0, 0] }),
      () => actor.set({ color: '#369' }),
      () => actor.set({ colorBy: 'T', range: [0, 0.1] }),
      () => actor.set({ edges: true }),
      () => scene.camera.set({ viewAngle: 40 }),
      () => scene.set({ background: 'black' }),
      () => scene.set({ size: [300, 200] }),
    ]) {
      change();
      expect(scene.frame().drawCalls, String(change)).toBe(1);
      const { tick } = scene.world;
      change();
      expect(scene.frame(), String(change)).toMatchObject(still);
      expect(scene.world.tick).toBe(tick);
    }
  });

  test('the derived rows of an untouched actor stay untouched', async () => {
    const { scene } = openScene();
    const cut = scene.source(cube()).clip();
    const actors = [scene.add(square()), scene.add(square()), scene.add(cut)];
    await scene.settled();
    const touchedBy = async (change) => {
      const { tick, components } = scene.world;
      change();
      await scene.settled();
      return actors.map(({ entity }) =>
        ['WorldMatrix', 'WorldBounds', 'Coloring'].filter(
          (name) => components[name].changed[entity] > tick,
        ),
      );
    };
    expect(await touchedBy(() => actors[0].set({ scale: 2 }))).toEqual([
      ['WorldMatrix', 'WorldBounds'],
      [],
      [],
    ]);
    expect(await touchedBy(() => actors[1].set({ colorMap: 'turbo' }))).toEqual([
      [],
      ['Coloring'],
      [],
    ]);
    expect(await touchedBy(() => cut.set({ normal: 'y' }))).toEqual([
      [],
      [],
      ['WorldBounds', 'Coloring'],
    ]);
    expect(await touchedBy(() => scene.camera.set(LOOK_DOWN))).toEqual([[], [], []]);
  });

  test('the systems run in this order', () => {
    const stages = SYSTEMS.map(({ name }) => name).filter((name, i, all) => name !== all[i - 1]);
    expect(stages.join(' ')).toBe(
      'pipeline tessellation locators transform highlights transform camera transform camera cull lod cull colors legends models draw',
    );
  });

  test('no component has two systems that write it', () => {
    // The stages of one system share its name.
    const pairs = SYSTEMS.flatMap(({ name, writes }) => writes.map((one) => `${name} ${one}`));
    const written = [...new Set(pairs)].map((pair) => pair.split(' ').at(-1));
    expect(written).toEqual([...new Set(written)]);
  });

  test('two scenes share no state', async () => {
    const [a, b] = [openScene().scene, openScene().scene];
    const [moved, still] = [a.add(square()), b.add(square())];
    moved.set({ position: [5, 0, 0] });
    expect([still.entity, still.position]).toEqual([moved.entity, [0, 0, 0]]);
    expect(() => b.add(moved.node)).toThrow('same scene');
  });

  test('a dataset’s node, meshes and blocks go with its last actor', async () => {
    const { scene } = openScene();
    const empty = getAllEntities(scene.world).length;
    const data = square();
    const [first, second] = [scene.add(data), scene.add(data)];
    const { node } = first;
    await scene.settled();
    expect(second.node).toBe(node);
    first.dispose();
    expect(scene.frame()).toMatchObject({ actorsVisible: 1, triangles: 2 });
    second.dispose();
    expect(() => scene.add(square(), { lineWidth: -1 })).toThrow('lineWidth');
    expect(getAllEntities(scene.world)).toHaveLength(empty);
    expect(scene.frame()).toMatchObject({ actorsVisible: 0, triangles: 0 });
  });
});

describe('transform and culling', () => {
  test('an actor is scaled, then turned about its origin, then moved', async () => {
    const { scene } = openScene();
    const placement = {
      origin: [1, 0, 0],
      scale: [2, 3, 1],
      orientation: [0, 0, 90],
      position: [0, 0, 7],
    };
    const actor = scene.add(square(), placement);
    await scene.settled();
    expect(actor.bounds).toEqual([-2, 1, -2, 0, 7, 7].map((value) => expect.closeTo(value, 12)));
  });

  test('actors beside or behind the view are culled, and hidden ones are not counted', async () => {
    const { scene } = openScene();
    scene.camera.set(LOOK_DOWN);
    const data = square();
    for (const position of [
      [0, 0, 0],
      [9, 0, 0],
      [0, -9, 0],
      [0, 0, 9],
    ])
      scene.add(data, { position });
    scene.add(data, { visible: false });
    await scene.settled();
    expect(scene.frame()).toMatchObject({ actorsVisible: 1, actorsCulled: 3, triangles: 2 });
  });

  test('a close look at a large surface draws only the cell blocks in view', async () => {
    const { scene } = openScene();
    scene.add(new ImageGrid({ dimensions: [257, 257, 1] }));
    await scene.settled();
    expect(query(scene.world, [scene.world.components.CellBlock])).toHaveLength(8);
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 2 * 256 ** 2 });
    scene.camera.set(LOOK_DOWN);
    expect(scene.frame().triangles).toBe(16_384);
  });

  test.each([0, 2])(
    'a crowd that a user system moves is placed and culled on %i workers',
    async (workers) => {
      const { scene, errors } = openScene({ workers });
      scene.camera.set(LOOK_DOWN);
      const data = square();
      const actors = Array.from({ length: 21_000 }, () => scene.add(data));
      await scene.settled();
      let lap = 0;
      scene.addSystem((world) => {
        const { Transform } = world.components;
        for (const [i, { entity }] of actors.entries()) {
          Transform.position[3 * entity] = i % 3 === lap ? 0 : 10 + i;
          markChanged(world, Transform, entity);
        }
      });
      for (; lap < 3; lap++) {
        expect(scene.frame()).toMatchObject({ actorsVisible: 7000, actorsCulled: 14_000 });
        expect(actors.findIndex(({ bounds, position }) => bounds[0] !== position[0])).toBe(-1);
      }
      expect(errors).toEqual([]);
    },
  );
});

describe('the camera', () => {
  test('frames each new actor, but not a moving cut, until it is set', async () => {
    const { scene } = openScene();
    const focusAfter = async (change) => {
      change();
      await scene.settled();
      return scene.camera.focalPoint[0];
    };
    const cut = scene.source(cube()).clip({ origin: [0.5, 0, 0], normal: 'x' });
    expect(await focusAfter(() => scene.add(cut))).toBe(0.75);
    for (const x of [2, 0.25])
      expect(await focusAfter(() => cut.set({ origin: [x, 0, 0] }))).toBe(0.75);
    cut.dispose();
    expect(await focusAfter(() => scene.add(square(10)))).toBe(10.5);
    scene.camera.set(LOOK_DOWN);
    expect(await focusAfter(() => scene.add(square(20)))).toBe(0.5);
    expect(await focusAfter(() => scene.camera.fit())).toBe(15.5);
  });
});

describe('colour', () => {
  test('the range is that of the array before any filter', async () => {
    const { scene } = openScene();
    const actor = scene.add(scene.source(cube({ x: 3 })).clip({ normal: 'x' }), { colorBy: 'x' });
    await scene.settled();
    expect(actor.range).toEqual([3, 4]);
  });

  test('an unknown array is reported once and drawn plain, until a known one is chosen', async () => {
    const { scene, errors } = openScene();
    const cut = scene.source(cube()).clip();
    const actor = scene.add(cut, { colorBy: 'Temp' });
    await scene.settled();
    cut.set({ normal: 'z' });
    await scene.settled();
    expect(scene.frame().drawCalls).toBe(1);
    expect(errors.map(({ origin }) => origin === actor)).toEqual([true]);
    expect(actor.error.message).toMatch(/"Temp".*"x", "wave".*"id"/);
    actor.set({ colorBy: 'id' });
    scene.frame();
    expect([actor.error, actor.range]).toEqual([undefined, [0, 7]]);
  });
});

describe('user systems', () => {
  test('run in order with the frame’s dt, until they are removed', () => {
    const { scene } = openScene();
    const calls = [];
    const remove = scene.addSystem((_, dt) => calls.push(['first', dt]));
    scene.addSystem((_, dt) => calls.push(['second', dt]), { name: 'spin' });
    const names = Object.keys(scene.frame(0.5).systemMs);
    expect([...names.slice(0, 3), names.at(-1)]).toEqual(['user', 'spin', 'pipeline', 'draw']);
    remove();
    scene.frame(0.25);
    expect(calls).toEqual([
      ['first', 0.5],
      ['second', 0.5],
      ['second', 0.25],
    ]);
  });

  test.each([7, 30, 60, 144])(
    'a fixed step takes 100 steps a second at %i frames a second',
    (rate) => {
      const { scene } = openScene();
      const steps = [];
      scene.addSystem((_, dt) => steps.push(dt), { fixedStep: 0.01 });
      for (let frame = 0; frame < rate; frame++) scene.frame(1 / rate);
      expect(steps).toEqual(new Array(100).fill(0.01));
    },
  );

  test('a stall is not made up for in later frames', () => {
    const { scene } = openScene();
    const step = vi.fn();
    scene.addSystem(step, { fixedStep: 0.5 });
    scene.frame(3600);
    scene.frame(0.5);
    expect(step).toHaveBeenCalledTimes(241);
  });

  test('one that throws is reported and removed, and the frame is still drawn', async () => {
    const { scene, errors } = openScene();
    scene.add(square());
    await scene.settled();
    scene.addSystem(function wobble() {
      throw new Error('Out of range');
    });
    expect(scene.frame().drawCalls).toBe(1);
    scene.frame();
    await scene.settled();
    expect(errors.map(({ error }) => error.message)).toEqual([
      expect.stringMatching(/wobble.*Out of range/),
    ]);
  });

  test('the frame loop runs them from start to stop', ({ onTestFinished }) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const { scene } = openScene();
    let elapsed = 0;
    scene.addSystem((_, dt) => (elapsed += dt));
    scene.start().start();
    vi.advanceTimersByTime(1000);
    scene.stop();
    vi.advanceTimersByTime(1000);
    expect(elapsed).toBeCloseTo(1, 1);
    expect(scene.running).toBe(false);
  });
});
