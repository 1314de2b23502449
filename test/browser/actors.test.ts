/** Culling, levels of detail, dragging, users' systems and disposal, in one page. */
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { Sight } from '../../components/actor.ts';
import { launchBrowser, openPage, serve } from '../support/browser.ts';
import { expectAllClose } from '../support/close-to.ts';

const LIBRARY = '/dist/browser/index.js';

const PAGE = `<!doctype html><body style="margin: 0">
<canvas style="display: block; width: 160px; height: 120px"></canvas>
<script type="module">
  import * as cellwright from '${LIBRARY}';
  import * as system from '/system.js';
  Object.assign(window, cellwright, system, { canvas: document.querySelector('canvas') });
  window.begin = (options) => (window.scene = createScene({ canvas, workers: 0, ...options }));
</script>`;

const SYSTEM = readFileSync(new URL('../support/own-system.js', import.meta.url), 'utf8');

let page: Page;
let errors: string[];

beforeAll(async () => {
  const files = { '/index.html': PAGE, '/system.js': SYSTEM.replace('cellwright', LIBRARY) };
  const [browser, server] = await Promise.all([launchBrowser(), serve({ isolated: true, files })]);
  ({ page, errors } = await openPage(browser, `${server.url}/`));
  await page.waitForFunction('window.begin');
  return () => Promise.all([browser.close(), server.close()]);
});

afterEach(async () => {
  await page.evaluate('scene.dispose()');
  expect(errors.splice(0)).toEqual([]);
});

test('frustum and occlusion culling change no pixel of seeded random scenes', {
  timeout: 180_000,
}, async () => {
  const { changed, outside, covered } = await page.evaluate(async (PARTLY) => {
    let state = 8;
    const random = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const choose = (list) => list[Math.floor(random() * list.length)];
    const three = (size) => [0, 0, 0].map(() => size * (2 * random() - 1));
    const shapes = [cube(), sphere(), plane(), cone(), disk(), line(), pointCloud()];
    const looks = [
      ...[{}, {}, {}, { opacity: 0.5 }, { cull: 'front' }, { edges: true }],
      { representation: 'wireframe', lineWidth: 6 },
      { representation: 'points', pointSize: 11 },
    ];
    const totals = { changed: [], outside: 0, covered: 0 };
    begin();
    const nodes = shapes.map((shape) => scene.source(shape));
    for (let round = 0; round < 3; round++) {
      const parent = scene.addAssembly();
      for (let i = 0; i < 120; i++) {
        const size = i < 10 ? 7 : 0.6;
        scene.add(choose(nodes), {
          parent,
          position: three(5),
          orientation: three(180),
          scale: three(1).map((part) => size * (Math.sign(part) / 2 + part)),
          color: [random(), random(), random()],
          ...choose(looks),
        });
      }
      scene.culling.set({ occlusion: true });
      await scene.settled();
      for (let shot = 0; shot < 4; shot++) {
        const lens = { parallel: shot % 3 === 2, parallelScale: 3, viewAngle: 45 };
        scene.camera.set({ position: three(12), focalPoint: three(2), ...lens });
        const [all, inView, uncovered] = [0, 1, 2].map((stages) => {
          scene.culling.set({ frustum: stages > 0, occlusion: stages > 1 });
          const { color } = scene.capture();
          const { sight } = scene.world.components.InView;
          return {
            color,
            seen: parent.actors.filter(({ entity }) => sight[entity] >= PARTLY).length,
          };
        });
        totals.outside += all.seen - inView.seen;
        totals.covered += inView.seen - uncovered.seen;
        const differs = ({ color }) => color.some((byte, i) => byte !== all.color[i]);
        if (differs(inView) || differs(uncovered)) totals.changed.push([round, shot]);
      }
      parent.dispose();
    }
    return totals;
  }, Sight.Partly);
  expect(changed).toEqual([]);
  expect(Math.min(outside, covered)).toBeGreaterThan(50);
});

test('a simplified level looks like full detail, and the last two are sparse', async () => {
  const { shift, inks } = await page.evaluate(async () => {
    const ball = elevation(sphere({ thetaResolution: 48, phiResolution: 48 }));
    const actor = begin({ workers: 1 }).add(ball, { lod: true, scalarBar: false });
    await scene.settled();
    const [full, first, cloud, outline] = [0, 1, actor.levelCount - 2, 99].map(
      (level) => actor.set({ level }) && scene.capture().color,
    );
    const ink = (color) => color.filter((byte, i) => i % 4 === 0 && byte < 240).length;
    return {
      shift: full.reduce((sum, byte, i) => sum + Math.abs(byte - first[i]), 0) / ink(full),
      inks: [first, cloud, outline].map((color) => ink(color) / ink(full)),
    };
  });
  expect(shift).toSatisfy((bytes) => bytes > 0 && bytes < 20);
  expect(inks[0]).toBeCloseTo(1, 1);
  for (const ink of inks.slice(1)) expect(ink).toSatisfy((share) => share > 0.02 && share < 0.6);
});

test('a drag moves the draggable assembly under the pointer, and elsewhere the camera', async () => {
  await page.evaluate(async () => {
    begin().camera.set({
      position: [0, 0, 9],
      focalPoint: [0, 0, 0],
      parallel: true,
      parallelScale: 6,
    });
    const parent = scene.addAssembly({ scale: 2, orientation: [0, 0, 90] });
    window.held = scene.addAssembly({ parent, draggable: true });
    window.part = scene.add(cube(), { parent: held });
    window.heard = [];
    for (const name of ['dragstart', 'dragend']) {
      scene.on(name, (target) => heard.push(target === held && name));
    }
    await scene.start().settled();
  });
  await page.mouse.move(83, 62);
  await page.mouse.down();
  await page.waitForFunction('heard.length > 0');
  await page.mouse.move(123, 42, { steps: 2 });
  await page.mouse.up();
  await page.evaluate('scene.settled()');
  // Ten pixels are a unit.
  expectAllClose(await page.evaluate('part.worldMatrix.slice(12, 15)'), [4, 2, 0], 1e-9);
  expect(await page.evaluate('heard')).toEqual(['dragstart', 'dragend']);
  expect(await page.evaluate('scene.camera.position')).toEqual([0, 0, 9]);
  await page.mouse.move(20, 100);
  await page.mouse.down();
  await page.mouse.move(40, 100);
  await page.mouse.up();
  expect(await page.evaluate('scene.camera.position')).not.toEqual([0, 0, 9]);
  expect(await page.evaluate('heard.length')).toBe(2);
});

test("Web Workers take shards of a user's system", async () => {
  const { frames, xs } = await page.evaluate(async () => {
    const node = begin({ canvas: undefined, workers: 1 }).source(cube());
    const actors = Array.from({ length: 64 }, () =>
      scene.add(node).attach(Motion, { velocity: [1, 0, 0] }),
    );
    scene.addSystem(fly);
    let frames = 0;
    for (; !storeOf(scene.world, Motion).inWorker.includes(1); frames++) {
      scene.frame(1);
      await new Promise((later) => setTimeout(later, 20));
    }
    return { frames, xs: actors.map(({ position }) => position[0]) };
  });
  expect(new Set(xs)).toEqual(new Set([frames]));
});

test('200 cycles leave the entities, workers and listeners as they were', async () => {
  const session = await page.context().newCDPSession(page);
  const listeners = async (expression) => {
    const { objectId } = (await session.send('Runtime.evaluate', { expression })).result;
    return (await session.send('DOMDebugger.getEventListeners', { objectId })).listeners.length;
  };
  const countAll = () => Promise.all(['canvas', 'window', 'document'].map(listeners));
  const before = await countAll();
  const { entities, started, ended } = await page.evaluate(async () => {
    const shape = sphere({ thetaResolution: 16, phiResolution: 16 });
    const fill = () => {
      const parent = scene.addAssembly({ draggable: true, color: 'red' });
      scene.add(shape, { parent, lod: true, faceCamera: true }).attach(Motion);
      scene.add(cube(), { parent, lod: [{ data: line() }], level: 1 });
      return parent;
    };
    const counts = { entities: [], started: 0, ended: 0 };
    begin({ size: [16, 16] });
    for (let cycle = 0; cycle < 200; cycle++) {
      const parent = fill();
      // Most go while their jobs are still under way.
      await (cycle % 10 === 0 ? scene.settled() : scene.frame());
      parent.dispose();
      scene.frame();
      counts.entities.push(scene.world.births.filter(Boolean).length);
    }
    await scene.settled();
    counts.entities.push(scene.world.births.filter(Boolean).length);
    scene.dispose();

    const { Worker: Real } = window;
    window.Worker = class {
      constructor() {
        counts.started++;
      }
      postMessage() {}
      terminate() {
        counts.ended++;
      }
    };
    for (let cycle = 0; cycle < 200; cycle++) {
      begin({ workers: 1, canvas: cycle % 20 === 0 ? canvas : undefined });
      fill();
      scene.frame();
      await new Promise((later) => setTimeout(later));
      scene.dispose();
    }
    await new Promise((later) => setTimeout(later));
    window.Worker = Real;
    return counts;
  });
  expect(new Set(entities).size).toBe(1);
  expect([started, ended]).toEqual([200, 200]);
  expect(await countAll()).toEqual(before);
});
