/** Whole scenes from the built package, in a page. */
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { clip, read } from '../../app/index.ts';
import { colorDistance, launchBrowser, openPage, readPixels, serve } from '../support/browser.ts';
import { BRACKET } from '../support/scenes.ts';

/** `sent` collects the datasets that the page posts to its workers. */
const PAGE = `<!doctype html><body style="margin: 0">
<canvas style="display: block; width: 200px; height: 200px"></canvas>
<script type="module">
  import * as cellwright from '/dist/browser/index.js';
  Object.assign(window, cellwright, { canvas: document.querySelector('canvas'), sent: [], failures: [] });
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message, options) {
    sent.push(...(message.inputs ?? []).filter(({ packed }) => packed));
    postMessage.call(this, message, options);
  };
  window.begin = (options) => {
    window.scene = createScene({ canvas, workers: 2, ...options });
    scene.on('error', ({ code, message }) => failures.push({ code, message }));
    return scene;
  };
  window.square = (x, pointData) => new PolyData({
    points: [x, -1, 0, x + 1, -1, 0, x + 1, 1, 0, x, 1, 0],
    cells: { types: CellType.Quad, connectivity: [0, 1, 2, 3] },
    pointData,
  });
</script>`;

let browser: Browser;

beforeAll(async () => {
  browser = await launchBrowser();
  return () => browser.close();
});

async function open(isolated = false, options?: BrowserContextOptions) {
  const server = await serve({ isolated, files: { '/samples/index.html': PAGE } });
  const { page, errors } = await openPage(browser, `${server.url}/samples/`, options);
  onTestFinished(async () => {
    await page.close();
    await server.close();
  });
  return { page, errors };
}

const isInk = (rgb) => colorDistance(rgb, [255, 255, 255]) > 8;

describe.each([true, false])('with cross-origin isolation %s', (isolated) => {
  test('data past what the browser can allocate is an error, and the rest is still drawn', async () => {
    const { page, errors } = await open(isolated);
    const failures = await page.evaluate(async () => {
      begin().add(scene.sampleFunction({ dimensions: 1290, expression: '[x, y, z]' }).contour());
      scene.add(scene.source(square(0)), { color: 'red' });
      await scene.settled();
      return window.failures;
    });
    expect(failures).toEqual([
      { code: 'too-large', message: expect.stringContaining('Out of memory for an array of') },
    ]);
    expect((await readPixels(page)).count(isInk)).toBeGreaterThan(1000);
    expect(errors).toEqual([]);
  });

  test('a file is read and cut in workers, stays there, and is drawn as it is cut', async () => {
    const { page, errors } = await open(isolated);
    await page.evaluate(async () => {
      window.part = begin().load('bracket.vtu');
      window.cut = part.clip({ normal: 'z', origin: [0, 0, -1000] });
      scene.add(cut, { scalarBar: false });
      await scene.settled();
    });
    const whole = (await readPixels(page)).count(isInk);
    const result = await page.evaluate(async () => {
      scene.start();
      for (let z = 50; z <= 60; z++) {
        cut.set({ origin: [0, 0, z] });
        await new Promise(requestAnimationFrame);
      }
      await scene.settled();
      const { points } = cut.output;
      const memory = points.buffer.constructor.name;
      return { points: points.join(), memory, reads: part.runCount, sent: sent.length, failures };
    });
    const expected = clip(await read(BRACKET), { normal: 'z', origin: [0, 0, 60] });
    expect(result.points === expected.points.join()).toBe(true);
    expect(result).toMatchObject({
      memory: isolated ? 'SharedArrayBuffer' : 'ArrayBuffer',
      reads: 1,
      failures: [],
    });
    // While a dropped run winds down, the other worker may be given a view of the shared dataset.
    expect(result.sent).toBeLessThanOrEqual(isolated ? 1 : 0);
    const kept = (await readPixels(page)).count(isInk);
    expect(kept).toBeGreaterThan(0.1 * whole);
    expect(kept).toBeLessThan(0.7 * whole);
    expect(errors).toEqual([]);
  });

  test('workers that end are replaced, and the dataset is sent to them again', async () => {
    const { page } = await open(isolated);
    await page.evaluate(async () => {
      window.cut = begin().load('bracket.vtu').slice({ normal: 'z' });
      await cut.update();
    });
    for (const worker of page.workers()) {
      await Promise.all([worker.waitForEvent('close'), worker.evaluate('setTimeout(close), 0')]);
    }
    const bounds = await page.evaluate(
      async () => (await cut.set({ origin: [0, 0, 5] }).update()).bounds,
    );
    expect(bounds.slice(4)).toEqual([5, 5]);
  });
});

test('a missing file is named, and the rest of the scene is drawn', async () => {
  const { page } = await open();
  const failures = await page.evaluate(async () => {
    begin().add(scene.load('missing.vtu'));
    scene.add(square(0));
    await scene.settled();
    return window.failures;
  });
  expect(failures).toEqual([
    { code: 'unreadable', message: expect.stringMatching(/missing\.vtu.*404/) },
  ]);
  expect(isInk((await readPixels(page)).at(100, 100))).toBe(true);
});

test('without WebGL2 the error says so, and the pipeline still runs', async () => {
  const { page, errors } = await open();
  const [failures, stats] = await page.evaluate(async () => {
    // A canvas that has one kind of context gives no other.
    canvas.getContext('2d');
    begin().add(scene.source(square(0)).clip());
    await scene.settled();
    return [window.failures, scene.frame()];
  });
  expect(failures).toEqual([{ code: 'no-webgl2', message: expect.stringContaining('WebGL2') }]);
  expect([stats.actorsVisible, errors]).toEqual([1, []]);
});

test('blocks share one colour range, and one without the array is plain', async () => {
  const { page, errors } = await open();
  await page.evaluate(async () => {
    const blocks = [
      square(-1.5, { T: [1, 1, 1, 1] }),
      square(-0.5),
      square(0.5, { T: [5, 5, 5, 5] }),
    ];
    const look = {
      colorBy: 'T',
      color: 'red',
      ambient: 1,
      diffuse: 0,
      specular: 0,
      scalarBar: false,
    };
    begin().add(new MultiBlock({ blocks }), look);
    await scene.settled();
  });
  const { at } = await readPixels(page);
  // The ends of Matplotlib's viridis, around the plain colour.
  const colors = [
    [68, 1, 84],
    [255, 0, 0],
    [253, 231, 37],
  ];
  for (const [i, color] of colors.entries())
    expect(colorDistance(at(50 + 50 * i, 100), color)).toBeLessThan(4);
  expect(errors).toEqual([]);
});

test('the drawing buffer follows the canvas’s size and the screen’s pixel ratio', async () => {
  const { page } = await open(false, { deviceScaleFactor: 2 });
  await page.evaluate(() => void begin().start());
  await page.waitForFunction('canvas.width === 400');
  await page.evaluate('canvas.style.width = "150px"');
  await page.waitForFunction('canvas.width === 300');
  expect(await page.evaluate('[canvas.clientWidth, canvas.height]')).toEqual([150, 400]);
});

describe('the trackball', () => {
  /** The camera is 10 above the origin, and the canvas shows 20 units from top to bottom. */
  async function openTrackball(options = {}) {
    const { page } = await open(false, { hasTouch: true });
    await page.evaluate((options) => {
      begin(options).camera.set({ position: [0, 0, 10], focalPoint: [0, 0, 0], viewAngle: 90 });
    }, options);
    const session = await page.context().newCDPSession(page);
    return {
      page,
      async drag(x, y, button = 'left') {
        await page.mouse.move(100, 100);
        await page.mouse.down({ button });
        await page.mouse.move(x, y, { steps: 3 });
        await page.mouse.up({ button });
      },
      async touch(from, to) {
        for (const [type, points] of Object.entries({
          touchStart: from,
          touchMove: to,
          touchEnd: [],
        })) {
          const touchPoints = points.map(([x, y], id) => ({ x, y, id }));
          await session.send('Input.dispatchTouchEvent', { type, touchPoints });
        }
      },
      expectCamera: (name, vector, digits = 6) =>
        expect
          .poll(() => page.evaluate(`scene.camera.${name}`), { timeout: 10_000 })
          .toEqual(vector.map((value) => expect.closeTo(value, digits))),
    };
  }

  test('turns with a drag, pans with Shift so that the point stays under the mouse, and dollies', async () => {
    const { page, drag, expectCamera } = await openTrackball();
    await drag(190, 100);
    await expectCamera('position', [-10, 0, 0]);
    await page.keyboard.down('Shift');
    await drag(100, 50);
    await page.keyboard.up('Shift');
    await expectCamera('focalPoint', [0, -5, 0]);
    await page.mouse.wheel(0, -200);
    await expectCamera('position', [-10 * Math.exp(-0.3), -5, 0]);
    await drag(100, 120, 'right');
    await expectCamera('position', [-10, -5, 0]);
  });

  test('turns with one finger, and dollies and rolls with two', async () => {
    const { touch, expectCamera } = await openTrackball();
    await touch([[100, 100]], [[100, 190]]);
    await expectCamera('position', [0, 10, 0]);
    await touch(
      [
        [70, 100],
        [130, 100],
      ],
      [
        [40, 100],
        [160, 100],
      ],
    );
    await expectCamera('position', [0, 5, 0]);
    // A quarter turn clockwise on the screen brings up what was on the left.
    await touch(
      [
        [40, 100],
        [160, 100],
      ],
      [
        [100, 40],
        [100, 160],
      ],
    );
    await expectCamera('viewUp', [-1, 0, 0]);
    await expectCamera('position', [0, 5, 0]);
  });

  test('is off when asked', async () => {
    const { drag, expectCamera } = await openTrackball({ controls: false });
    await drag(190, 100);
    await expectCamera('position', [0, 0, 10]);
  });
});
