import { isDeepStrictEqual } from 'node:util';
import { query } from 'bitecs';
import { describe, expect, test } from 'vitest';
import {
  CellLocator,
  CellType,
  ImageGrid,
  MultiBlock,
  PolyData,
  probe,
  sphere,
  streamlines,
} from '../../app/index.ts';
import { seededRandom, withField } from '../geometry/mixed-mesh.ts';
import { cube, openScene, square } from '../support/scenes.ts';
import { MESHES } from '../unit/locators/meshes.ts';

const near = (point) => point.map((at) => expect.closeTo(at, 6));

/** Looks down z at the square from -2 to 2, with 100 pixels to a unit. */
function openFlat(options = {}) {
  const { scene, errors } = openScene({ size: [400, 400], ...options });
  scene.camera.set({
    position: [0, 0, 10],
    focalPoint: [0, 0, 0],
    viewUp: 'y',
    parallel: true,
    parallelScale: 2,
  });
  const pixel = (x, y) => [200 + 100 * x, 200 - 100 * y];
  const pickAt = async (x, y, more) => {
    await scene.settled();
    return scene.pick(...pixel(x, y), more);
  };
  const boxOf = async (x0, y0, x1, y1, more) => {
    await scene.settled();
    return scene.pickBox([...pixel(x0, y0), ...pixel(x1, y1)], more);
  };
  return { scene, errors, pickAt, boxOf };
}

describe('a pick', () => {
  test.each([0, 2])('goes back through a clip and a surface, with %i workers', async (workers) => {
    const { scene, pickAt } = openFlat({ workers });
    const source = scene.source(cube({ n: 4 }));
    const actor = scene.add(source.clip({ normal: '-z', origin: [0, 0, 0.3] }).surface());
    const found = await pickAt(0.55, 0.2);
    expect(found.actor).toBe(actor);
    expect(found.node).toBe(source);
    expect(found.position).toEqual(near([0.55, 0.2, 0.3]));
    expect([found.cellId, found.dataset.point(found.pointId)]).toEqual([18, [0.5, 0.25, 0.25]]);
    expect(found.values).toMatchObject({ x: expect.closeTo(0.55, 9), id: 18 });
    expect(await pickAt(-0.5, 0.2)).toBeUndefined();
  });

  test('finds the nearest original point after a mirror, and the cell of a block', async () => {
    const { scene, pickAt } = openFlat();
    const tree = new MultiBlock({ blocks: [cube({ x: -1.5 }), cube()] });
    scene.add(
      scene
        .source(tree)
        .transform({ scale: [-1, 1, 1], translate: [1.5, 0, 0] })
        .slice({ normal: 'z', origin: [0, 0, 0.9] }),
    );
    const found = await pickAt(0.6, 0.9);
    expect(found.dataset).toBe(tree.block(1));
    expect([found.cellId, found.dataset.point(found.pointId)]).toEqual([7, [1, 1, 1]]);
  });

  test('honours depth, transforms, visibility and pickability', async () => {
    const { scene, pickAt } = openFlat();
    const data = square(0, {
      u: [0, 1, 1, 0],
      uv: [0, 0, 0, 0, 1, 2, 0, 0],
      name: ['a', 'b', 'c', 'd'],
    });
    const back = scene.add(data);
    const front = scene.add(data, { position: [1, 0, 1], orientation: [0, 0, 90], scale: 2 });
    const found = await pickAt(0.2, 0.6);
    expect(found.actor).toBe(front);
    expect(found.position).toEqual(near([0.2, 0.6, 1]));
    expect(found.values).toEqual({ u: expect.closeTo(0.3), uv: near([0.12, 0.24]), name: 'a' });
    for (const options of [
      { pickable: false },
      { pickable: true, visible: false },
      { visible: true, position: [1, 0, -1] },
    ]) {
      front.set(options);
      expect((await scene.pick(220, 140)).actor).toBe(back);
    }
  });

  test('looks through the view that is under the pixel', async () => {
    const { scene } = openFlat();
    const inset = scene.addView({ viewport: [0.5, 0.5, 1, 1] });
    inset.camera.set({ position: [0.5, 0.5, 5], focalPoint: [0.5, 0.5, 0], viewUp: 'y' });
    const [behind, shown] = [
      scene.add(square(), { scale: 9, position: [-4, -4, 1] }),
      scene.add(square(), { view: inset }),
    ];
    await scene.settled();
    expect(await scene.pick(300, 100)).toMatchObject({ position: near([0.5, 0.5, 0]) });
    expect((await scene.pick(300, 100)).actor).toBe(shown);
    expect(await scene.pick(205, 5)).toBeUndefined();
    expect((await scene.pick(100, 100)).actor).toBe(behind);
  });

  test('takes lines within some pixels at any depth, over a surface that they lie on', async () => {
    const { scene } = openScene({ size: [400, 400] });
    scene.camera.set({ position: [0, 0, 0], focalPoint: [0, 0, -1], viewUp: 'y', viewAngle: 90 });
    const cells = { types: CellType.Line, connectivity: [0, 1, 2, 3] };
    const lines = scene.add(
      new PolyData({ points: [0, 0.1, -2, 0, 1, -2, 0, -5, -100, 0, -50, -100], cells }),
    );
    const wall = scene.add(square(), { position: [-0.5, 0, -2] });
    await scene.settled();
    expect((await scene.pick(203, 150)).actor).toBe(lines);
    expect((await scene.pick(206, 150)).actor).toBe(wall);
    expect((await scene.pick(203, 250)).cellId).toBe(1);
    expect(await scene.pick(206, 250)).toBeUndefined();
    expect((await scene.pick(206, 250, { tolerance: 8 })).cellId).toBe(1);
  });

  test('from inside a solid finds the wall that shows, far from the origin too', async () => {
    const { scene } = openScene({ size: [400, 400] });
    scene.add(cube({ n: 4, x: 5e6 }));
    scene.camera.set({
      position: [5e6 + 0.6, 0.6, 0.9],
      focalPoint: [5e6 + 0.6, 0.6, 0],
      viewUp: 'y',
    });
    await scene.settled();
    expect(await scene.pick(200, 200)).toMatchObject({
      cellId: 10,
      position: near([5e6 + 0.6, 0.6, 0]),
    });
  });

  test('meets a curved cell where it is, and not where its triangles are drawn', async () => {
    const { scene, pickAt } = openFlat();
    scene.add(MESHES.curved(), { position: [-3, 0, 0] });
    const [x, y] = [0.37, 0.81];
    expect((await pickAt(x, y)).position).toEqual(
      near([x, y, (x * (x - 1) + y * (y - 1)) / 2 + x * y]),
    );
  });

  test('finds the same actor in a crowd while it is still, and after one has gone', async () => {
    const { scene } = openScene({ size: [400, 400] });
    const data = square();
    const row = Array.from({ length: 8 }, (_, i) => scene.add(data, { position: [3e7 + i, 0, 0] }));
    scene.camera.set({
      position: [3e7 + 4, 0.5, 9],
      focalPoint: [3e7 + 4, 0.5, 0],
      viewUp: 'y',
      parallel: true,
      parallelScale: 4,
    });
    await scene.settled();
    const sweep = async () => {
      const found = [];
      for (const i of row.keys())
        found.push(row.indexOf((await scene.pick(50 * i + 1, 176))?.actor));
      return found;
    };
    expect(await sweep()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    row[2].dispose();
    expect(await sweep()).toEqual([0, 1, -1, 3, 4, 5, 6, 7]);
  });

  test('refuses bad arguments', async () => {
    const { scene } = openFlat();
    await expect(scene.pick(NaN, 0)).rejects.toThrow('finite');
    await expect(scene.pickBox([0, 0])).rejects.toThrow('two corners');
    expect(() => scene.select({})).toThrow('results of pick');
    expect(() => scene.locator(cube())).toThrow('a node');
  });
});

describe('the locator system', () => {
  const countsOf = ({ world }, actor) => {
    const { Locator, Mapper } = world.components;
    const entity = Mapper.dataset[actor.entity];
    return [Locator.buildCount[entity], Locator.refitCount[entity]];
  };

  test.each([0, 2])('does only what a change needs, with %i workers', async (workers) => {
    const { scene, pickAt } = openFlat({ workers });
    const data = square(0, { u: [0, 1, 1, 0] });
    const source = scene.source(data);
    const [actor] = [source, square(-2)].map((each) => scene.add(each));
    await scene.settled();
    expect(query(scene.world, [scene.world.components.Locator])).toHaveLength(0);
    await pickAt(0.5, 0.5);
    expect(query(scene.world, [scene.world.components.Locator])).toHaveLength(1);

    data.pointData.get('u').values.fill(7);
    source.markModified('u');
    expect((await pickAt(0.5, 0.5)).values.u).toBe(7);
    source.set({ dataset: square(0, { v: [1, 1, 1, 1] }) });
    expect((await pickAt(0.5, 0.5)).values).toEqual({ v: 1 });
    expect(countsOf(scene, actor)).toEqual([1, 0]);

    const moving = square(1);
    source.set({ dataset: moving });
    await scene.settled();
    expect(countsOf(scene, actor)).toEqual([1, 1]);
    for (let i = 2; i < 12; i += 3) moving.points[i] = 0.5;
    source.markModified();
    expect((await pickAt(1.5, 0.5)).position).toEqual(near([1.5, 0.5, 0.5]));
    expect(countsOf(scene, actor)).toEqual([1, 2]);

    source.set({ dataset: cube() });
    await scene.settled();
    expect(countsOf(scene, actor)).toEqual([2, 2]);
  });

  test('lets go of a dataset that is no longer asked about, until it is again', async () => {
    const { scene, pickAt } = openFlat();
    const actor = scene.add(square());
    await pickAt(0.5, 0.5);
    for (let step = 1; step <= 10; step++) {
      actor.node.set({ dataset: square(step / 10) });
      await scene.settled();
    }
    expect(countsOf(scene, actor)).toEqual([1, 4]);
    expect((await pickAt(1.9, 0.5)).actor).toBe(actor);
  });

  test('gives the same bytes from workers as from one thread, and never a stale answer', async () => {
    const { scene } = openScene({ workers: 2 });
    const points = Float64Array.from({ length: 3 * 9000 }, seededRandom(1));
    const ends = points.map((at) => 1 - at);
    const solid = cube({ n: 15, splits: ['tetrahedra'] });
    const source = scene.source(solid);
    const locator = scene.locator(source);
    const expectSame = (a, b) => expect(isDeepStrictEqual(a, b)).toBe(true);
    expectSame(await locator.findCells(points), new CellLocator(solid).findCells(points));
    const targets = { points: new PolyData({ points }) };
    const probed = await source.probe(targets).update();
    expectSame(
      probed.pointData.get('wave').values,
      probe(solid, targets).pointData.get('wave').values,
    );
    const flowing = withField(cube(), 'v', ([x, y]) => [0.5 - y, x - 0.5, 0.3]);
    const lines = await scene.source(flowing).streamlines({ seedCount: 20 }).update();
    expectSame(lines.points, streamlines(flowing, { seedCount: 20 }).points);

    const ball = sphere({ thetaResolution: 100, phiResolution: 100 });
    source.set({ dataset: ball });
    const alone = new CellLocator(ball);
    expectSame(await locator.intersectLines(points, ends), alone.intersectLines(points, ends));
    expect(await locator.closestPoints([2, 0, 0])).toEqual(alone.closestPoints([2, 0, 0]));
    expectSame((await locator.update()).boxes().points, alone.boxes().points);
  });
});

describe('a box', () => {
  test('takes the cells that it touches or holds, at any depth', async () => {
    const { scene, boxOf } = openFlat();
    const actor = scene.add(scene.source(cube()).surface());
    scene.add(square(-2));
    const idsIn = async (...args) => (await boxOf(...args)).map(({ cellIds }) => [...cellIds]);
    expect(await idsIn(0.1, 0.1, 0.2, 0.2)).toEqual([[0, 4]]);
    expect(await idsIn(0.1, 0.1, 0.2, 0.2, { whole: true })).toEqual([]);
    expect(await idsIn(1.2, 0.6, 0.4, -9, { whole: true })).toEqual([[1, 5]]);
    expect(await idsIn(-1.5, 0.7, 0.2, 0.8)).toEqual([[2, 6], [0]]);
    actor.set({ orientation: [0, 0, 45] });
    expect(await idsIn(0.25, 0.05, 0.4, 0.2)).toEqual([]);
  });

  test('is shared out to workers for a large dataset', async () => {
    const { scene, boxOf } = openFlat({ workers: 2 });
    scene.add(new ImageGrid({ dimensions: [201, 101, 1], spacing: [0.01, 0.01, 1] }));
    const [{ cellIds }] = await boxOf(0.015, 0.005, 0.025, 0.015);
    expect([...cellIds]).toEqual([1, 2, 201, 202]);
  });
});

test('a highlight follows its cells through changes, and goes with its actor', async () => {
  const { scene, errors, pickAt } = openFlat();
  const cut = scene.source(cube()).clip({ normal: '-z', origin: [0, 0, 0.9] });
  const actor = scene.add(cut);
  const { Highlight, Visibility, WorldBounds } = scene.world.components;
  const highlights = async () => {
    await scene.settled();
    const shown = [...query(scene.world, [Highlight])].filter((id) => Visibility.visible[id]);
    return shown.map((id) => [...WorldBounds.box.subarray(6 * id, 6 * id + 6)]);
  };
  scene.select(await pickAt(0.7, 0.2));
  expect(await highlights()).toEqual([near([0.5, 1, 0, 0.5, 0.5, 0.9])]);
  expect(scene.actors).toHaveLength(1);
  expect((await pickAt(0.7, 0.2)).actor).toBe(actor);

  cut.set({ origin: [0, 0, 0.6] });
  actor.set({ position: [1, 0, 0] });
  expect(await highlights()).toEqual([near([1.5, 2, 0, 0.5, 0.5, 0.6])]);
  expect([...scene.selection[0].cellIds]).toEqual([5]);
  actor.set({ visible: false });
  expect(await highlights()).toEqual([]);
  actor.set({ visible: true });
  expect(await highlights()).toHaveLength(1);
  expect(scene.select().selection).toEqual([]);

  scene.select(await scene.pickBox([0, 0, 400, 400]));
  expect(await highlights()).toEqual([near([1, 2, 0, 1, 0, 0.6])]);
  actor.dispose();
  expect(await highlights()).toEqual([]);
  expect([scene.selection, errors]).toEqual([[], []]);
});
