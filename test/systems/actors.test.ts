import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { markChanged } from '../../app/index.ts';
import { expectAllClose } from '../support/close-to.ts';
import { openScene, square } from '../support/scenes.ts';
import reference from './actor-reference.json';

test.each(reference.nested.map((item, i) => [i, item]))(
  'nested placement %i has the matrix and the bounds that VTK gives',
  async (_, { chain, matrix, bounds }) => {
    const { scene } = openScene();
    const parent = chain
      .slice(0, -1)
      .reduce((parent, options) => scene.addAssembly({ ...options, parent }), undefined);
    const actor = scene.add(square(), { ...chain.at(-1), parent });
    await scene.settled();
    expectAllClose(actor.worldMatrix, matrix, 1e-10);
    expectAllClose((actor.assemblies[0] ?? actor).bounds, bounds, 1e-10);
  },
);

test.each(reference.followers.map((item, i) => [i, item]))(
  'follower %i has the matrix that VTK gives',
  (_, { pose, options, matrix }) => {
    const { scene } = openScene();
    const actor = scene.add(square(), { ...options, faceCamera: true });
    scene.frame();
    scene.camera.set(pose);
    scene.frame();
    expectAllClose(actor.worldMatrix, matrix, 1e-10);
  },
);

test('any angles turn as the sine and cosine say, and right angles exactly', () => {
  const { scene } = openScene();
  const actor = scene.add(square());
  const angle = fc.double({ min: -2000, max: 2000, noNaN: true });
  fc.assert(
    fc.property(angle, angle, angle, (x, y, z) => {
      actor.set({ orientation: [x, y, z] });
      scene.frame();
      const m = mat4.identity([]);
      const radians = Math.PI / 180;
      mat4.rotateY(m, mat4.rotateX(m, mat4.rotateZ(m, m, z * radians), x * radians), y * radians);
      expectAllClose(actor.worldMatrix, m, 2e-14);
    }),
    { seed: 8 },
  );
  actor.set({ orientation: [0, 0, -270] });
  scene.frame();
  expectAllClose(actor.worldMatrix.slice(0, 8), [0, 1, 0, 0, -1, 0, 0, 0], 0);
});

test('a follower in a turned assembly faces the camera that frames it, until it is told to stop', async () => {
  const { scene } = openScene();
  const parent = scene.addAssembly({ orientation: [20, 70, 10], position: [1, 2, 3] });
  const label = scene.add(square(), { parent, faceCamera: true, position: [1, 0, 0] });
  await scene.settled();
  const m = label.worldMatrix;
  const toCamera = vec3.normalize([], vec3.subtract([], scene.camera.position, m.slice(12)));
  expectAllClose(m.slice(8, 11), toCamera);
  scene.frame();
  expect(scene.frame().drawCalls).toBe(0);
  label.set({ faceCamera: false });
  scene.frame();
  expectAllClose(label.worldMatrix.slice(0, 12), parent.worldMatrix.slice(0, 12));
});

test('parts follow their assembly, a new parent and a new matrix, and others stay untouched', () => {
  const { scene } = openScene();
  const inner = scene.addAssembly({ position: [0, 1, 0] });
  const outer = scene.addAssembly();
  const part = scene.add(square(), { parent: inner, position: [0, 0, 1] });
  const bystander = scene.add(square());
  const placeOf = () => scene.frame() && part.worldMatrix.slice(12, 15);
  expect(placeOf()).toEqual([0, 1, 1]);
  const { WorldMatrix } = scene.world.components;
  const tick = WorldMatrix.changed[bystander.entity];
  inner.set({ parent: outer });
  outer.set({ position: [5, 0, 0] });
  expect(placeOf()).toEqual([5, 1, 1]);
  outer.set({ matrix: mat4.fromScaling(mat4.create(), [2, 2, 2]) });
  expect(placeOf()).toEqual([10, 2, 2]);
  outer.set({ matrix: undefined });
  expect(placeOf()).toEqual([5, 1, 1]);
  part.set({ parent: undefined });
  expect(placeOf()).toEqual([0, 0, 1]);
  expect(WorldMatrix.changed[bystander.entity]).toBe(tick);
});

test('a part is visible and pickable only if all around it are, and keeps its own choice', () => {
  const { scene } = openScene();
  const outer = scene.addAssembly({ pickable: false });
  const parent = scene.addAssembly({ parent: outer });
  const [a, b] = [true, false].map((visible) => scene.add(square(), { parent, visible }));
  outer.set({ visible: false });
  expect([a.visible, b.visible, a.pickable]).toEqual([false, false, false]);
  parent.set({ parent: undefined });
  expect([a.visible, b.visible, a.pickable]).toEqual([true, false, true]);
});

test('looks go down to the parts, also to later ones, whose own options win', async () => {
  const { scene } = openScene();
  const data = square(0, { t: [0, 1, 2, 3] });
  const outer = scene.addAssembly({ color: 'red' });
  const parent = scene.addAssembly({ parent: outer });
  const early = scene.add(data, { parent });
  outer.set({ colorBy: 't', range: [0, 9] });
  const later = scene.add(data, { parent });
  const own = scene.add(data, { parent, color: 'blue' });
  await scene.settled();
  expect([early.range, later.range, own.range]).toEqual([[0, 9], [0, 9], undefined]);
});

test('a chain of 20,000 assemblies is placed, walked and removed', () => {
  const { scene } = openScene();
  const root = scene.addAssembly();
  let parent = root;
  for (let i = 0; i < 20_000; i++) parent = scene.addAssembly({ parent, position: [1, 0, 0] });
  const leaf = scene.add(square(), { parent });
  scene.frame();
  expect(leaf.worldMatrix[12]).toBe(20_000);
  expect(root.actors.map(({ entity }) => entity)).toEqual([leaf.entity]);
  root.dispose();
  expect([leaf.disposed, parent.disposed]).toEqual([true, true]);
});

test('loops, foreign parents and projective matrices are refused, and change nothing', () => {
  const { scene } = openScene();
  const outer = scene.addAssembly();
  const inner = scene.addAssembly({ parent: outer });
  expect(() => outer.set({ position: [1, 1, 1], parent: inner })).toThrow(/part of itself/);
  expect(() => inner.set({ parent: inner })).toThrow(/part of itself/);
  expect([outer.position, outer.parts.length]).toEqual([[0, 0, 0], 1]);
  expect(() => openScene().scene.add(square(), { parent: outer })).toThrow(/same scene/);
  expect(() => scene.add(square(), { parent: scene.add(square()) })).toThrow(/an assembly/);
  expect(() => outer.set({ matrix: new Array(16).fill(1) })).toThrow(/last row/);
});

test('a system marks one row, a list of rows or all of them as changed', () => {
  const { scene } = openScene();
  const actors = [0, 1, 2].map(() => scene.add(square()));
  const [a, b] = actors.map(({ entity }) => entity);
  const { Transform } = scene.world.components;
  scene.frame();
  const moveTo = (x, rows) => {
    for (const { entity } of actors) Transform.position[3 * entity] = x;
    markChanged(scene.world, Transform, rows);
    scene.frame();
    return actors.map((actor) => actor.worldMatrix[12]);
  };
  expect(moveTo(1, a)).toEqual([1, 0, 0]);
  expect(moveTo(2, [a, b])).toEqual([2, 2, 0]);
  expect(moveTo(3, undefined)).toEqual([3, 3, 3]);
});
