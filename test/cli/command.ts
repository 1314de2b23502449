import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect } from 'vitest';

export const repository = resolve(import.meta.dirname, '../..');
export const BRACKET = join(repository, 'samples/bracket.vtu');
const CLI = join(repository, 'dist/node/cli.js');

/** A legacy file of a grid of unit cells, with a point array for each function of x, y and z. */
export function gridFile(side: number, arrays: Record<string, (...point: number[]) => number>) {
  const points = Array.from({ length: side ** 3 }, (_, id) =>
    [1, side, side * side].map((stride) => Math.floor(id / stride) % side),
  );
  return [
    '# vtk DataFile Version 3.0\ngrid\nASCII\nDATASET STRUCTURED_POINTS',
    `DIMENSIONS ${side} ${side} ${side}\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA ${side ** 3}`,
    ...Object.entries(arrays).map(
      ([name, at]) =>
        `SCALARS ${name} float\nLOOKUP_TABLE default\n${points.map((p) => at(...p)).join(' ')}`,
    ),
    '',
  ].join('\n');
}

/** A series whose steps are at the times 0, 0.5, 1 and so on. */
export function seriesFile(...names: string[]) {
  const files = names.map((name, step) => ({ name, time: step / 2 }));
  return JSON.stringify({ 'file-series-version': '1.0', files });
}

/** A new folder that holds the given files. */
export function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = mkdtempSync(join(tmpdir(), 'cellwright-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

export function cellwright(cwd: string, ...args: string[]) {
  return new Promise<{ status: number; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, [CLI, ...args], { cwd, timeout: 50_000 }, (error, stdout, stderr) =>
      done({ status: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

export async function expectRefusal(result: ReturnType<typeof cellwright>, cause: RegExp) {
  const { status, stdout, stderr } = await result;
  expect(stderr).toMatch(/^cellwright: [^\n]+\n$/);
  expect(stderr).toMatch(cause);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
}

/** Starts `cellwright view`, and waits for its address. */
export async function startView(cwd: string, ...args: string[]) {
  const child = spawn(process.execPath, [CLI, 'view', ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const url = /http:\S+/.exec(String(line))?.[0];
  if (!url) throw new Error('cellwright view printed no address');
  return { url, stop: () => child.kill() };
}
