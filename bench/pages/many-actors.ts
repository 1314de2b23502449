/** Runs in the page: the same moving scene in each library. */
import '@kitware/vtk.js/Rendering/Profiles/Geometry.js';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData.js';
import vtkActor from '@kitware/vtk.js/Rendering/Core/Actor.js';
import vtkMapper from '@kitware/vtk.js/Rendering/Core/Mapper.js';
import vtkGenericRenderWindow from '@kitware/vtk.js/Rendering/Misc/GenericRenderWindow.js';
import * as THREE from 'three';

export interface Crowd {
  library: keyof typeof STAGES;
  count: number;
  /** Whether each actor has geometry of its own. */
  distinct: boolean;
  frames: number;
}

/** Moves every actor to its place at a time, and draws. */
type Step = (time: number) => void;

const LIBRARY = '/dist/browser/index.js';
const SIZE = 200;
const EYE = [0, 0, 3] as const;
const FACES = [0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3];

/** A tetrahedron, whose apex depends on `i`. */
const cornersOf = (i: number): number[] => [0, 0, 0, 0.01, 0, 0, 0, 0.01, 0, 0, 0, 0.01 + i * 1e-7];
const colorOf = (i: number): [number, number, number] => [(i % 7) / 7, (i % 5) / 5, (i % 3) / 3];
const xOf = (i: number, time: number): number => (i & 255) / 256 - 0.5 + 0.001 * time;
const yOf = (i: number, time: number): number => ((i >> 8) & 255) / 256 - 0.5 - 0.001 * time;
const zOf = (i: number): number => -0.01 * (i >> 16);

const canvas = document.querySelector('canvas') as HTMLCanvasElement;

async function cellwright({ count, distinct }: Crowd): Promise<Step> {
  const { CellType, createScene, markChanged, PolyData }: typeof import('cellwright') =
    await import(/* @vite-ignore */ LIBRARY);
  const scene = createScene({ canvas, size: [SIZE, SIZE], antialias: false });
  scene.camera.set({ position: EYE, focalPoint: [0, 0, 0] });
  const shape = (i: number): InstanceType<typeof PolyData> =>
    new PolyData({
      points: cornersOf(i),
      cells: { types: CellType.Triangle, connectivity: FACES },
    });
  const shared = shape(0);
  const entities = Int32Array.from(
    { length: count },
    (_, i) => scene.add(distinct ? shape(i) : shared, { color: colorOf(i) }).entity,
  );
  await scene.settled();
  const { world } = scene;
  return (time) => {
    const { Transform } = world.components;
    const { position } = Transform;
    for (let i = 0; i < count; i++) {
      const entity = entities[i];
      position[3 * entity] = xOf(i, time);
      position[3 * entity + 1] = yOf(i, time);
      position[3 * entity + 2] = zOf(i);
      markChanged(world, Transform, entity);
    }
    const stats = scene.frame();
    if (stats.triangles !== 4 * count)
      throw new Error(`Only ${stats.triangles} triangles were drawn`);
  };
}

function threeGeometry(i: number): THREE.BufferGeometry {
  const corners = new THREE.Float32BufferAttribute(cornersOf(i), 3);
  const geometry = new THREE.BufferGeometry().setAttribute('position', corners).setIndex(FACES);
  geometry.computeVertexNormals();
  return geometry;
}

function threeStage(objects: THREE.Object3D[], move: Step): Step {
  const renderer = new THREE.WebGLRenderer({ canvas });
  renderer.setSize(SIZE, SIZE);
  const camera = new THREE.PerspectiveCamera(30);
  camera.position.set(...EYE);
  const scene = new THREE.Scene().add(new THREE.DirectionalLight());
  for (const object of objects) scene.add(object);
  return (time) => {
    move(time);
    renderer.render(scene, camera);
  };
}

/** The loop of three.js's own examples of instancing. */
function threeInstances(mesh: THREE.InstancedMesh | THREE.BatchedMesh, count: number): Step {
  const dummy = new THREE.Object3D();
  for (let i = 0; i < count; i++) mesh.setColorAt(i, new THREE.Color(...colorOf(i)));
  mesh.frustumCulled = false;
  return threeStage([mesh], (time) => {
    for (let i = 0; i < count; i++) {
      dummy.position.set(xOf(i, time), yOf(i, time), zOf(i));
      dummy.updateMatrix();
      mesh.setMatrixAt(i, dummy.matrix);
    }
    if ('instanceMatrix' in mesh) mesh.instanceMatrix.needsUpdate = true;
  });
}

function instancedMesh({ count }: Crowd): Step {
  const material = new THREE.MeshLambertMaterial();
  return threeInstances(new THREE.InstancedMesh(threeGeometry(0), material, count), count);
}

function batchedMesh({ count }: Crowd): Step {
  const mesh = new THREE.BatchedMesh(count, 4, FACES.length, new THREE.MeshLambertMaterial());
  const geometry = mesh.addGeometry(threeGeometry(0));
  for (let i = 0; i < count; i++) mesh.addInstance(geometry);
  return threeInstances(mesh, count);
}

function meshes({ count }: Crowd): Step {
  const all = Array.from({ length: count }, (_, i) => {
    const material = new THREE.MeshLambertMaterial({ color: new THREE.Color(...colorOf(i)) });
    return new THREE.Mesh(threeGeometry(i), material);
  });
  return threeStage(all, (time) => {
    for (let i = 0; i < count; i++) all[i].position.set(xOf(i, time), yOf(i, time), zOf(i));
  });
}

function vtkJs({ count }: Crowd): Step {
  const container = document.createElement('div');
  container.style.width = container.style.height = `${SIZE}px`;
  canvas.replaceWith(container);
  const window = vtkGenericRenderWindow.newInstance();
  window.setContainer(container);
  window.resize();
  const shape = vtkPolyData.newInstance();
  shape.getPoints().setData(Float32Array.from(cornersOf(0)), 3);
  shape.getPolys().setData(Uint16Array.from(FACES.flatMap((id, at) => (at % 3 ? id : [3, id]))));
  const mapper = vtkMapper.newInstance();
  mapper.setInputData(shape);
  const actors = Array.from({ length: count }, (_, i) => {
    const actor = vtkActor.newInstance();
    actor.setMapper(mapper);
    actor.getProperty().setColor(...colorOf(i));
    window.getRenderer().addActor(actor);
    return actor;
  });
  window
    .getRenderer()
    .getActiveCamera()
    .setPosition(...EYE);
  return (time) => {
    for (let i = 0; i < count; i++) actors[i].setPosition(xOf(i, time), yOf(i, time), zOf(i));
    window.getRenderWindow().render();
  };
}

const STAGES = { cellwright, instancedMesh, batchedMesh, meshes, vtkJs };

/** Stamps the start and the end of each frame in the trace. The GPU finishes one before the next. */
async function prepare(crowd: Crowd): Promise<void> {
  const step = await STAGES[crowd.library](crowd);
  const gl = document.querySelector('canvas')?.getContext('webgl2') as WebGL2RenderingContext;
  const runFrames = async (): Promise<void> => {
    for (let frame = 0; frame < crowd.frames; frame++) {
      console.timeStamp('frame');
      step(frame);
      console.timeStamp('frame');
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
      await new Promise(requestAnimationFrame);
    }
  };
  Object.assign(globalThis, { runFrames });
}

Object.assign(globalThis, { prepare });
