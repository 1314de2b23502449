import { beforeAll, expect, test } from 'vitest';
import { launchBrowser, openPage, serve } from '../support/browser.ts';

/** Runs in the page. A ball and a box cut through each other, in one scene and in two. */
async function compare() {
  const { captureLayer, compositeLayers, createScene, cube, sphere } = await new Function(
    'return import("/dist/browser/index.js")',
  )();
  const ball = [sphere({ radius: 0.7 }), { color: 'red' }];
  const bar = [cube({ size: [6, 0.5, 0.5] }), { color: 'blue' }];
  const sceneOf = (...actors) => {
    const canvas = document.createElement('canvas');
    const scene = createScene({ canvas, size: [120, 90], workers: 0, antialias: false });
    for (const actor of actors) scene.add(...actor);
    scene.camera.set({ position: [5, -3, 2], focalPoint: [0, 0, 0], viewUp: 'z' });
    return scene;
  };
  const scenes = [sceneOf(ball), sceneOf(bar), sceneOf(ball, bar)];
  const failure = (action) =>
    action().then(
      () => 'none',
      ({ message }) => message,
    );
  const differences = [];
  for (const parallel of [false, true]) {
    for (const scene of scenes) scene.camera.set({ parallel });
    const layers = await Promise.all(scenes.slice(0, 2).map(captureLayer));
    await scenes[2].settled();
    const whole = scenes[2].capture().color;
    const unlike = (parts) =>
      compositeLayers(parts).color.filter((v, i) => Math.abs(v - whole[i]) > 2).length;
    differences.push([layers, layers.toReversed(), layers.slice(1)].map(unlike));
  }
  scenes[1].camera.set({ position: [5, -3, 3] });
  scenes[2].add(ball[0], { opacity: 0.5 });
  return {
    differences,
    moved: await failure(async () =>
      compositeLayers(await Promise.all(scenes.slice(0, 2).map(captureLayer))),
    ),
    translucent: await failure(() => captureLayer(scenes[2])),
  };
}

let outcome: Awaited<ReturnType<typeof compare>>;
beforeAll(async () => {
  const [browser, server] = await Promise.all([launchBrowser(), serve()]);
  try {
    const { page } = await openPage(browser, `${server.url}/blank.html`);
    outcome = await page.evaluate(compare);
  } finally {
    await browser.close();
    await server.close();
  }
});

test('scenes with different clipping ranges make the picture of one scene, in either order', () => {
  for (const [forward, backward, withoutBall] of outcome.differences) {
    expect(Math.max(forward, backward)).toBeLessThan(10);
    expect(withoutBall).toBeGreaterThan(1000);
  }
});

test('other cameras and translucent actors are refused', () => {
  expect(outcome.moved).toMatch(/same camera/);
  expect(outcome.translucent).toMatch(/^Translucent actors cannot be composited/);
});
