import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { beforeAll, expect, test } from 'vitest';
import { cellwright } from '../cli/command.ts';
import { launchBrowser } from '../support/browser.ts';
import { folderOfInputs } from './inputs.ts';
import { CLI, launch } from './launch.ts';

const VIEW = [
  'clip normal=1,2,-3',
  '--edges',
  '--from',
  '-1,-2,2',
  '--size',
  '320x240',
  '--background',
  '#223',
];

let folder: string;
let browser: Browser;
let serial: Uint8Array;

async function pixelsOf(name) {
  const page = await browser.newPage();
  const url = `data:image/png;base64,${readFileSync(join(folder, name), 'base64')}`;
  return page.evaluate(async (url) => {
    const image = await createImageBitmap(await (await fetch(url)).blob());
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    return new Uint8Array(context.getImageData(0, 0, image.width, image.height).data);
  }, url);
}

beforeAll(async () => {
  [folder, browser] = await Promise.all([folderOfInputs(), launchBrowser()]);
  await cellwright(folder, 'render', 'mesh.vtu', ...VIEW, '-o', 'serial.png');
  serial = await pixelsOf('serial.png');
  return async () => {
    await browser.close();
    rmSync(folder, { recursive: true });
  };
});

let first: Uint8Array;

test.each([
  [2, 'seven.pvtu'],
  [3, 'mesh.vtu'],
])('%i ranks draw the serial picture of %s', async (ranks, file) => {
  const result = await launch(folder, ranks, [
    CLI,
    'render',
    file,
    ...VIEW,
    '-o',
    `${ranks}.png`,
    '--mpi',
  ]);
  expect(result).toEqual({ status: 0, stdout: '', stderr: '' });
  const pixels = await pixelsOf(`${ranks}.png`);
  first ??= pixels;
  const partOff = (other, least) =>
    pixels.filter((value, i) => Math.abs(value - other[i]) > least).length / pixels.length;
  // Edges are smoothed with other samples than in a serial run. Seams would show between the runs.
  expect(pixels).toHaveLength(serial.length);
  expect(partOff(serial, 12)).toBeLessThan(0.015);
  expect(partOff(serial, 64)).toBeLessThan(0.0005);
  expect(partOff(first, 2)).toBeLessThan(0.0001);
});
