/** The gallery imports `cellwright` as an application does, so it runs the built package. */
import { fileURLToPath } from 'node:url';

const resolve = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  root: resolve('.'),
  base: './',
  publicDir: resolve('../samples'),
  worker: { format: 'es' },
  optimizeDeps: { noDiscovery: true },
  server: {
    host: '127.0.0.1',
    headers: {
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Embedder-Policy': 'require-corp',
    },
  },
  build: {
    target: 'es2022',
    // Not in dist, all of which goes into the package.
    outDir: resolve('../gallery'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
    rolldownOptions: { checks: { pluginTimings: false } },
  },
};
