/** Builds the library, the command and the viewer's pages, and with `--types` the declarations. */
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { bakeModules } from './browser/bake-modules.js';
import { outlineDefinitions } from './browser/outline-definitions.js';
import { packageWorker } from './browser/package-worker.js';
import { shrinkShaders } from './browser/shrink-shaders.js';
import { trimLibraries } from './browser/trim-libraries.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const { dependencies, optionalDependencies } = JSON.parse(
  readFileSync(`${root}/package.json`, 'utf8'),
);
const shared = { root, configFile: false, logLevel: 'warn', publicDir: false, base: './' };
/** V8 folds a module's `const` tables into hot loops, but not once they have become `var`. */
const keepConstants = { topLevelVar: false };

/** Has Chromium compile a module while it streams in, which takes a third off a scene's first frames. */
const compileAhead = { postBanner: '//# allFunctionsCalledOnLoad' };

// Dependencies stay outside, for Node to load from node_modules.
await build({
  ...shared,
  ssr: {
    external: [...Object.keys({ ...dependencies, ...optionalDependencies }), '@sparticuz/chromium'],
  },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist/node',
    rolldownOptions: {
      input: {
        index: 'app/index.ts',
        worker: 'app/worker/node.ts',
        cli: 'app/cli/main.ts',
        mpi: 'app/mpi/index.ts',
        viewer: 'app/viewer/element/on-server.ts',
      },
      output: { ...keepConstants, chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});
chmodSync(`${root}/dist/node/cli.js`, 0o755);

const forPages = () => [trimLibraries(), shrinkShaders(), bakeModules()];

const pages = `${root}/app/viewer/pages`;
const buildPage = (input, outDir) =>
  build({
    ...shared,
    plugins: forPages(),
    resolve: {
      alias: [{ find: /^\.\/(scripts|page-script)\.ts$/, replacement: `${pages}/own-script.ts` }],
    },
    build: {
      target: 'es2022',
      outDir,
      modulePreload: false,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: {
        input,
        output: { ...keepConstants, codeSplitting: false, entryFileNames: 'page.js' },
      },
    },
  });

// The one script of the page that `cellwright view` serves, and of a saved page.
await buildPage(`${pages}/page.ts`, 'dist/viewer');
// The page in which each rank of `render --mpi` draws.
await buildPage('app/mpi/render/layer-page.ts', 'dist/layer');

// An entry for each area puts its code in files of its own, which an application's bundler can drop.
const areas = Object.fromEntries(
  readdirSync(`${root}/app/api`).map((file) => [file.replace('.ts', ''), `app/api/${file}`]),
);

// Dependencies go inside, so that a plain script tag can load the result.
await build({
  ...shared,
  plugins: [...forPages(), outlineDefinitions(), await packageWorker(shared)],
  build: {
    target: 'es2022',
    outDir: 'dist/browser',
    lib: {
      entry: {
        index: 'app/index.ts',
        viewer: 'app/viewer/element/define.ts',
        'create-scene': 'app/scene.ts',
        ...areas,
      },
      formats: ['es'],
    },
    rolldownOptions: { checks: { pluginTimings: false }, output: compileAhead },
  },
});

if (process.argv.includes('--types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  rmSync(`${root}/dist/types`, { recursive: true, force: true });
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], {
    cwd: root,
    stdio: 'inherit',
  });
}
