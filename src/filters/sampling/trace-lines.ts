/**
 * Traces many lines in shards. No line's length is known before it is traced, so they all advance
 * in rounds, each into a slot of a fixed size.
 */
import { defineKernel } from '../../parallel/executor.ts';
import type { Workspace } from '../../parallel/scratch.ts';
import { CELL, type Flow, POINT_WORDS, REASON, SIGN, STATE_WORDS, Tracer } from './tracer.ts';

export interface TracedLine {
  readonly seed: number;
  /** Its points, in pieces. */
  readonly pieces: Float64Array[];
  pointCount: number;
  reason: number;
}

const POINTS_PER_ROUND = 256;
const LINES_PER_ROUND = 2048;
const LINES_PER_SHARD = 8;
const SLOT = POINT_WORDS * POINTS_PER_ROUND;

interface RoundArgs {
  flow: Flow;
  states: Float64Array;
  active: Int32Array;
  slots: Float64Array;
  counts: Int32Array;
}

const traceRound = defineKernel('traceRound', (args: RoundArgs, start, end) => {
  const { states, active, slots, counts } = args;
  const tracer = new Tracer(args.flow);
  for (let i = start; i < end; i++) {
    const state = states.subarray(STATE_WORDS * active[i], STATE_WORDS * (active[i] + 1));
    counts[i] = tracer.trace(state, slots.subarray(SLOT * i, SLOT * (i + 1)));
  }
});

/** A line for each sign in turn and each seed, leaving out those that get nowhere. */
export function traceLines(
  workspace: Workspace,
  flow: Flow,
  seeds: ArrayLike<number>,
  signs: readonly number[],
): TracedLine[] {
  const seedCount = seeds.length / 3;
  const lineCount = seedCount * signs.length;
  const states = workspace.scratch(Float64Array, STATE_WORDS * lineCount).fill(0);
  const lines = Array.from({ length: lineCount }, (_, line): TracedLine => {
    const seed = line % seedCount;
    for (let k = 0; k < 3; k++) states[STATE_WORDS * line + k] = seeds[3 * seed + k];
    states[STATE_WORDS * line + CELL] = -1;
    states[STATE_WORDS * line + SIGN] = signs[Math.floor(line / seedCount)];
    return { seed, pieces: [], pointCount: 0, reason: 0 };
  });
  const room = Math.min(lineCount, LINES_PER_ROUND);
  const slots = workspace.scratch(Float64Array, SLOT * room);
  const [active, counts] = [0, 1].map(() => workspace.scratch(Int32Array, room));
  for (let begun = 0, going = 0; going > 0 || begun < lineCount; ) {
    while (going < room && begun < lineCount) active[going++] = begun++;
    workspace.run(traceRound, { flow, states, active, slots, counts }, going, LINES_PER_SHARD);
    const round = active.slice(0, going);
    going = 0;
    for (const [i, id] of round.entries()) {
      const line = lines[id];
      line.pieces.push(
        new Float64Array(slots.subarray(SLOT * i, SLOT * i + POINT_WORDS * counts[i])),
      );
      line.pointCount += counts[i];
      line.reason = states[STATE_WORDS * id + REASON];
      if (line.reason === 0) active[going++] = id;
    }
    workspace.progress((begun - going) / lineCount);
  }
  return lines.filter(({ pointCount }) => pointCount > 1);
}
