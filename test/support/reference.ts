import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

const root = resolve(import.meta.dirname, '../..');

/** A folder of real files from many writers, with what native VTK reads from each. */
export const corpus = process.env.CELLWRIGHT_CORPUS ?? resolve(root, '../shared/corpus');

/** Runs a script with the Python that has VTK, and parses the JSON that it prints. */
export function runPython(script: string, args: string[] = [], input?: unknown) {
  const python = process.env.CELLWRIGHT_PYTHON ?? '/usr/bin/python3';
  const printed = execFileSync(python, [resolve(root, script), ...args], {
    input: input === undefined ? undefined : JSON.stringify(input),
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  return JSON.parse(printed);
}
