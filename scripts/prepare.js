/** Builds the package for `npm pack` and for an install from git. `npm ci` in a checkout need not wait. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

if (process.env.npm_command !== 'ci') {
  const build = fileURLToPath(new URL('build.js', import.meta.url));
  execFileSync(process.execPath, [build, '--types'], { stdio: 'inherit' });
}
