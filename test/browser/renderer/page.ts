// Runs in the page: draws small scenes, and records what they ask of WebGL.
import { triangulatePolygon } from '../../../src/cells/triangulate-polygon.ts';
import { EMPTY_BOUNDS, unionOfBounds } from '../../../src/data/bounds.ts';
import { findArray } from '../../../src/data/dataset.ts';
import { PolyData } from '../../../src/data/meshes.ts';
import { clippingRange, projectionMatrix, viewMatrix } from '../../../src/gpu/camera.ts';
import { buildDrawMesh } from '../../../src/gpu/draw-mesh.ts';
import { DrawPlan } from '../../../src/gpu/draw-plan.ts';
import { gatherValues } from '../../../src/gpu/gather-values.ts';
import { buildGlyphMesh } from '../../../src/gpu/glyph-mesh.ts';
import { createRenderer } from '../../../src/gpu/renderer.ts';

const PLAIN = {
  representation: 'surface',
  lighting: [0, 1, 0, 30],
  cull: 'none',
  tint: [0, 0, 0, 0],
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
spy('bufferSubData', ([, , data]) => calls.uploads.push(data.byteLength));
let programs = 0;
spy('linkProgram', () => programs++);
spy('createTexture', () => calls.textures++);
spy('drawArraysInstanced', ([, , corners, copies]) => {
  calls.drawCalls++;
  calls.triangles += (copies * corners) / 3;
});
for (const kind of ['Buffer', 'Texture', 'Framebuffer', 'Renderbuffer']) {
  spy(`create${kind}`, (_, resource) => live.add(resource));
  spy(`delete${kind}`, ([resource]) => live.delete(resource));
}

const { getExtension } = WebGL2RenderingContext.prototype;
let onRestored = () => {};
let renderer = createRenderer(canvas, () => onRestored());

/** A part is built once under its name, so that later frames draw the same mesh. */
function partOf({ name, data, roles = {}, glyphs, colorBy, coloring }) {
  if (data) {
    const dataset = new PolyData(data);
    for (const [role, array] of Object.entries(roles)) dataset.pointData.setRole(role, array);
    const sourceCellIds = Int32Array.from(dataset.cells.types, (_, cell) => cell);
    let mesh = buildDrawMesh(dataset, { ...dataset, sourceCellIds }, triangulatePolygon);
    if (glyphs)
      mesh = buildGlyphMesh(mesh, new Float64Array(glyphs.flat()), new Int32Array(glyphs.keys()));
    parts.set(name, { dataset, mesh });
  }
  const { dataset, mesh } = parts.get(name);
  const found = colorBy && findArray(dataset, colorBy);
  return {
    mesh,
    coloring: found && { ...found, range: found.array.range(), colorMap: 'viridis', ...coloring },
  };
}

/** An item is a model. It has one actor, unless it lists `actors`. */
function toFrame({ items = [], views = [{}], pose, lights = [], legends = [], ...options }) {
  const { width = 100, height = 100, background = [1, 1, 1] } = options;
  const styleIds = items.map(({ style }) => JSON.stringify(style));
  const models = items.map((item, i) => {
    const style = { ...PLAIN, ...item.style, id: styleIds.indexOf(styleIds[i]) };
    if (style.texture) style.texture.data = Uint8Array.from(style.texture.data);
    return {
      views: 1 << (item.view ?? 0),
      style,
      parts: [partOf(item)],
      actorCount: item.actors?.length ?? 1,
    };
  });
  const rows = items.flatMap((item, index) =>
    (item.actors ?? [{}]).map((actor) => ({ ...item, ...actor, index })),
  );
  const actors = {
    ids: [...rows.keys()],
    sight: Uint8Array.from(rows, ({ hidden }) => !hidden),
    leastSight: 1,
    model: Int32Array.from(rows, ({ index }) => index),
    matrix: Float64Array.from(rows.flatMap(({ model = IDENTITY }) => model)),
    turnedTicks: new Float64Array(rows.length),
    // Each frame is as if of another scene that shares the renderer, so its ticks tell nothing.
    ticks: { now: 0, sighted: 0, styled: 0, turned: 0 },
    color: Float32Array.from(
      rows.flatMap(({ color = [1, 0, 0], opacity = 1 }) => [...color, opacity]),
    ),
    blocks: rows.map(({ visibleBlocks }) => visibleBlocks),
  };
  const bounds = models
    .map(({ parts }) => parts[0].mesh.bounds)
    .reduce(unionOfBounds, EMPTY_BOUNDS);
  const toView = ({ viewport = [0, 0, 1, 1], ...view }, index) => {
    const posed = { ...FRONT, ...pose };
    const aspect = (width * (viewport[2] - viewport[0])) / (height * (viewport[3] - viewport[1]));
    const range = options.clippingRange ?? clippingRange(posed, bounds);
    const projection = projectionMatrix(new Float64Array(16), posed, aspect, range);
    const matrices = { view: viewMatrix(new Float64Array(16), posed), projection };
    return { bit: 1 << index, viewport, background, lights, legends, ...matrices, ...view };
  };
  const settings = { width, height, background, pixelRatio: 1, antialias: true, ...options };
  return { ...settings, views: views.map(toView), models, actors };
}

function draw(scene) {
  const frame = toFrame(scene);
  const plan = new DrawPlan().update(frame);
  Object.assign(calls, { uploads: [], textures: 0, drawCalls: 0, triangles: 0 });
  renderer.draw(frame, plan);
  const { drawCalls, triangles } = plan;
  return { ...calls, buffers: live.size, counted: { drawCalls, triangles } };
}

/** The colours and depths at some pixels of a picture that is drawn off the screen. */
function read(scene, places) {
  const frame = toFrame(scene);
  const { width, color, depth } = renderer.read(frame, new DrawPlan().update(frame), true);
  return places.map(([x, y]) => {
    const at = y * width + x;
    return { color: [...color.subarray(4 * at, 4 * at + 4)], depth: depth[at] };
  });
}

async function preload(item) {
  const { mesh, coloring } = partOf(item);
  calls.uploads = [];
  const prepared = [{ choice: coloring, gathered: gatherValues(mesh, coloring) }];
  await renderer.preload(mesh, prepared, { ...PLAIN, ...item.style });
  return calls.uploads;
}

function release(name) {
  renderer.release(parts.get(name).mesh);
}

/** Returns how many buffers outlived the old renderer. The new one is refused the named extensions. */
function replaceRenderer(refused = []) {
  renderer.dispose();
  WebGL2RenderingContext.prototype.getExtension = function (name) {
    return refused.includes(name) ? null : getExtension.call(this, name);
  };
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
  programCount: () => programs,
  stage: { draw, read, preload, release, replaceRenderer, loseContext, createRenderer },
});
