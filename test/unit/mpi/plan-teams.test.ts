import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planTeams } from '../../../app/mpi/pipeline/plan-teams.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Tries every way to deal runs of pieces to single ranks, and single pieces to several. */
function leastLoad(sizes, ranks) {
  if (sizes.length === 0) return 0;
  let least = Infinity;
  for (let used = 1; used <= ranks; used++) {
    for (let count = 1; count <= (used > 1 ? 1 : sizes.length); count++) {
      const rest = leastLoad(sizes.slice(count), ranks - used);
      least = Math.min(least, Math.max(sum(sizes.slice(0, count)) / used, rest));
    }
  }
  return least;
}

test('teams use every piece and rank once, and no other dealing is better balanced', () => {
  const sizes = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 1, maxLength: 6 });
  const property = fc.property(sizes, fc.integer({ min: 1, max: 7 }), (sizes, rankCount) => {
    const teams = planTeams(sizes, rankCount);
    const listed = (key) =>
      teams.flatMap(({ [key]: [start, end] }) =>
        Array.from({ length: end - start }, (_, i) => start + i),
      );
    expect(listed('pieces')).toEqual([...sizes.keys()]);
    expect(listed('ranks')).toEqual([...new Array(rankCount).keys()]);
    const loads = teams.map(
      ({ pieces, ranks }) => sum(sizes.slice(...pieces)) / (ranks[1] - ranks[0]),
    );
    expect(Math.max(...loads)).toBeCloseTo(leastLoad(sizes, rankCount), 6);
  });
  fc.assert(property, { seed: 11, numRuns: 200 });
});

test('as many even pieces as ranks go one to a rank', () => {
  const teams = planTeams(
    Array.from({ length: 1000 }, (_, piece) => 1e9 + piece),
    1000,
  );
  expect(teams.map(({ pieces }) => pieces[0])).toEqual([...new Array(1000).keys()]);
});
