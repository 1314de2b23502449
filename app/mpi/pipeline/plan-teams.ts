/** Some ranks, and the run of a file's pieces that they share. The first of them reads it. */
export interface Team {
  readonly pieces: readonly [start: number, end: number];
  readonly ranks: readonly [start: number, end: number];
}

interface Run {
  start: number;
  end: number;
  load: number;
  ranks: number;
}

const BISECTIONS = 50;

/**
 * Deals pieces out in runs, so that neighbours stay together and the greatest load of a rank is as
 * small as it can be. A piece that is more than one rank's load gets several ranks.
 */
export function planTeams(sizes: readonly number[], rankCount: number): Team[] {
  const loads = sizes.map((size) => Math.max(size, 1));
  const ranksOf = (runs: Run[]): number => runs.reduce((sum, { ranks }) => sum + ranks, 0);
  let [low, high] = [0, loads.reduce((sum, load) => sum + load, 0)];
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (ranksOf(pack(loads, middle)) <= rankCount) high = middle;
    else low = middle;
  }
  const runs = pack(loads, high);
  for (let spare = rankCount - ranksOf(runs); spare > 0; spare--) {
    const heaviest = runs.reduce((a, b) => (b.load / b.ranks > a.load / a.ranks ? b : a));
    if (heaviest.end - heaviest.start === 1) heaviest.ranks++;
    else runs.splice(runs.indexOf(heaviest), 1, ...halve(heaviest, loads));
  }
  let rank = 0;
  return runs.map(({ start, end, ranks }) => {
    rank += ranks;
    return { pieces: [start, end], ranks: [rank - ranks, rank] };
  });
}

/** The fewest runs in which no rank has more than `most`. */
function pack(loads: readonly number[], most: number): Run[] {
  const runs: Run[] = [];
  for (const [piece, load] of loads.entries()) {
    const last = runs.at(-1);
    if (last && last.load + load <= most) [last.end, last.load] = [piece + 1, last.load + load];
    else runs.push({ start: piece, end: piece + 1, load, ranks: Math.ceil(load / most) });
  }
  return runs;
}

function halve({ start, end, load }: Run, loads: readonly number[]): Run[] {
  let [middle, lower] = [start + 1, loads[start]];
  while (middle < end - 1 && 2 * lower + loads[middle] <= load) lower += loads[middle++];
  return [
    { start, end: middle, load: lower, ranks: 1 },
    { start: middle, end, load: load - lower, ranks: 1 },
  ];
}
