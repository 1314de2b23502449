import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { bytes, imageRow, legacy, pack } from '../../unit/io/files.ts';

const folder = mkdtempSync(join(tmpdir(), 'cellwright-large-'));
afterAll(() => rmSync(folder, { recursive: true }));

const library = new URL('../../../dist/node/index.js', import.meta.url);
const SCRIPT = `
  const { values } = (await (await import('${library}')).read(process.argv[1])).pointData.get('T');
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  console.log(JSON.stringify({ sum, bytes: values.byteLength, peak: 1024 * process.resourceUsage().maxRSS }));`;

/** Node itself, and the reader's windows. */
const OVERHEAD_BYTES = 200e6;

/** One layer of an image. Its values are eighths, so that their sum is exact. */
const layer = Array.from({ length: 1024 * 1024 }, (_, i) => (i % 1000) / 8);

const FILES = {
  'raw.vti'(layers) {
    const row = imageRow(2, '<DataArray type="Float64" Name="T" format="appended" offset="0"/>', {
      appended: '@',
    });
    const [head, tail] = row
      .toString()
      .replaceAll('0 1 0 0 0 0', `0 1023 0 1023 1 ${layers}`)
      .split('@');
    return [bytes(head, pack('UInt32', [8 * layers * layer.length])), pack('Float64', layer), tail];
  },
  'text.vtk': (layers) => [
    legacy(
      'ASCII',
      `DATASET STRUCTURED_POINTS\nDIMENSIONS 1024 1024 ${layers}\nPOINT_DATA ${layers * layer.length}\nSCALARS T float\nLOOKUP_TABLE default\n`,
    ),
    layer.map((value) => `${value.toExponential(10)}\n`).join(''),
    '',
  ],
};

test.each([
  ['raw.vti', 128],
  ['text.vtk', 64],
])(
  '%s of 1 GB reads in little more memory than its dataset',
  (name, layers) => {
    const path = join(folder, name);
    const [head, body, tail] = FILES[name](layers);
    for (const part of [head, ...Array(layers).fill(body), tail]) appendFileSync(path, part);
    expect(statSync(path).size).toBeGreaterThan(1e9);
    const found = JSON.parse(
      execFileSync(process.execPath, ['--input-type=module', '-e', SCRIPT, path]),
    );
    rmSync(path);
    expect(found.sum).toBe(layers * layer.reduce((a, b) => a + b));
    expect(found.peak).toBeLessThan(found.bytes + OVERHEAD_BYTES);
  },
  300_000,
);
