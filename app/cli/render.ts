import { extname } from 'node:path';
import type { Page } from 'playwright-core';
import { CellwrightError, quote } from '../../src/errors.ts';
import { checkFolderOf, writeFile } from '../../src/io/platform/node.ts';
import { launchBrowser } from '../find-browser.ts';
import { toScreenColumns } from '../scene-options.ts';
import type { PicturePage } from '../viewer/pages/picture.ts';
import { parseStep } from '../viewer/parse-step.ts';
import { type Flags, outputOf, sizeOf, workersOf } from './flags.ts';
import { prepareShowing } from './inputs.ts';
import { serveViewer } from './serve-viewer.ts';
import { printWarning } from './terminal.ts';

/** `cellwright render FILE [STEP...] -o OUT.png` */
export async function render([path, ...texts]: string[], flags: Flags): Promise<void> {
  const { output, picture: request } = parsePicture(flags);
  const showing = await prepareShowing([{ path, steps: texts.map(parseStep) }], flags);
  const server = await serveViewer(showing, workersOf(flags));
  const picture = await withPage(async (page) => {
    await page.goto(`${server.url}#picture`);
    return page.evaluate(
      (given) => (globalThis as unknown as PicturePage).takePicture(given),
      request,
    );
  }).finally(server.close);
  if ('error' in picture) throw new CellwrightError(picture.error.code, picture.error.message);
  picture.warnings.forEach(printWarning);
  await writeFile(output, [Buffer.from(picture.pngBase64, 'base64')]);
}

export function parsePicture(flags: Flags): {
  output: string;
  picture: { size: [number, number]; background: string | undefined };
} {
  const output = outputOf(flags, 'picture.png');
  if (extname(output).toLowerCase() !== '.png') {
    throw new CellwrightError('bad-option', `render writes .png files, not ${quote(output)}`);
  }
  checkFolderOf(output);
  const picture = { size: sizeOf(flags), background: flags.background };
  toScreenColumns(picture);
  return { output, picture };
}

/** Lends a page in a new browser. */
export async function withPage<Result>(use: (page: Page) => Promise<Result>): Promise<Result> {
  const browser = await launchBrowser();
  try {
    return await use(await browser.newPage());
  } catch (cause) {
    const [reason] = (cause as Error).message.split('\n');
    throw new CellwrightError('internal', `The browser failed while drawing (${reason})`, {
      cause,
    });
  } finally {
    await browser.close();
  }
}
