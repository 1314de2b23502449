import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Vitest calls this once for each project, in one process. */
export default function buildFirst() {
  if (process.env.CELLWRIGHT_BUILT) return;
  const script = fileURLToPath(new URL('../../scripts/build.js', import.meta.url));
  execFileSync(process.execPath, [script], {
    stdio: 'inherit',
    env: { ...process.env, NODE_ENV: 'production' },
  });
  process.env.CELLWRIGHT_BUILT = '1';
}
