import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { createScene, defineFilter, loadScene, saveScene, sphere } from '../../app/index.ts';

const KEPT = new URL('../unit/viewer/scenes/version-1-whole.json', import.meta.url);

function newScene() {
  const scene = createScene({ workers: 0 });
  onTestFinished(() => scene.dispose());
  return scene;
}

function furnish(scene) {
  const ball = scene.sphere({ radius: 2 });
  const high = ball.elevation();
  const cut = high.threshold({ range: [0.5, Infinity] });
  const outer = scene.addAssembly({ position: [1, 2, 3], opacity: 0.3 });
  const inner = scene.addAssembly({ orientation: [0, 0, 90], pickable: false });
  inner.set({ parent: outer });
  const property = scene.createProperty({ color: 'tomato', representation: 'wireframe' });
  const side = scene.addView({ viewport: [0.5, 0, 1, 1], background: '#102030' });
  side.camera.set({ position: [0, 9, 0], focalPoint: [0, 0, 0], viewUp: 'z' });
  scene.addView({ layer: 1, camera: side.camera });
  scene.addLight({ kind: 'point', position: [5, 5, 5], intensity: 0.7, view: side });
  scene.add(cut, { parent: inner, scale: 2, colorMap: 'turbo', range: [0, 2], bands: 4 });
  scene.add(ball, { property, view: [scene.view, side], backface: { color: 'navy' }, tint: 'red' });
  scene.add(ball, { property, matrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 7, 0, 0, 1] });
  scene.add(high.append({ inputs: [scene.cone()] }), { visible: false, faceCamera: true });
  scene
    .add(high, { lod: [{ data: scene.cube(), distance: 50 }], lodBy: 'distance' })
    .property.set({ color: 'red' });
  scene.set({ background: 'black', antialias: false });
  scene.culling.set({ leastPixels: 2 });
  scene.tessellation.set({ pixelError: 2 });
  scene.camera.set({ position: [20, 10, 10], focalPoint: [0, 0, 0], viewUp: 'z', parallel: true });
}

/** What the renderer is given, read without the code that saves. */
async function pictureOf(scene) {
  await scene.settled();
  const { Appearance, Shown } = scene.world.components;
  const { triangles, drawCalls, actorsVisible } = scene.frame();
  const actors = scene.actors.map(({ entity, node, worldMatrix, visible, pickable, range }) => ({
    cells: node.output?.cellCount,
    color: [...Appearance.color.subarray(4 * entity, 4 * entity + 4)],
    views: Shown.views[entity],
    ...{ worldMatrix, visible, pickable, range },
  }));
  return { triangles, drawCalls, actorsVisible, actors, pose: scene.camera.pose };
}

test('a scene comes back as it was, and so does the kept file of version 1', async () => {
  const scene = newScene();
  furnish(scene);
  const picture = await pictureOf(scene);
  const saved = saveScene(scene);
  for (const text of [JSON.stringify(saved), readFileSync(KEPT, 'utf8')]) {
    const again = newScene();
    const { actors, views } = loadScene(again, text);
    expect(await pictureOf(again)).toEqual(picture);
    expect(actors[1].property).toBe(actors[2].property);
    expect(views.view3.camera).toBe(views.view2.camera);
    expect(saveScene(again)).toEqual(saved);
  }
});

test('files are named from the folder of the JSON, and a File by its name', async () => {
  const scene = newScene();
  const bytes = readFileSync('samples/bracket.vtu');
  scene.add(scene.load('samples/bracket.vtu', { arrays: ['stress'], root: '/' }));
  scene.load(new File([bytes], 'dropped.vtu'));
  scene.clock.set({ time: 2 });
  const saved = saveScene(scene, { base: 'samples/scene.json' });
  expect(saved.nodes).toEqual([
    { id: 'file1', file: 'bracket.vtu', options: { arrays: ['stress'] } },
    { id: 'file2', file: 'dropped.vtu' },
  ]);
  const again = newScene();
  const { nodes } = loadScene(again, saved, { base: 'samples/', files: { 'dropped.vtu': bytes } });
  expect((await nodes.file1.update()).pointData.names).toEqual(['stress']);
  expect((await nodes.file2.update()).cellCount).toBe(26_513);
  expect(again.clock.time).toBe(2);
});

const own = defineFilter({ name: 'own', run: (input) => input });

test.each([
  ['only in memory', (scene) => scene.add(sphere())],
  ['the code of own', (scene) => scene.add(scene.sphere().pipe(own))],
  ['a function', (scene) => scene.add(scene.sampleFunction({ expression: () => 1 }))],
  [
    'a texture',
    (scene) =>
      scene.add(scene.plane(), { texture: { width: 1, height: 1, data: new Uint8Array(4) } }),
  ],
  ['a culler', (scene) => scene.culling.add(() => true)],
  ['a file without a name', (scene) => scene.add(scene.load(new Uint8Array(9)))],
])('saving refuses what JSON cannot name: %s', (words, fill) => {
  const scene = newScene();
  fill(scene);
  expect(() => saveScene(scene)).toThrow(words);
});

test.each([
  ['update Cellwright', { version: 2 }],
  ['There is no source "dispose"', { nodes: [{ id: 'a', source: 'dispose' }] }],
  ['no option "root"', { nodes: [{ id: 'a', file: 'a.vtu', options: { root: '/' } }] }],
  ['the id of an earlier assembly', { actors: [{ node: 'a', options: { parent: 'a' } }] }],
  ['at most', { lights: Array(99).fill({}) }],
])('a bad scene changes nothing: %s', (words, fault) => {
  const scene = newScene();
  const good = {
    format: 'cellwright-scene',
    version: 1,
    nodes: [{ id: 'a', source: 'cone' }],
    actors: [{ node: 'a' }],
  };
  const before = saveScene(scene);
  expect(() => loadScene(scene, JSON.stringify({ ...good, ...fault }))).toThrow(words);
  expect(saveScene(scene)).toEqual(before);
});
