import { query } from 'bitecs';
import { describe, expect, it } from 'vitest';
import { Adaptor, CellType, MultiBlock } from '../../app/index.ts';
import { gmshSphere } from '../geometry/bent-mesh.ts';
import { CURVED_SAMPLES, curvedMesh } from '../geometry/curved-cells.ts';
import { area } from '../geometry/measure.ts';
import { meshOf } from '../geometry/mixed-mesh.ts';
import { cube, openScene } from '../support/scenes.ts';

const sphere = await gmshSphere();
const square = CURVED_SAMPLES.find(({ type }) => type === CellType.BiquadraticQuad);
const PLAIN = { colorBy: null };

function partsOf({ world }, actor) {
  const { Drawn, Geometry } = world.components;
  return Geometry.parts[Drawn.dataset[actor.entity]];
}

/** What is drawn for a small dataset, which is one part. */
const drawnOf = (scene, actor) => partsOf(scene, actor)[0].dataset;

/** `n` by `n` parabolic squares over the unit square. */
function waves(n) {
  const place = ([x, y]) => [x, y, 0.02 * Math.sin(40 * x) * Math.cos(30 * y)];
  const side = 2 * n + 1;
  const points = Array.from({ length: side * side }, (_, id) =>
    place([(id % side) / (2 * n), Math.floor(id / side) / (2 * n)]),
  );
  const nodes = '00 20 22 02 10 21 12 01 11'.split(' ').map(([i, j]) => +i + side * +j);
  const cells = Array.from({ length: n * n }, (_, at) => [
    CellType.BiquadraticQuad,
    nodes.map((k) => k + 2 * ((at % n) + side * Math.floor(at / n))),
  ]);
  return meshOf(points, cells);
}

function runCounts({ world }) {
  const { Refinement } = world.components;
  return Array.from(query(world, [Refinement]), (entity) => Refinement.runCount[entity]);
}

async function showSphere(options = {}) {
  const { scene, errors } = openScene({ size: [200, 200], ...options });
  const node = scene.source(sphere);
  const actor = scene.add(node, PLAIN);
  const lookFrom = async (position) => {
    scene.camera.set({ position, focalPoint: [0, 0, 0], viewUp: [0, 1, 0] });
    await scene.settled();
    return drawnOf(scene, actor);
  };
  return { scene, errors, node, actor, lookFrom };
}

describe('the tessellation system', () => {
  it.each([0, 2])('refines as the camera nears, with %i workers', async (workers) => {
    const { errors, lookFrom } = await showSphere({ workers });
    const far = await lookFrom([0, 0, 40]);
    const near = await lookFrom([0, 0, 3]);
    expect(near.cellCount).toBeGreaterThan(2 * far.cellCount);
    expect(area(near) / (4 * Math.PI)).toBeCloseTo(1, 1.7);
    expect(near.pointData.getRole('normals')).toBeDefined();
    expect(errors).toEqual([]);
  });

  it('does no work while the camera rests or orbits, or while the actor is hidden', async () => {
    const { scene, actor, lookFrom } = await showSphere();
    await lookFrom([0, 0, 6]);
    scene.frame();
    await scene.settled();
    const { tick } = scene.world;
    expect(scene.frame().drawCalls).toBe(0);
    expect([scene.world.tick, scene.context.pending.size]).toEqual([tick, 0]);
    await lookFrom([6, 0, 0]);
    actor.set({ visible: false });
    await lookFrom([0, 0, 1.5]);
    expect(runCounts(scene)).toEqual([1]);
  });

  it("follows an actor's scale as it does the camera", async () => {
    const { scene, actor, lookFrom } = await showSphere();
    const small = await lookFrom([0, 0, 40]);
    actor.set({ scale: [12, 12, 12] });
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBeGreaterThan(2 * small.cellCount);
  });

  it('shares one budget among all datasets and all their actors', async () => {
    const { scene, node, actor, lookFrom } = await showSphere();
    scene.tessellation.set({ pixelError: 0.01, triangleBudget: 6000 });
    expect((await lookFrom([0, 0, 6])).cellCount).toBeGreaterThan(2000);
    const others = [node, node, scene.source(sphere)].map((input) => scene.add(input, PLAIN));
    await scene.settled();
    const counts = [actor, ...others].map((each) => drawnOf(scene, each).cellCount);
    expect(counts.reduce((a, b) => a + b)).toBeLessThanOrEqual(6000);
    expect(Math.min(...counts)).toBeGreaterThan(400);
  });

  it('follows the array that gives the colours, and its new values', async () => {
    const { scene } = openScene();
    const node = scene.source(curvedMesh(square, undefined, { f: ([x]) => x * x }));
    const actor = scene.add(node, PLAIN);
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBe(2);
    actor.set({ colorBy: 'f' });
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBeGreaterThanOrEqual(16);
    scene.tessellation.set({ triangleBudget: 10 });
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBeLessThanOrEqual(10);
    scene.tessellation.set({ triangleBudget: 1000 });
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBeGreaterThanOrEqual(16);
    node.set({ dataset: curvedMesh(square, undefined, { f: ([x]) => 5 * x }) });
    await scene.settled();
    expect(drawnOf(scene, actor).cellCount).toBe(2);
    expect(drawnOf(scene, actor).pointData.get('f').range()).toEqual([0, 5]);
  });

  it('refines the curved blocks of a tree, and widens the bounds to their bulge', async () => {
    const { scene } = openScene();
    const dome = curvedMesh(square, [([x, y]) => [x, y, 8 * x * (1 - x)]]);
    const actor = scene.add(new MultiBlock({ blocks: [{ data: cube() }, { data: dome }] }), PLAIN);
    await scene.settled();
    const [linear, curved] = partsOf(scene, actor).map(({ dataset }) => dataset);
    expect([linear.cellCount, curved.kind]).toEqual([8, 'polygonal']);
    expect(scene.world.components.WorldBounds.box[6 * actor.entity + 5]).toBeCloseTo(2, 6);
  });

  it('frames the bulge from the first, and leaves the bounds to the pipeline', async () => {
    const dome = curvedMesh(square, [([x, y]) => [x, y, 27 * x * (1 - x) + 9 * x]]);
    const poses = [];
    for (const enabled of [true, false]) {
      const { scene } = openScene();
      scene.tessellation.set({ enabled });
      const actor = scene.add(dome, PLAIN);
      await scene.settled();
      // The top is at x = 2/3, above every node.
      expect(actor.bounds[5]).toBeCloseTo(12, 4);
      expect(scene.camera.focalPoint[2]).toBeCloseTo(6, 4);
      poses.push(scene.camera.position);
    }
    expect(poses[0]).toEqual(poses[1]);
  });

  it('refines only the regions that a move needs, though the mesh is over the budget', async () => {
    const { scene } = openScene({ size: [200, 200] });
    const mesh = waves(48);
    scene.tessellation.set({ triangleBudget: 4000 });
    const actor = scene.add(mesh, PLAIN);
    const lookAt = async (x, y) => {
      scene.camera.set({ position: [x, y, 0.1], focalPoint: [x, y, 0], viewUp: [0, 1, 0] });
      await scene.settled();
      return partsOf(scene, actor);
    };
    const unrefined = (2 * mesh.cellCount) / 16;
    const before = await lookAt(0.1, 0.1);
    expect(before[0].dataset.cellCount).toBeGreaterThan(4 * unrefined);
    expect(before[15].dataset.cellCount).toBeLessThan(1.2 * unrefined);
    const after = await lookAt(0.2, 0.1);
    const remade = after.filter(({ mesh }, part) => mesh !== before[part].mesh);
    expect([after.length, remade.length]).toEqual([16, 2]);
    expect(new Set(after.map(({ mesh }) => `${mesh.center}`)).size).toBe(1);
  });

  it("refines an adaptor in the solver's own basis, unless that has its own tessellator", async () => {
    const corners = [0, 1, 1, 0].map((r, i) => [1 - r, r, i >> 1]);
    const wall = {
      cellCount: 1,
      pointCount: 4,
      point: (id) => corners[id],
      cellType: () => CellType.Quad,
      cellPointIds: () => [0, 1, 2, 3],
      position: (_, [r, s], out) =>
        out.set([Math.cos((r * Math.PI) / 2), Math.sin((r * Math.PI) / 2), s]),
      attributes: [{ name: 'f', evaluate: (_, [, s], out) => out.fill(s * s) }],
    };
    const { scene, errors } = openScene({ size: [100, 100] });
    const actor = scene.add(scene.source(new Adaptor(wall), { maxLevel: 1 }), PLAIN);
    const lookFrom = async (distance) => {
      scene.camera.set({
        position: [distance, distance, 0.5],
        focalPoint: [0, 0, 0.5],
        viewUp: [0, 0, 1],
      });
      await scene.settled();
      return drawnOf(scene, actor);
    };
    const [far, near] = [await lookFrom(20), await lookFrom(1.2)];
    expect(near.cellCount).toBeGreaterThan(2 * far.cellCount);
    expect(area(near)).toBeCloseTo(Math.PI / 2, 1.7);
    const [f, normals] = [near.pointData.get('f'), near.pointData.getRole('normals')];
    for (let id = 0; id < near.pointCount; id++) {
      const [x, y, z] = near.point(id);
      expect(f.values[id]).toBeCloseTo(z * z, 12);
      expect(x * normals.values[3 * id] + y * normals.values[3 * id + 1]).toBeCloseTo(1, 5);
    }

    const tessellator = ({ corners: cells }) => ({
      cells,
      points: corners.flat(),
      fields: [0, 0, 1, 1],
      sourceCellIds: [0],
    });
    const plain = scene.add(scene.source(new Adaptor({ ...wall, tessellator })), PLAIN);
    await scene.settled();
    expect([drawnOf(scene, plain).cellCount, errors]).toEqual([1, []]);
  });

  it('lets go when it is turned off, the cells become linear, or the node goes', async () => {
    const { scene, errors, node, actor, lookFrom } = await showSphere();
    await lookFrom([0, 0, 6]);
    scene.tessellation.set({ enabled: false });
    expect(await lookFrom([0, 0, 6])).toBe(sphere);
    scene.tessellation.set({ enabled: true });
    expect((await lookFrom([0, 0, 6])).kind).toBe('polygonal');
    node.set({ dataset: cube() });
    await scene.settled();
    expect([drawnOf(scene, actor).cellCount, runCounts(scene)]).toEqual([8, []]);
    node.set({ dataset: sphere });
    while (runCounts(scene).length === 0)
      await new Promise((done) => setImmediate(done, scene.frame()));
    node.dispose();
    await scene.settled();
    expect([runCounts(scene), errors]).toEqual([[], []]);
    expect(query(scene.world, [scene.world.components.CellBlock])).toHaveLength(0);
  });

  it('reports a cell that has no basis once, and draws its corners', async () => {
    const { scene, errors } = openScene();
    const points = [0, 1, 2, 3, 4].map((i) => [i, i * i, 0]);
    const broken = meshOf(points, [[CellType.LagrangeTriangle, [0, 1, 2, 3, 4]]]);
    const actor = scene.add(broken);
    await scene.settled();
    scene.camera.set({ position: [0, 0, 9] });
    await scene.settled();
    expect(errors.map(({ error }) => error.code)).toEqual(['bad-data']);
    expect(drawnOf(scene, actor)).toBe(broken);
    expect(() => scene.tessellation.set({ pixelError: 0 })).toThrow(/above 0/);
  });
});
