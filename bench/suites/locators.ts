import { join } from 'node:path';
import {
  CellType,
  createScene,
  type Dataset,
  type PipelineNode,
  PolyData,
  type Scene,
  shallowCopy,
  write,
} from 'cellwright';
import {
  BoxGeometry,
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  PerspectiveCamera,
  Ray,
  Raycaster,
  REVISION,
  Vector2,
} from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import bvhPackage from '../../node_modules/three-mesh-bvh/package.json' with { type: 'json' };
import { peakOfCommand } from '../command.ts';
import { gyroidTetrahedra } from '../gyroid.ts';
import type { Bench, Row, Suite } from '../row.ts';
import { contender, race, time } from '../timing.ts';
import { timeVtk } from '../vtk-peer.ts';

/** Park and Miller's generator, from 0 to 1. */
function seededRandom(): () => number {
  let state = 1;
  return () => {
    state = (state * 16807) % 2147483647;
    return state / 2147483647;
  };
}

type Timed = Pick<Row, 'ms' | 'coldMs' | 'oneThreadMs' | 'peerMs'>;

/** Times a job in turns with the pool, without it, and any peer's. `prepare` returns the job. */
async function timeBothWays(
  prepare: (scene: Scene) => Promise<() => Promise<unknown>>,
  ...peer: (() => unknown)[]
): Promise<Timed> {
  const scenes = [createScene(), createScene({ workers: 0 })];
  const jobs = await Promise.all(scenes.map(prepare));
  const [pooled, alone, theirs] = await race([...jobs, ...peer].map(contender));
  for (const scene of scenes) scene.dispose();
  return { ...pooled, oneThreadMs: alone.ms, peerMs: theirs?.ms };
}

/**
 * Each run asks of a new node, whose result is a new dataset over the same points and cells, so no
 * structure is used again.
 */
function timeAfresh(
  file: string,
  job: (scene: Scene, node: PipelineNode) => Promise<unknown>,
  ...peer: (() => unknown)[]
): Promise<Timed> {
  return timeBothWays(
    async (scene) => {
      const loaded = await scene.load(file).update();
      return async () => {
        const node = scene.source(shallowCopy(loaded));
        await job(scene, node);
        node.dispose();
      };
    },
    ...peer,
  );
}

const build: Parameters<typeof timeAfresh>[1] = (scene, node) => scene.locator(node).update();

async function* tetrahedra({ folder, wants }: Bench): AsyncIterable<Row> {
  const [building, probing] = ['locator build', 'locator build and 200,000 probes'].map(
    (job) => `${job}, 2M tetrahedra`,
  );
  if (!wants(building) && !wants(probing)) return;
  const [input, points, probed] = ['input.vtu', 'points.vtp', 'probed.vtp'].map((name) =>
    join(folder, name),
  );
  await write(input, gyroidTetrahedra());
  if (wants(building)) {
    const ours = await timeAfresh(input, build);
    yield {
      job: building,
      ...ours,
      ...(await timeVtk('locators', { job: 'build', input })),
      target: 5,
    };
  }
  if (!wants(probing)) return;
  const cloud = new PolyData({ points: Float64Array.from({ length: 600_000 }, seededRandom()) });
  let output: Dataset = cloud;
  const ours = await timeAfresh(input, async (_, node) => {
    output = (await node.probe({ points: cloud }).update()) as Dataset;
  });
  await Promise.all([write(points, cloud), write(probed, output)]);
  const peer = await timeVtk('locators', {
    job: 'probe',
    input,
    points,
    probed,
    array: 'gyroid',
  });
  const peakBytes = peakOfCommand('run', input, `probe points=${points}`, '-o', probed);
  yield { job: probing, ...ours, ...peer, peakBytes, target: 5 };
}

/** 775² × 2 = 1,201,250 triangles on a rippled torus. */
function rippledTorus(n = 775): PolyData {
  const points = new Float32Array(3 * n * n);
  const connectivity = new Int32Array(6 * n * n);
  for (let id = 0; id < n * n; id++) {
    const [i, j] = [id % n, Math.floor(id / n)];
    const [u, v] = [(2 * Math.PI * i) / n, (2 * Math.PI * j) / n];
    const tube = 0.35 + 0.05 * Math.sin(9 * u) * Math.sin(7 * v);
    const ring = 1 + tube * Math.cos(v);
    points.set([ring * Math.cos(u), ring * Math.sin(u), tube * Math.sin(v)], 3 * id);
    const at = (di: number, dj: number): number => ((i + di) % n) + n * ((j + dj) % n);
    connectivity.set([id, at(1, 0), at(1, 1), id, at(1, 1), at(0, 1)], 6 * id);
  }
  return new PolyData({ points, cells: { types: CellType.Triangle, connectivity } });
}

/** The sum of the fractions of the way along at which the segments first hit. */
function castInThree(bvh: MeshBVH, starts: Float64Array, ends: Float64Array): number {
  const ray = new Ray();
  let sum = 0;
  for (let at = 0; at < starts.length; at += 3) {
    ray.origin.fromArray(starts, at);
    const length = ray.direction.fromArray(ends, at).sub(ray.origin).length();
    ray.direction.divideScalar(length);
    sum += (bvh.raycastFirst(ray, DoubleSide, 0, length)?.distance ?? 0) / length;
  }
  return sum;
}

async function* triangles({ folder, wants }: Bench): AsyncIterable<Row> {
  const [building, casting] = ['BVH build', '100,000 first-hit rays'].map(
    (job) => `${job}, 1.2M triangles`,
  );
  if (!wants(building) && !wants(casting)) return;
  const peer = `three-mesh-bvh ${bvhPackage.version}`;
  const torus = rippledTorus();
  const file = join(folder, 'torus.vtp');
  await write(file, torus);
  const buildInThree = (): MeshBVH => {
    const geometry = new BufferGeometry().setAttribute(
      'position',
      new BufferAttribute(torus.points, 3),
    );
    // It sorts the index in place.
    return new MeshBVH(
      geometry.setIndex(new BufferAttribute(new Uint32Array(torus.cells.connectivity), 1)),
    );
  };
  if (wants(building)) {
    yield { job: building, ...(await timeAfresh(file, build, buildInThree)), peer, target: 2 };
  }
  if (!wants(casting)) return;
  const random = seededRandom();
  const starts = Float64Array.from({ length: 300_000 }, () => 6 * random() - 3);
  const ends = starts.map(
    (from, i) => from + 3 * ((2 * random() - 1) * (i % 3 === 2 ? 0.4 : 1.4) - from),
  );
  let [ourSum, theirSum] = [0, 0];
  const bvh = buildInThree();
  const times = await timeBothWays(
    async (scene) => {
      const locator = scene.locator(scene.load(file));
      await locator.update();
      return async () => {
        ourSum = (await locator.intersectLines(starts, ends)).t.reduce(
          (sum, t) => sum + (t || 0),
          0,
        );
      };
    },
    () => {
      theirSum = castInThree(bvh, starts, ends);
    },
  );
  if (!(Math.abs(ourSum / theirSum - 1) < 1e-6)) {
    throw new Error(`The hits add up to ${ourSum}, but to ${theirSum} in ${peer}`);
  }
  yield { job: casting, ...times, peer, target: 2 };
}

async function* actors({ wants }: Bench): AsyncIterable<Row> {
  const job = 'a pick among 100,000 actors';
  if (!wants(job)) return;
  const random = seededRandom();
  const scene = createScene({ size: [800, 800] });
  const [node, geometry] = [scene.cube(), new BoxGeometry()];
  const meshes = Array.from({ length: 100_000 }, () => {
    const position = [200 * random() - 100, 200 * random() - 100, 200 * random() - 100] as const;
    const mesh = new Mesh(geometry);
    mesh.position.set(...position);
    mesh.updateMatrixWorld();
    return Object.assign(mesh, { actor: scene.add(node, { position }) });
  });
  scene.camera.set({ position: [0, 0, 500], focalPoint: [0, 0, 0], viewUp: 'y', viewAngle: 30 });
  await scene.settled();
  const camera = new PerspectiveCamera(30, 1, 1, 1000);
  camera.position.z = 500;
  camera.updateMatrixWorld();

  const runs = 200;
  const pixels = Array.from({ length: runs + 1 }, () => [
    200 + 400 * random(),
    200 + 400 * random(),
  ]);
  const found: unknown[] = [];
  const ours = await time(
    async (run) => found.push((await scene.pick(pixels[run][0], pixels[run][1]))?.actor),
    runs,
  );
  const caster = new Raycaster();
  const theirs = await time((run) => {
    caster.setFromCamera(new Vector2(pixels[run][0] / 400 - 1, 1 - pixels[run][1] / 400), camera);
    const [hit] = caster.intersectObjects<(typeof meshes)[number]>(meshes, false);
    if (hit?.object.actor !== found[run]) throw new Error(`Pick ${run} differs from three.js's`);
  }, runs);
  scene.dispose();
  yield { job, ...ours, peer: `three.js r${REVISION} Raycaster`, peerMs: theirs.ms, target: 10 };
}

export const suite: Suite = async function* (bench) {
  for (const rows of [tetrahedra, triangles, actors]) yield* rows(bench);
};
