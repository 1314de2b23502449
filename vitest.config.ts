import { defineConfig } from 'vitest/config';

/** Workers, pages and the command run from `dist`, so these suites build it first. */
const built = {
  globalSetup: './test/support/build-first.js',
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

const project = (name: string, options = {}) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 30_000, ...options },
});

export default defineConfig({
  test: {
    projects: [
      project('unit', { isolate: false }),
      project('systems', built),
      project('browser', built),
      project('cli', built),
      project('reference', built),
      project('package', { testTimeout: 120_000, hookTimeout: 600_000 }),
    ],
  },
});
