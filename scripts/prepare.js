/** Builds the package for `npm pack` and for an install from git. `npm ci` in a checkout need not wait. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

// Other suites may be running from this build.
const isBuilt =
  process.env.CELLWRIGHT_BUILT && existsSync(new URL('../dist/types', import.meta.url));

if (process.env.npm_command !== 'ci' && !isBuilt) {
  const build = fileURLToPath(new URL('build.js', import.meta.url));
  execFileSync(process.execPath, [build, '--types'], { stdio: 'inherit' });
}
