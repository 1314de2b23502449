import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, serve } from '../support/browser.ts';

const MOST_MEGABYTES = 800;
const SLOW = { timeout: 180_000 };

test('the results of a long drag do not pile up in Node', SLOW, () => {
  const script = `
    import * as cellwright from 'cellwright';
    import { longDrag } from '../support/long-drag.js';
    await longDrag(cellwright);
    console.log(process.resourceUsage().maxRSS / 1024);`;
  const megabytes = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
  });
  expect(Number.parseFloat(megabytes)).toBeLessThan(MOST_MEGABYTES);
});

test.runIf(process.platform === 'linux')('nor do they in an isolated page', SLOW, async () => {
  const [browser, server] = await Promise.all([launchBrowser(), serve({ isolated: true })]);
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  const { page } = await openPage(browser, `${server.url}/blank.html`);
  await page.evaluate(`(async () => {
    const { longDrag } = await import('/test/support/long-drag.js');
    await longDrag(await import('/dist/browser/index.js'));
  })()`);
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const peaks = processInfo
    .filter(({ type }) => type === 'renderer')
    .map(({ id }) => /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] / 1024);
  expect(peaks).not.toHaveLength(0);
  expect(Math.max(...peaks)).toBeLessThan(MOST_MEGABYTES);
});
