import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { launchBrowser } from '../../app/find-browser.ts';

// No installed browser can be run.
vi.mock('node:fs', async (original) => ({
  ...(await original()),
  accessSync() {
    throw new Error('No such file');
  },
}));

test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'where no browser is installed, the packaged one starts and has WebGL2',
  { timeout: 120_000 },
  async () => {
    const cache = mkdtempSync(join(tmpdir(), 'cellwright-cache-'));
    onTestFinished(() => rmSync(cache, { recursive: true, force: true }));
    vi.stubEnv('XDG_CACHE_HOME', cache).stubEnv('CELLWRIGHT_BROWSER', '');
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    expect(await page.evaluate('!!new OffscreenCanvas(1, 1).getContext("webgl2")')).toBe(true);
    expect(readdirSync(join(cache, 'cellwright'))).toEqual([
      expect.stringMatching(/^chromium-\d+$/),
    ]);
  },
);
