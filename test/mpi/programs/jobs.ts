/** Runs the commands in jobs.json, since a launch costs more than a command does. */
import { readFileSync, writeFileSync } from 'node:fs';
import { runMpi } from '../../../app/mpi/index.ts';
import { Rank } from '../../../app/mpi/pipeline/rank.ts';
import { renderOnRank } from '../../../app/mpi/render/render.ts';
import { runOnRank } from '../../../app/mpi/run.ts';

await runMpi(async (world) => {
  const groups = [1, 2, 3, 4, 5].map((size) => world.split(world.rank < size ? 0 : undefined));
  const outcomes = [];
  for (const { ranks, operands, flags, isRefused } of JSON.parse(
    readFileSync('jobs.json', 'utf8'),
  )) {
    const group = groups[ranks - 1];
    if (!group) continue;
    const outcome = { warnings: [], error: undefined, tallies: undefined };
    const rank = new Rank(group, 0, (warning) => outcome.warnings.push(warning));
    try {
      await (flags.output.endsWith('.png') ? renderOnRank : runOnRank)(rank, operands, flags);
    } catch (error) {
      if (!isRefused) throw new Error(`${operands.join(' | ')} on ${ranks}: ${error.stack}`);
      outcome.error = error.message;
    }
    outcome.tallies = group.gather(rank.tally);
    outcomes.push(outcome);
    rank.dispose();
  }
  if (world.rank === 0) writeFileSync('outcomes.json', JSON.stringify(outcomes));
});
