/** Redraws the gallery's thumbnails, in light and dark: those of the demos named, or else all. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { createServer } from 'vite';

const resolve = (path) => fileURLToPath(new URL(path, import.meta.url));
const [WIDTH, HEIGHT, SCALE] = [900, 600, 2 / 3];
const MARGIN = 1.14;
const STAGE_ALONE = `.stage { position: fixed !important; inset: 0; height: auto !important;
  background: var(--panel); z-index: 1 }`;

const server = await createServer({
  root: resolve('../demos'),
  logLevel: 'warn',
  server: { hmr: false },
});
const { DEMOS } = await server.ssrLoadModule('/site/catalog.ts');
const { launchBrowser } = await server.ssrLoadModule(resolve('../app/find-browser.ts'));
const known = DEMOS.map(({ name }) => name);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const browser = await launchBrowser();

/** Runs in the page. Drops the scalar bars, too small to read here, and finds the box of the rest. */
async function findSubject(demo) {
  const { scene } = await import(demo);
  if (!scene) return [0, 0, innerWidth, innerHeight];
  for (const actor of scene.actors) if (actor.range) actor.set({ scalarBar: false });
  await scene.settled();
  const { width, height, color } = scene.capture({ background: 'white' });
  let [left, top, right, bottom] = [width, height, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (color[4 * pixel] + color[4 * pixel + 1] + color[4 * pixel + 2] === 765) continue;
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
  }
  return [left, top, right, bottom];
}

/** The part of the page, of the page's shape, that holds a box with a margin. */
function cropTo([left, top, right, bottom]) {
  const part = Math.min(1, MARGIN * Math.max((right - left) / WIDTH, (bottom - top) / HEIGHT));
  const start = (middle, size) =>
    Math.min(Math.max(middle - (part * size) / 2, 0), (1 - part) * size);
  return {
    x: start((left + right) / 2, WIDTH),
    y: start((top + bottom) / 2, HEIGHT),
    width: part * WIDTH,
    height: part * HEIGHT,
    scale: SCALE / part,
  };
}

async function photograph(page, name) {
  if (!known.includes(name)) throw new Error(`No demo "${name}"; there are ${known.join(', ')}`);
  await page.goto(`${server.resolvedUrls.local[0]}?demo=${name}`);
  await page.waitForSelector('main[aria-busy=false]', { timeout: 120_000 });
  const failure = await page.textContent('.live > [role=alert]');
  if (failure) throw new Error(`${name}: ${failure}`);
  const clip = cropTo(await page.evaluate(findSubject, `/${name}.ts`));
  const session = await page.context().newCDPSession(page);
  for (const colorScheme of ['light', 'dark']) {
    await page.emulateMedia({ colorScheme });
    await page.evaluate(async () => {
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    });
    const shot = await session.send('Page.captureScreenshot', {
      format: 'webp',
      quality: 72,
      clip,
    });
    writeFileSync(resolve(`../demos/thumbnails/${name}-${colorScheme}.webp`), shot.data, 'base64');
  }
}

try {
  await server.listen();
  const viewport = { width: WIDTH, height: HEIGHT };
  const page = await browser.newPage({ viewport, reducedMotion: 'reduce' });
  await page.addInitScript((css) => {
    document.adoptedStyleSheets = [new CSSStyleSheet()];
    document.adoptedStyleSheets[0].replaceSync(css);
  }, STAGE_ALONE);
  for (const name of names) await photograph(page, name);
} finally {
  await Promise.all([browser.close(), server.close()]);
}
