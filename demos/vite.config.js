/** `npx vite demos` serves the demos from the library's source. */
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const resolve = (path) => fileURLToPath(new URL(path, import.meta.url));
const pages = readdirSync(resolve('.')).filter((name) => name.endsWith('.html'));

export default {
  base: './',
  resolve: { alias: { cellwright: resolve('../app/index.ts') } },
  worker: { format: 'es' },
  build: { target: 'es2022', rolldownOptions: { input: pages.map(resolve) } },
};
