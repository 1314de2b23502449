import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, repository } from './command.ts';

const packages = {
  '': { version: '0.1.0' },
  'node_modules/needed': { version: '2.0.0' },
  'node_modules/for-another-platform': { version: '1.0.0', optional: true },
};

test.skipIf(process.platform === 'win32').for([
  ['missing', undefined, 7],
  ['stale', '1.0.0', 7],
  ['current', '2.0.0', 0],
] as const)('npm ci runs only if it is needed: %s packages', ([, version, status]) => {
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'package-lock.json': JSON.stringify({ packages }),
  });
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const script = 'scripts/ensure-installed.js';
  cpSync(join(repository, script), join(folder, script));
  writeFileSync(join(folder, 'npm'), '#!/bin/sh\n[ "$1" = ci ] && exit 7\n', { mode: 0o755 });
  if (version) {
    mkdirSync(join(folder, 'node_modules/needed'), { recursive: true });
    writeFileSync(join(folder, 'node_modules/needed/package.json'), JSON.stringify({ version }));
  }
  const result = spawnSync(process.execPath, [join(folder, script)], { env: { PATH: folder } });
  expect(result.status).toBe(status);
});
