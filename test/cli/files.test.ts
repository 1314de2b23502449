import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.ts';
import { BRACKET, cellwright, expectRefusal, folderWith, gridFile } from './command.ts';

const folder = folderWith({
  'cube.vtk': gridFile(5, { height: (_x, _y, z) => z, '007': (x) => 10 * x }),
  'escape.vtk': gridFile(2, { 'a%1B[2J%0Ab': (x) => x }),
  'cut-short.vtu': readFileSync(BRACKET).subarray(0, 20_000),
  'precious.vtu': 'precious',
  'precious.png': 'precious',
});
afterAll(() => rmSync(folder, { recursive: true }));

const command = (...args: string[]) => cellwright(folder, ...args);
const summaryOf = async (file: string) =>
  JSON.parse((await command('info', file, '--json')).stdout);
const SILENT = { status: 0, stdout: '', stderr: '' };

describe.concurrent('info', () => {
  test('--json gives the counts, bounds, cell types and ranges', async () => {
    expect(await summaryOf('cube.vtk')).toMatchObject({
      kind: 'image',
      dimensions: [5, 5, 5],
      pointCount: 125,
      cellCount: 64,
      bounds: [0, 4, 0, 4, 0, 4],
      cellTypes: { Voxel: 64 },
      pointData: [
        { name: 'height', type: 'float32', components: 1, range: [0, 4], roles: ['scalars'] },
        { name: '007', range: [0, 40], roles: [] },
      ],
      cellData: [],
    });
  });

  test("shows an array's name without letting it drive the terminal", async () => {
    const { stdout } = await command('info', 'escape.vtk');
    expect(stdout).toMatch(/^ {2}a\\u001b\[2J\\u000ab +float32 +0 to 1 +active scalars$/m);
    expect(stdout).toMatch(/cells +1 \(1 Voxel\)/);
    expect((await summaryOf('escape.vtk')).pointData[0].name).toBe('a\x1b[2J\nb');
  });

  test('lists time steps and blocks', async () => {
    const parts = [0, 2.5].flatMap((time) =>
      ['left', 'right'].map(
        (name, part) =>
          `<DataSet timestep="${time}" part="${part}" name="${name}" file="cube.vtk"/>`,
      ),
    );
    const collection = `<VTKFile type="Collection"><Collection>${parts.join('')}</Collection></VTKFile>`;
    writeFileSync(join(folder, 'pair.pvd'), collection);
    const { stdout } = await command('info', 'pair.pvd');
    expect(stdout).toMatch(/time steps +2 \(0, 2\.5\)\nBlocks\n +left +image +64 cells\n +right /);
    expect(await summaryOf('pair.pvd')).toMatchObject({
      timeSteps: [0, 2.5],
      blocks: [{ path: ['left'], kind: 'image', cellCount: 64 }, { path: ['right'] }],
    });
  });

  test('names a file that is missing or cut short', async () => {
    await expectRefusal(command('info', 'nowhere.vtu'), /nowhere\.vtu/);
    await expectRefusal(command('info', 'cut-short.vtu'), /cut-short\.vtu/);
  });
});

describe.concurrent('run', () => {
  test('with no step converts', async () => {
    expect(await command('run', 'cube.vtk', '-o', 'same.vtu')).toEqual(SILENT);
    expect(await summaryOf('same.vtu')).toMatchObject({ kind: 'unstructured', cellCount: 64 });
  });

  test('applies the steps in order', async () => {
    const steps = ['clip normal=-x origin=1.5,0,0', 'contour array=height values=2.5'];
    expect(await command('run', 'cube.vtk', ...steps, '-o', 'sheet.vtp')).toEqual(SILENT);
    expect((await summaryOf('sheet.vtp')).bounds).toEqual([0, 1.5, 0, 4, 2.5, 2.5]);
  });

  test('writes the same bytes with any number of workers', async () => {
    const [inline, sharded] = await Promise.all(
      ['0', '3'].map(async (workers) => {
        await command('run', BRACKET, 'clip', '--workers', workers, '-o', `${workers}.vtu`);
        return readFileSync(join(folder, `${workers}.vtu`));
      }),
    );
    expect(inline.equals(sharded)).toBe(true);
  });

  test('leaves the output as it was when a step fails', async () => {
    const failing = command('run', 'cube.vtk', 'contour array=heat', '-o', 'precious.vtu');
    await expectRefusal(failing, /"heat".*"height"/);
    expect(readFileSync(join(folder, 'precious.vtu'), 'utf8')).toBe('precious');
  });

  test('refuses an output that it cannot write before it reads anything', async () => {
    await expectRefusal(command('run', 'nowhere.vtu', '-o', 'out.xyz'), /out\.xyz/);
    await expectRefusal(command('run', 'cube.vtk', '-o', 'no/folder.vtu'), /folder\.vtu/);
    expect(readdirSync(folder)).not.toContain('out.xyz');
  });
});

describe('render', () => {
  test('draws the array, colour map, side and size that were asked for', async () => {
    const look = ['--color-by', '007', '--color-map', 'grays', '--from', '-y'];
    const picture = ['--size', '300x400', '--background', 'red', '-o', 'cube.png'];
    expect(await command('render', 'cube.vtk', 'surface', ...look, ...picture)).toEqual(SILENT);

    const browser = await launchBrowser();
    try {
      const page = await browser.newPage();
      const { size, row } = await page.evaluate(
        async (bytes) => {
          const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
          const context = new OffscreenCanvas(300, 400).getContext('2d');
          context.drawImage(image, 0, 0);
          const row = [2, 100, 200].map((x) => [...context.getImageData(x, 200, 1, 1).data]);
          return { size: [image.width, image.height], row };
        },
        [...readFileSync(join(folder, 'cube.png'))],
      );
      const [outside, left, right] = row;
      expect(size).toEqual([300, 400]);
      expect(outside).toEqual([255, 0, 0, 255]);
      // Seen from -y, x grows to the right, and so the grey gets lighter.
      expect(Math.abs(left[0] - left[2])).toBeLessThan(8);
      expect(right[1] - left[1]).toBeGreaterThan(60);
    } finally {
      await browser.close();
    }
  });

  test('fails on an unknown array, and leaves the output as it was', async () => {
    const args = ['cube.vtk', 'slice', '--color-by', 'heat', '-o', 'precious.png'];
    await expectRefusal(command('render', ...args), /"heat".*"height"/);
    expect(readFileSync(join(folder, 'precious.png'), 'utf8')).toBe('precious');
  });
});
