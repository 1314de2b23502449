import { createScene, cube, defineComponent, defineSystem, markChanged, storeOf } from 'cellwright';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fly, Motion } from '../support/own-system.js';

function swarm(workers) {
  const scene = createScene({ workers });
  onTestFinished(() => scene.dispose());
  const errors = [];
  scene.on('error', ({ message }) => errors.push(message));
  const shape = cube();
  const actors = Array.from({ length: 100 }, (_, i) =>
    scene.add(shape).attach(Motion, { velocity: [i, 0, 1] }),
  );
  return { scene, actors, errors };
}

const PATIENTLY = { timeout: 40_000, interval: 20 };

test('markChanged refuses a component in place of its store', () => {
  const scene = createScene();
  onTestFinished(() => scene.dispose());
  expect(() => markChanged(scene.world, defineComponent('Heat', { value: 0 }), 1)).toThrow(
    'storeOf',
  );
});

test('workers take shards of a system from its module, and each entity moves once a frame', async () => {
  const { scene, actors, errors } = swarm(2);
  scene.addSystem(fly, { parameters: { gain: 2 } });
  let frames = 0;
  await vi.waitFor(() => {
    frames++;
    expect(scene.frame(0.5).systemMs).toHaveProperty('fly');
    expect(storeOf(scene.world, Motion).inWorker).toContain(1);
  }, PATIENTLY);
  const places = actors.map((actor) => actor.worldMatrix.slice(12, 15));
  expect(places).toEqual(actors.map((_, i) => [i * frames, 0, frames]));
  expect(errors).toEqual([]);

  scene.addSystem(fly, { parameters: { refuse: true } });
  await vi.waitFor(() => expect(scene.frame() && errors).toHaveLength(1), PATIENTLY);
  expect(errors[0]).toMatch(/"fly" failed and was removed: .*Refused/);
});

test('workers find a system in a module whose exports a bundler has dropped', async () => {
  const { scene, errors } = swarm(2);
  const source = `import '${new URL('../support/own-system.js', import.meta.url)}';`;
  scene.addSystem(fly, { module: `data:text/javascript,${encodeURIComponent(source)}` });
  await vi.waitFor(() => {
    scene.frame(0.5);
    expect(storeOf(scene.world, Motion).inWorker).toContain(1);
  }, PATIENTLY);
  expect(errors).toEqual([]);
});

test('a system that workers cannot load says so, and runs on the calling thread', async () => {
  const { scene, actors, errors } = swarm(2);
  scene.addSystem(fly, { module: new URL('missing.js', import.meta.url) });
  scene.frame(1);
  await vi.waitFor(() => expect(errors).toHaveLength(1), PATIENTLY);
  expect(errors[0]).toMatch(/"fly" runs without workers: its module did not load/);
  scene.frame(1);
  expect(actors[7].position).toEqual([14, 0, 2]);
});

test('a component can be taken away, and a new actor never inherits an old row', () => {
  const { scene, actors } = swarm(0);
  scene.addSystem(fly, { fixedStep: 0.25 });
  actors[1].detach(Motion);
  for (const actor of actors.slice(3)) actor.dispose();
  const later = Array.from({ length: 50 }, () => scene.add(actors[0].node).attach(Motion));
  scene.frame(0.6);
  expect([actors[1].position, actors[2].position]).toEqual([
    [0, 0, 0],
    [1, 0, 0.5],
  ]);
  expect(new Set(later.flatMap(({ position }) => position))).toEqual(new Set([0]));
});

test('bad components, rows and systems are refused by name', () => {
  const { scene, actors } = swarm(0);
  const run = () => {};
  expect(() => defineComponent('C', { data: 0 })).toThrow(/"data" of "C" must have another name/);
  expect(() => defineComponent('C', { a: 'x' })).toThrow(/start as a number/);
  expect(() => defineComponent('C', { a: { type: Array, initial: 0 } })).toThrow(/typed array/);
  expect(() => actors[0].attach(Motion, { velocity: [1, 2] })).toThrow(/3 finite numbers/);
  expect(() => defineSystem({ name: 's', run })).toThrow(/list a component/);
  expect(() => scene.addSystem({ name: 's', reads: ['Nope'], run })).toThrow(/component "Nope"/);
});
