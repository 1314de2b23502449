import { getAllEntities } from 'bitecs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MultiBlock, PolyData, sphere } from '../../app/index.ts';
import { planFrame } from '../../systems/draw.ts';
import { cube, openScene } from '../support/scenes.ts';

/** A sphere of radius 1 with 2n(n - 2) triangles. */
const ball = (n) => sphere({ radius: 1, thetaResolution: n, phiResolution: n });
const [FINE, MIDDLE, COARSE] = [64, 16, 6].map(ball);
const GIVEN = [
  { data: MIDDLE, distance: 10, error: 0.02 },
  { data: COARSE, distance: 20, error: 0.2 },
];

function standAt(scene, z, x = 0) {
  scene.camera.set({ position: [x, 0, z], focalPoint: [0, 0, 0], viewUp: 'y' });
}

function drawnParts({ world: { components } }, actor) {
  return components.Geometry.parts[components.Drawn.dataset[actor.entity]];
}

/** Frames on a made-up clock, which each one moves on by what `costOf` says for its triangles. */
function pace(scene, costOf) {
  let [now, turn] = [0, 0];
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const queue = [0];
  return (count, moving = true) =>
    Array.from({ length: count }, () => {
      if (moving) standAt(scene, scene.camera.position[2], 1e-3 * (++turn % 2));
      const { triangles } = scene.frame();
      // As on a GPU, a frame's cost shows one frame late.
      queue.push(triangles);
      now += Math.max(1000 / 60, costOf(queue.shift()));
      return triangles;
    });
}

describe('given levels', () => {
  test('distance picks the level and its property, and does not flicker at a threshold', async () => {
    const { scene } = openScene();
    const property = scene.createProperty({ color: 'red' });
    const actor = scene.add(FINE, {
      lod: [GIVEN[0], { ...GIVEN[1], property }],
      lodBy: 'distance',
    });
    standAt(scene, 5);
    await scene.settled();
    const levels = [5, 9.9, 10.1, 9.9, 10.1, 8, 21].map((z) => {
      standAt(scene, z);
      return [scene.frame().triangles, actor.level];
    });
    const [fine, middle, coarse] = [FINE, MIDDLE, COARSE].map((data, i) => [data.cellCount, i]);
    expect(levels).toEqual([fine, fine, middle, middle, middle, fine, coarse]);
    const { color } = scene.world.components.Appearance;
    expect([...color.subarray(4 * actor.entity, 4 * actor.entity + 3)]).toEqual([1, 0, 0]);
  });

  test('the error on screen stays within the tolerance in motion, and is none at rest', async () => {
    const { scene } = openScene({ size: [600, 600] });
    const actor = scene.add(FINE, { lod: GIVEN, lodBy: 'error', scale: 2 });
    await scene.settled();
    const frames = pace(scene, () => 0);
    // A unit at distance d covers 1120 / d pixels, so 2 pixels allow 0.04 from 22.4 and 0.4 from 224.
    const levels = [20, 30, 200, 300].map((z) => {
      standAt(scene, z);
      return frames(1) && actor.level;
    });
    expect(levels).toEqual([0, 1, 1, 2]);
    expect([frames(10, false) && actor.level, frames(5, false) && actor.level]).toEqual([2, 0]);
    expect(frames(3, false)).toEqual([0, 0, 0]);
  });

  test('a level can be forced, follows its node, and goes with it', async () => {
    const { scene } = openScene();
    const node = scene.sphere({ thetaResolution: 8, phiResolution: 8 });
    const actor = scene.add(FINE, { lod: [{ data: node }], level: 5, visible: false });
    await scene.settled();
    expect(node.runCount).toBe(0);
    actor.set({ visible: true });
    node.set({ thetaResolution: 10 });
    await scene.settled();
    expect([scene.frame().triangles, actor.level]).toEqual([120, 1]);
    node.dispose();
    expect([scene.frame().triangles, actor.levelCount]).toEqual([FINE.cellCount, 1]);
  });

  test('bad levels are refused and leave nothing behind', () => {
    const { scene } = openScene();
    const foreign = openScene().scene.sphere();
    expect(() => scene.add(FINE, { lod: [GIVEN[0], { data: foreign }] })).toThrow(/same scene/);
    expect(() => scene.add(FINE, { lod: [FINE.points] })).toThrow(/a level/);
    expect(() => scene.add(FINE, { lod: [{ data: FINE, error: -1 }] })).toThrow(/error of a level/);
    expect([...scene.handles.keys()]).toEqual([scene.view.entity]);
  });
});

describe('the budget', () => {
  async function crowd(options = {}) {
    const { scene } = openScene();
    scene.lod.set({ movingMs: 100, ...options });
    const actors = [1, 0.3, 0.1].map((scale) => scene.add(FINE, { lod: GIVEN, scale }));
    standAt(scene, 8);
    await scene.settled();
    return { scene, actors, levels: () => actors.map(({ level }) => level) };
  }

  test('a slow machine gets frames within it, with the most detail for the largest, and no flicker', async () => {
    const { scene, levels } = await crowd();
    const costOf = (triangles) => 10 + triangles / 150;
    const frames = pace(scene, costOf);
    frames(20);
    const steady = new Set(frames(100));
    expect([...steady].map((triangles) => costOf(triangles) <= 100)).toEqual([true]);
    expect(levels()).toEqual([0, 1, 1]);
    frames(20, false);
    expect(levels()).toEqual([0, 0, 0]);
    expect(frames(1)).toEqual([...steady]);
  });

  test('a quick machine keeps full detail through a hiccup, and regains it after a slow spell', async () => {
    const { scene, levels } = await crowd({ movingMs: 20 });
    let ms = 0;
    const frames = pace(scene, () => ms);
    frames(10);
    ms = 900;
    frames(1);
    ms = 0;
    expect(new Set(frames(20))).toEqual(new Set([3 * FINE.cellCount]));
    ms = 300;
    frames(20);
    expect(levels()).toEqual([2, 2, 2]);
    ms = 0;
    frames(200);
    expect(levels()).toEqual([0, 0, 0]);
  });

  test('antialiasing goes before any detail does, and is back at rest', async () => {
    const { scene, levels } = await crowd();
    const isSmooth = () => planFrame(scene.world).frame.antialias;
    const frames = pace(scene, (triangles) => triangles / (isSmooth() ? 80 : 400));
    expect(new Set(frames(60))).toEqual(new Set([3 * FINE.cellCount]));
    expect([isSmooth(), levels()]).toEqual([false, [0, 0, 0]]);
    expect(frames(20, false).filter(Boolean)).toEqual([3 * FINE.cellCount]);
    expect(isSmooth()).toBe(true);
  });

  test("'auto' makes levels only for a large mesh, and only once frames are too slow", async () => {
    const { scene } = openScene();
    const actors = [ball(104), FINE].map((data) => scene.add(data, { lod: 'auto' }));
    standAt(scene, 8);
    await scene.settled();
    let ms = 0;
    const frames = pace(scene, () => ms);
    const haveLevels = async () => {
      frames(20);
      await scene.settled();
      return actors.map(({ levelCount }) => levelCount > 1);
    };
    expect(await haveLevels()).toEqual([false, false]);
    ms = 200;
    expect(await haveLevels()).toEqual([true, false]);
  });

  test('rest can have a budget of its own, and all of it can be turned off', async () => {
    const { scene, levels } = await crowd({ stillMs: 500 });
    const frames = pace(scene, (triangles) => triangles / 30);
    frames(30);
    expect(levels()[0]).toBe(1);
    frames(20, false);
    expect(levels()).toEqual([0, 1, 1]);
    scene.lod.set({ enabled: false });
    expect(frames(1)).toEqual([3 * FINE.cellCount]);
  });
});

describe('automatic levels', () => {
  test.each([0, 2])(
    'with %i workers, meshes lead down to a cloud and an outline',
    async (workers) => {
      const { scene, errors } = openScene({ workers });
      const actor = scene.add(FINE, { lod: true });
      await scene.settled();
      expect([actor.level, actor.levelCount]).toEqual([0, 8]);
      const rungs = scene.world.components.LodChoice.rungs[actor.entity];
      const meshes = [1, 2, 3, 4, 5, 6, 7].map((level) => {
        actor.set({ level });
        scene.frame();
        return drawnParts(scene, actor)[0].mesh;
      });
      for (const [i, { triangles }] of meshes.slice(0, 5).entries()) {
        expect(triangles.cellIds.length).toBe(FINE.cellCount / 2 ** (i + 2));
        // The middles of its triangles lie inside the sphere by about the error that it states.
        const p = triangles.positions;
        const middle = (t, k) => (p[9 * t + k] + p[9 * t + 3 + k] + p[9 * t + 6 + k]) / 3;
        const sags = Array.from(
          triangles.cellIds,
          (_, t) => 1 - Math.hypot(...[0, 1, 2].map((k) => middle(t, k))),
        );
        expect(Math.max(...sags) / rungs[i + 1].error).toSatisfy(
          (share) => share > 0.3 && share < 1.5,
        );
      }
      expect(meshes[5].points.cellIds.length).toBe(31);
      expect([meshes[6].lines.cellIds.length, meshes[6].bounds]).toEqual([12, FINE.bounds]);
      expect(errors).toEqual([]);
    },
  );

  test('every level of every block is coloured by the values at its own points', async () => {
    const { scene, errors } = openScene();
    const parts = [cube({ n: 8 }), new PolyData({ points: [] }), cube({ n: 8, x: 2 })];
    const blocks = new MultiBlock({ blocks: parts.map((data, i) => ({ name: `${i}`, data })) });
    const actor = scene.add(blocks, { lod: true, colorBy: 'x' });
    await scene.settled();
    expect(errors).toEqual([]);
    expect(actor.levelCount).toBeGreaterThan(3);
    for (let level = 1; level < actor.levelCount; level++) {
      actor.set({ level });
      scene.frame();
      const { mesh } = drawnParts(scene, actor)[2];
      const { values } = scene.world.components.Coloring.parts[actor.entity][2].array;
      for (const { pointIds, positions } of [mesh.triangles, mesh.lines, mesh.points]) {
        const xs = Array.from(pointIds, (_, i) => positions[3 * i] + mesh.center[0]);
        expect(Array.from(pointIds, (id) => values[id])).toEqual(xs);
      }
      expect(actor.range).toEqual([0, 3]);
    }
    expect(errors).toEqual([]);
  });

  test('new values keep the levels, a new shape replaces them, and they go with the last actor', async () => {
    const { scene } = openScene();
    const entities = getAllEntities(scene.world).length;
    const data = cube({ n: 8 });
    const node = scene.source(data);
    const actor = scene.add(node, { lod: true, level: 1, colorBy: 'x' });
    await scene.settled();
    const [{ mesh }] = drawnParts(scene, actor);
    data.pointData.get('x').values.fill(7);
    node.markModified('x');
    await scene.settled();
    expect(drawnParts(scene, actor)[0].mesh === mesh).toBe(true);
    expect(actor.range).toEqual([7, 7]);
    node.set({ dataset: cube({ n: 8, x: 5 }) });
    await scene.settled();
    expect([actor.level, drawnParts(scene, actor)[0].mesh.bounds[0]]).toEqual([1, 5]);
    node.dispose();
    scene.frame();
    expect(getAllEntities(scene.world).length).toBe(entities);
  });
});
