import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

/** Workers, pages and the command run from `dist`, so these suites build it first. */
const built = {
  globalSetup: './test/support/build-first.js',
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

const project = (name: string, options = {}) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 30_000, ...options },
});

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores would run one file at a time.
    maxWorkers: Math.max(availableParallelism() - 1, 2),
    projects: [
      project('unit', { isolate: false }),
      project('systems', built),
      project('browser', built),
      project('cli', built),
      project('reference', built),
      project('mpi', {
        ...built,
        fileParallelism: false,
        testTimeout: 120_000,
        hookTimeout: 480_000,
      }),
      project('package', { testTimeout: 120_000, hookTimeout: 600_000 }),
    ],
  },
});
