import { getAllEntities } from 'bitecs';
import { describe, expect, test } from 'vitest';
import { markChanged } from '../../app/index.ts';
import { listViews, screenOf } from '../../systems/views.ts';
import { cube, openScene, square } from '../support/scenes.ts';

const modelsOf = ({ world }) => world.components.Models.list[screenOf(world)];
const legendsOf = ({ world }, view) => world.components.Legends.list[view.entity];

async function callsOf(scene) {
  await scene.settled();
  return scene.frame().drawCalls;
}

describe('drawing together', () => {
  test('actors of one dataset take one call, whatever their colours, until a style differs', async () => {
    const { scene } = openScene();
    const data = square();
    const actors = Array.from({ length: 50 }, (_, i) =>
      scene.add(data, { position: [i, 0, 0], color: [i / 50, 0, 0] }),
    );
    await scene.settled();
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 100 });
    const models = modelsOf(scene);
    actors[3].set({ color: 'blue' });
    actors[4].set({ visible: false });
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 98 });
    expect(modelsOf(scene)).toBe(models);
    const { Appearance } = scene.world.components;
    expect([...Appearance.color.subarray(4 * actors[3].entity).slice(0, 4)]).toEqual([0, 0, 1, 1]);

    const styles = {
      edges: true,
      representation: 'points',
      cull: 'back',
      lighting: false,
      ambient: 0.5,
      diffuse: 0.5,
      specular: 1,
      specularPower: 2,
      smooth: false,
      edgeColor: 'red',
      lineWidth: 3,
      pointSize: 9,
      tint: 'red',
      overlay: true,
      backface: {},
      texture: { width: 1, height: 1, data: new Uint8Array(4) },
    };
    for (const [name, value] of Object.entries(styles)) {
      actors[7].set({ [name]: value });
      expect(scene.frame().drawCalls, name).toBe(2);
      actors[7].set({ [name]: undefined });
      expect(scene.frame().drawCalls, name).toBe(1);
    }
  });

  test('actors coloured by one array take one call, even if they came in different frames', async () => {
    const { scene } = openScene();
    const data = square(0, { T: [0, 1, 2, 3] });
    for (let i = 0; i < 3; i++) {
      scene.add(data, { colorBy: 'T', position: [i, 0, 0] });
      expect(await callsOf(scene)).toBe(1);
    }
    scene.add(data, { colorBy: 'T', range: [0, 9] });
    expect(await callsOf(scene)).toBe(2);
    expect(legendsOf(scene, scene.view).map(({ range }) => range)).toEqual([
      [0, 3],
      [0, 9],
    ]);
  });

  test('small actors of different geometry are batched', async () => {
    const { scene } = openScene();
    const actors = Array.from({ length: 30 }, (_, i) => scene.add(square(i)));
    expect(await callsOf(scene)).toBe(1);
    actors[0].dispose();
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 58 });
  });

  test('glyphs are one small mesh, with the bounds and triangles of the whole output', async () => {
    const { scene, errors } = openScene();
    const cubes = scene
      .source(cube())
      .glyphs({ shape: 'cube', scale: false, orient: false, factor: 0.25 });
    const actor = scene.add(cubes, { colorBy: 'x' });
    await scene.settled();
    expect(scene.frame()).toMatchObject({ drawCalls: 1, triangles: 27 * 12 });
    const [{ mesh, coloring }] = modelsOf(scene)[0].parts;
    expect(mesh.triangles.cellIds.length).toBe(12);
    expect(Array.from(mesh.glyphs.pointIds, (id) => coloring.array.values[id]).slice(0, 4)).toEqual(
      [0, 0.5, 1, 0],
    );
    expect([actor.bounds, errors]).toEqual([cubes.output.bounds, []]);
  });
});

describe('properties', () => {
  test("a shared one changes all its actors, and an actor's own options change it alone", () => {
    const { scene } = openScene();
    const steel = scene.createProperty({ color: 'red', opacity: 0.5 });
    const [a, b] = [0, 1].map((x) => scene.add(square(x), { property: steel }));
    steel.set({ color: 'blue' });
    expect(a.property).toBe(steel);
    b.set({ color: 'lime' });
    expect([a.property.color, b.property.color, b.property.opacity]).toEqual([
      [0, 0, 1],
      [0, 1, 0],
      0.5,
    ]);
  });

  test('one lives as long as it is held, and no entity is left behind', () => {
    const { scene } = openScene();
    const before = getAllEntities(scene.world).length;
    const steel = scene.createProperty();
    const a = scene.add(square(), { property: steel, backface: { color: 'red' } });
    const b = scene.add(square(), { backface: steel });
    const c = scene.add(square(), { property: b.property });
    steel.dispose();
    a.set({ backface: null, edges: true });
    b.dispose();
    expect([steel.disposed, c.property.disposed]).toEqual([true, false]);
    for (const handle of [a, c]) handle.dispose();
    expect(getAllEntities(scene.world).length).toBe(before);
  });

  test('a system can write their columns', async () => {
    const { scene } = openScene();
    const { entity } = scene.add(square()).property;
    await scene.settled();
    scene.world.components.Property.opacity[entity] = 0.5;
    markChanged(scene.world, scene.world.components.Property, entity);
    expect(scene.frame().drawCalls).toBe(2);
  });

  test.each([
    [{ opacity: 2 }, /from 0 to 1/],
    [{ colorMap: [] }, /list of colours/],
    [
      {
        colorMap: [
          [1, 'red'],
          [0, 'blue'],
        ],
      },
      /rising/,
    ],
    [{ colorMap: ['red', 'blu'] }, /not a colour/],
    [{ categories: { steel: 1 } }, /labels/],
    [{ texture: { width: 2, height: 2, data: new Uint8Array(3) } }, /four bytes/],
    [{ texture: 'wood.png' }, /loaded image/],
    [{ backface: { colour: 'red' } }, /no option "colour"/],
    [{ view: 1 }, /a view/],
  ])('%j is refused', (options, message) => {
    expect(() => openScene().scene.add(square(), options)).toThrow(message);
  });

  test("another scene's handles are refused, and add nothing", () => {
    const [{ scene }, { scene: other }] = [openScene(), openScene()];
    for (const options of [{ property: other.createProperty() }, { view: other.view }]) {
      expect(() => scene.add(square(), options)).toThrow(/scene that made it/);
    }
    expect(() => scene.addView({ camera: other.camera })).toThrow(/scene that made it/);
    expect(scene.actors).toEqual([]);
  });
});

describe('colour scales', () => {
  test('a log scale starts at the least positive value, and needs one', async () => {
    const { scene, errors } = openScene();
    const actor = scene.add(square(0, { T: [-1, 0, 0.01, 10], U: [0, 0, -1, 0] }), {
      colorBy: 'T',
      logScale: true,
    });
    await scene.settled();
    expect(actor.range).toEqual([0.01, 10]);
    actor.set({ colorBy: 'U' });
    await scene.settled();
    expect(errors[0].error.message).toMatch(/needs values above 0/);
  });

  test('categories are those of the source, so that a cut keeps their colours', async () => {
    const { scene, errors } = openScene();
    const actor = scene.add(scene.source(cube()).clip({ normal: 'z', origin: [0, 0, 0.7] }), {
      colorBy: 'id',
      categories: true,
    });
    await scene.settled();
    const labels = () =>
      legendsOf(scene, scene.view)[0]
        .categories.map(({ label }) => label)
        .join('');
    expect(labels()).toBe('01234567');
    actor.set({ categories: { 7: 'b', '-1': 'a' } });
    scene.frame();
    expect(labels()).toBe('ab');
    scene.add(cube({ n: 7 }), { colorBy: 'id', categories: true });
    await scene.settled();
    expect(errors[0].error.message).toMatch(/over 256 distinct values/);
  });
});

describe('views and cameras', () => {
  test('each view frames its own actors, and a linked one follows until its leader goes', async () => {
    const { scene } = openScene();
    scene.view.set({ viewport: [0, 0, 0.25, 1] });
    const right = scene.addView({ viewport: [0.25, 0.5, 1, 1] });
    const layer = scene.addView({ layer: 1, camera: right.camera });
    scene.add(square(0));
    scene.add(square(10), { view: right });
    scene.add(square(11), { view: layer });
    await scene.settled();
    expect(
      [scene.camera, right.camera, layer.camera].map(({ focalPoint }) => focalPoint[0]),
    ).toEqual([0.5, 10.5, 10.5]);
    expect(listViews(scene.world).map(({ rectangle }) => rectangle)).toEqual([
      [0, 0, 200, 600],
      [200, 0, 600, 300],
      [0, 0, 800, 600],
    ]);
    const { pose } = right.camera;
    const { camera } = right;
    right.dispose();
    expect(layer.camera.pose).toEqual(pose);
    expect(() => camera.dolly(2)).toThrow(/disposed/);
  });

  test("an actor is drawn in each of its views, and a new view does not inherit an old one's", async () => {
    const { scene } = openScene();
    const second = scene.addView({ camera: scene.camera });
    scene.add(square(), { view: [scene.view, second] });
    expect(await callsOf(scene)).toBe(2);
    second.dispose();
    scene.addView({ camera: scene.camera });
    expect(scene.frame().drawCalls).toBe(1);
  });

  test('a switch of projection keeps the size, and the standard views look along the axes', async () => {
    const { scene } = openScene();
    scene.add(cube());
    await scene.settled();
    const { camera } = scene;
    camera
      .set({ position: [0, 0, 10], focalPoint: [0, 0, 0], viewUp: 'y', viewAngle: 90 })
      .set({ parallel: true });
    expect(camera.dolly(2).pose.parallelScale).toBeCloseTo(5);
    expect(camera.azimuth(90).position[0]).toBeCloseTo(5);
    camera.fit({ from: 'front' });
    expect([camera.position[0], camera.position[2], camera.position[1] < 0]).toEqual([
      0.5,
      0.5,
      true,
    ]);
    expect(camera.pose.parallelScale).toBeCloseTo(Math.sqrt(3) / 2);
    expect(() => camera.dolly(0)).toThrow(/above 0/);
    expect(() => camera.azimuth()).toThrow(/finite number/);
  });

  test('an overlay leaves the camera where it is', async () => {
    const { scene } = openScene();
    scene.add(square());
    await scene.settled();
    const { pose } = scene.camera;
    scene.add(square(5), { overlay: true });
    await scene.settled();
    expect(scene.camera.pose).toEqual(pose);
  });
});
