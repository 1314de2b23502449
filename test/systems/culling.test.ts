import { expect, test } from 'vitest';
import { PolyData, sphere } from '../../app/index.ts';
import { cube, openScene, square } from '../support/scenes.ts';

/** The camera looks down on the origin from z = 10, and sees 2.68 up and down there. */
function lookingDown(culling = {}) {
  const opened = openScene({ size: [400, 400] });
  opened.scene.camera.set({ position: [0, 0, 10], focalPoint: [0, 0, 0], viewUp: 'y' });
  opened.scene.culling.set(culling);
  return opened;
}

async function counts(scene) {
  await scene.settled();
  const { actorsVisible, actorsCulled } = scene.frame();
  return [actorsVisible, actorsCulled];
}

const WALL = { position: [-1.5, -1.5, 1], scale: 3 };

test('clusters of actors in, across and out of view are culled as their actors would be', async () => {
  const { scene } = openScene();
  const node = scene.source(cube());
  const actors = Array.from({ length: 512 }, (_, x) =>
    scene.add(node, { position: [x, 0, 0], scale: 0.1 }),
  );
  scene.set({ size: [1e4, 1e4] });
  const hidden = new Set();
  for (const [middle, half, toHide] of [
    [256, 900],
    [256, 127.5],
    [128, 900],
    [60, 20.5],
    [256, 900, 300],
  ]) {
    if (toHide) hidden.add(actors[toHide].set({ visible: false }));
    const pose = { position: [middle, 0, 9], focalPoint: [middle, 0, 0], viewUp: 'y' };
    scene.camera.set({ ...pose, parallel: true, parallelScale: half });
    await scene.settled();
    const expected = actors.map((actor, x) => !hidden.has(actor) && Math.abs(x - middle) < half);
    expect(actors.map(({ inView }) => inView)).toEqual(expected);
    expect(scene.frame().actorsVisible).toBe(expected.filter(Boolean).length);
  }
});

test('an actor is kept if any view that shows it sees it', async () => {
  const { scene } = lookingDown();
  const side = scene.addView({ viewport: [0.5, 0, 1, 1] });
  side.camera.set({ position: [50, 0, 10], focalPoint: [50, 0, 0], viewUp: 'y' });
  const actor = scene.add(square(50));
  expect([await counts(scene), actor.inView]).toEqual([[0, 1], false]);
  actor.set({ view: [scene.view, side] });
  expect([await counts(scene), actor.inView]).toEqual([[1, 0], true]);
  side.dispose();
  scene.culling.set({ frustum: false });
  expect(await counts(scene)).toEqual([1, 0]);
});

test('a point outside the view is kept if it is large enough to reach in', async () => {
  const { scene } = lookingDown();
  const point = new PolyData({ points: [3.2, 0, 0], cells: { types: 1, connectivity: [0] } });
  const actor = scene.add(point);
  expect(await counts(scene)).toEqual([0, 1]);
  actor.set({ pointSize: 90 });
  expect(await counts(scene)).toEqual([1, 0]);
});

test('what is too small on screen is left out', async () => {
  const { scene } = lookingDown({ leastPixels: 10 });
  // A unit covers 200 / 2.679 pixels, so these diagonals are 9.5 and 10.6.
  for (const scale of [0.09, 0.1]) scene.add(square(), { scale });
  expect(await counts(scene)).toEqual([1, 1]);
});

test.each([
  ['an opaque wall', {}, 1],
  ['a wall seen from behind', { scale: [3, -3, 1], position: [-1.5, 1.5, 1] }, 1],
  ['a translucent wall', { opacity: 0.9 }, 0],
  ['a wireframe', { representation: 'wireframe' }, 0],
  ['a wall whose face is culled', { cull: 'front' }, 0],
  ['a wall that leaves an edge free', { position: [0.1, -1.5, 1] }, 0],
  ['a wall behind', { position: [-1.5, -1.5, -1] }, 0],
])('occlusion behind %s', async (_, options, hidden) => {
  const { scene } = lookingDown({ occlusion: true });
  scene.add(square(), { ...WALL, ...options });
  scene.add(square());
  expect(await counts(scene)).toEqual([2 - hidden, hidden]);
});

test('triangles far smaller than what they cover hide it together, until they are moved away', async () => {
  const { scene } = lookingDown({ occlusion: true });
  const ball = scene.add(sphere({ radius: 2, thetaResolution: 90, phiResolution: 90 }));
  scene.add(cube(), { position: [-0.5, -0.5, -0.5] });
  expect(await counts(scene)).toEqual([1, 1]);
  ball.set({ position: [2, 0, 0] });
  expect(await counts(scene)).toEqual([2, 0]);
});

test('the covered blocks of a large mesh are not drawn', async () => {
  const { scene } = lookingDown();
  scene.add(sphere({ radius: 1.5, thetaResolution: 256, phiResolution: 256 }));
  scene.add(square(), { position: [-0.6, -3, 3], scale: 6 });
  await scene.settled();
  const all = scene.frame().triangles;
  scene.culling.set({ occlusion: true });
  await scene.settled();
  expect(scene.frame().triangles).toBeLessThan(0.9 * all);
  scene.culling.set({ occlusion: false });
  expect(scene.frame().triangles).toBe(all);
});

test('a culler leaves actors out until it is removed, and one that throws is reported once', async () => {
  const { scene, errors } = lookingDown();
  const actors = [0, 1].map(() => scene.add(square()));
  const unwanted = new Set([actors[0].entity]);
  const remove = scene.culling.add((entity) => unwanted.has(entity));
  expect(await counts(scene)).toEqual([1, 1]);
  unwanted.add(actors[1].entity);
  scene.culling.refresh();
  expect(await counts(scene)).toEqual([0, 2]);
  remove();
  scene.culling.add((entity) => entity === actors[0].entity || undefined.size);
  await scene.settled();
  expect(await counts(scene)).toEqual([2, 0]);
  expect(errors.map(({ error }) => error.message)).toEqual([
    expect.stringMatching(/culler failed/),
  ]);
});
