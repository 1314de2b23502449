/** Runs `npm ci` unless node_modules holds what the lock file asks for. It needs no package. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function isInstalled([folder, { version, optional }]) {
  try {
    return readJson(folder, 'package.json').version === version;
  } catch {
    // Optional packages are mostly binaries for other platforms.
    return optional === true;
  }
}

const wanted = Object.entries(readJson('package-lock.json').packages).filter(([folder]) => folder);
if (!wanted.every(isInstalled)) {
  console.error('Installing the dependencies with npm ci');
  // Through a shell, since npm is a batch file on Windows. The build needs the dev dependencies.
  const { status } = spawnSync('npm ci --include=dev --no-audit --no-fund', {
    cwd: root,
    stdio: 'inherit',
    shell: true,
  });
  process.exitCode = status ?? 1;
}
