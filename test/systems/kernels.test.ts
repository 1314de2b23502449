import { expect, test } from 'vitest';
import { findKernel } from '../../src/parallel/executor.ts';
import { loadKernel } from '../../systems/kernels.ts';

test.each(['unpack zlib', 'unpack LZ4', 'scanNumbers', 'cullBoxes', 'transformActors'])(
  'a worker that is offered shards of %s can load that kernel',
  async (name) => {
    expect(findKernel(name)).toBeUndefined();
    await loadKernel(name);
    expect(findKernel(name)?.name).toBe(name);
  },
);
