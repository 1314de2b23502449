import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inlineExecutor } from '../../../src/parallel/executor.ts';
import { matchKeys } from '../../../src/parallel/match-keys.ts';
import { withScratch } from '../../../src/parallel/scratch.ts';
import { seededRandom } from '../../geometry/mixed-mesh.ts';

test('each key finds its first equal, with any number of threads and however they crowd', () => {
  const spreads = fc.constantFrom(1, 50, 2 ** 20);
  const property = fc.property(
    fc.integer(),
    spreads,
    spreads,
    fc.integer({ min: 1, max: 9 }),
    (seed, a, b, threads) => {
      const random = seededRandom(seed);
      const keys = Int32Array.from({ length: 40_000 }, (_, i) => random() * (i & 1 ? b : a));
      const seen = new Map();
      const firsts = withScratch({ ...inlineExecutor, threads }, (workspace) =>
        matchKeys(workspace, keys, 2).slice(),
      );
      const wrong = firsts.filter((first, i) => {
        const key = keys[2 * i] * 2 ** 20 + keys[2 * i + 1];
        if (!seen.has(key)) seen.set(key, i);
        return first !== seen.get(key);
      });
      expect(wrong.length).toBe(0);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 20 });
});
