/** Builds the library and the benchmarks, and runs those whose job contains any of the arguments. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const root = fileURLToPath(new URL('..', import.meta.url));
const node = (...args) => execFileSync(process.execPath, args, { cwd: root, stdio: 'inherit' });

node('scripts/build.js');
await build({
  root,
  configFile: false,
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'bench/.build',
    rolldownOptions: { input: ['bench/main.ts', 'bench/measure.ts'], external: ['cellwright'] },
  },
});
node('bench/.build/main.js', ...process.argv.slice(2));
