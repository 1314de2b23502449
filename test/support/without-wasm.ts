import { vi } from 'vitest';

/** Runs something as in a page without WebAssembly, where kernels take their TypeScript path. */
export function withoutWasm(run) {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    return run();
  } finally {
    vi.unstubAllGlobals();
  }
}
