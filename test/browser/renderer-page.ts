// Runs in the page: draws small scenes, and records what they ask of WebGL.
import { EMPTY_BOUNDS, unionOfBounds } from '../../src/data/bounds.ts';
import { findArray } from '../../src/data/dataset.ts';
import { PolyData } from '../../src/data/meshes.ts';
import { clippingRange, projectionMatrix, viewMatrix } from '../../src/gpu/camera.ts';
import { countDraws } from '../../src/gpu/count-draws.ts';
import { buildDrawMesh } from '../../src/gpu/draw-mesh.ts';
import { createRenderer } from '../../src/gpu/renderer.ts';

const PLAIN = {
  color: [1, 0, 0],
  ambient: 0,
  diffuse: 1,
  specular: 0,
  specularPower: 30,
  smooth: true,
  edges: false,
  edgeColor: [0, 0, 0],
  lineWidth: 1,
  pointSize: 1,
};

/** Sees x and y from -1 to 1 in the plane z = 0 of a square picture. */
const FRONT = {
  position: [0, 0, 10],
  focalPoint: [0, 0, 0],
  viewUp: [0, 1, 0],
  viewAngle: (Math.atan(0.1) * 360) / Math.PI,
};

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

const canvas = document.body.appendChild(document.createElement('canvas'));
const parts = new Map();
const calls = { uploads: [], textures: 0, drawCalls: 0, triangles: 0 };
const live = new Set();

function spy(name, note) {
  const original = WebGL2RenderingContext.prototype[name];
  WebGL2RenderingContext.prototype[name] = function (...args) {
    const result = original.apply(this, args);
    note(args, result);
    return result;
  };
}
spy('bufferData', ([, data]) => calls.uploads.push(data.byteLength));
spy('texImage2D', () => calls.textures++);
spy('drawArraysInstanced', () => calls.drawCalls++);
spy('drawArrays', ([, , corners]) => {
  calls.drawCalls++;
  calls.triangles += corners / 3;
});
spy('createBuffer', (_, buffer) => live.add(buffer));
spy('deleteBuffer', ([buffer]) => live.delete(buffer));

let onRestored = () => {};
let renderer = createRenderer(canvas, () => onRestored());

/** A part is built once under its name, so that later frames draw the same mesh. */
function toItem({ name, data, style, colorBy, coloring, model = IDENTITY, visibleBlocks }) {
  if (data) {
    const dataset = new PolyData(data);
    const sourceCellIds = Int32Array.from(dataset.cells.types, (_, cell) => cell);
    parts.set(name, { dataset, mesh: buildDrawMesh(dataset, { ...dataset, sourceCellIds }) });
  }
  const { dataset, mesh } = parts.get(name);
  const found = colorBy && findArray(dataset, colorBy);
  return {
    mesh,
    model: Float64Array.from(model),
    visibleBlocks: new Uint8Array(mesh.blockCount).map((_, block) => visibleBlocks?.[block] ?? 1),
    style: { ...PLAIN, ...style },
    coloring: found && { ...found, range: found.array.range(), colorMap: 'viridis', ...coloring },
  };
}

function draw({ items: described = [], pose: posed, ...options }) {
  const frame = {
    width: 100,
    height: 100,
    pixelRatio: 1,
    background: [1, 1, 1],
    legends: [],
    ...options,
  };
  const items = described.map(toItem);
  const pose = { ...FRONT, ...posed };
  const bounds = items.map(({ mesh }) => mesh.bounds).reduce(unionOfBounds, EMPTY_BOUNDS);
  const range = options.clippingRange ?? clippingRange(pose, bounds);
  const view = viewMatrix(new Float64Array(16), pose);
  const projection = projectionMatrix(
    new Float64Array(16),
    pose,
    frame.width / frame.height,
    range,
  );
  Object.assign(calls, { uploads: [], textures: 0, drawCalls: 0, triangles: 0 });
  renderer.draw({ ...frame, view, projection, items });
  return { ...calls, buffers: live.size, counted: countDraws(items) };
}

function release(name) {
  renderer.release(parts.get(name).mesh);
  return live.size;
}

/** Returns how many buffers outlived the old renderer. */
function replaceRenderer() {
  renderer.dispose();
  renderer = createRenderer(canvas, () => onRestored());
  return live.size;
}

/** Draws a scene while the context is lost, and resolves once the renderer says that it is back. */
async function loseContext(scene) {
  const control = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
  const lost = new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
  control.loseContext();
  draw(scene);
  await lost;
  await new Promise((resolve) => setTimeout(resolve));
  draw(scene);
  await new Promise<void>((resolve) => {
    onRestored = resolve;
    control.restoreContext();
  });
}

Object.assign(globalThis, {
  stage: { draw, release, replaceRenderer, loseContext, createRenderer },
});
