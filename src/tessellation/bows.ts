/**
 * A quick way to clear most edges in a mesh of parabolic cells. There, the error of an edge is a
 * quadratic form of its direction, whose coefficients are the errors of its seed's edges: the bows.
 */
import { defineKernel } from '../parallel/executor.ts';
import type { Workspace } from '../parallel/scratch.ts';
import { type Accuracy, Gauge, type Subject } from './gauge.ts';
import { ADDRESSES, POINTS, ROW, SEED, STATE, STRAIGHT, shareOf, WAVY, WIDTH } from './pieces.ts';
import { EDGE_COUNTS, EDGE_ENDS } from './split-cases.ts';

/** An edge that anyone would halve is in doubt for all who share it, however they round. */
const DOUBT = 0.98;

export interface Bows {
  /** For each seed and each of `width` values, six bows, in units of the tolerance. */
  readonly values: Float64Array;
  /** x, y, z and the watched fields. */
  readonly width: number;
}

/** None unless all neighbours are parabolic or straight, and have one tolerance. */
export function measureBows(
  workspace: Workspace,
  subject: Subject,
  corners: Float64Array,
  accuracy: Accuracy,
): Bows | undefined {
  const { bends } = subject.seeds;
  if (accuracy.scales || bends.includes(WAVY)) return undefined;
  const width = 3 + accuracy.fieldEnd - accuracy.firstField;
  const bows = { values: workspace.scratch(Float64Array, 6 * width * bends.length), width };
  workspace.run(writeBows, { subject, corners, accuracy, bows }, bends.length);
  return bows;
}

interface BowArgs {
  subject: Subject;
  corners: Float64Array;
  accuracy: Accuracy;
  bows: Bows;
}

const writeBows = defineKernel('writeBows', (args: BowArgs, start, end) => {
  const { subject, corners } = args;
  const { tolerance, fieldTolerance, firstField } = args.accuracy;
  const { values, width } = args.bows;
  const { pieces, bends } = subject.seeds;
  const gauge = new Gauge(subject, pieces, corners);
  values.fill(0, 6 * width * start, 6 * width * end);
  for (let seed = start, at = ROW * start; seed < end; seed++, at += ROW) {
    // A straight seed is always in doubt, since a neighbour may halve any of its edges.
    if (bends[seed] === STRAIGHT) {
      values[6 * width * seed] = NaN;
      continue;
    }
    for (let edge = 0; edge < EDGE_COUNTS[pieces[at + STATE] & WIDTH]; edge++) {
      const [from, to] = [EDGE_ENDS[2 * edge], EDGE_ENDS[2 * edge + 1]];
      const a = subject.stride * pieces[at + POINTS + from];
      const b = subject.stride * pieces[at + POINTS + to];
      gauge.lookAlong(at, from, to, 0.5);
      for (let i = 0; i < width; i++) {
        const k = i < 3 ? i : i + firstField;
        const bow = gauge.truth[k] - (corners[a + k] + corners[b + k]) / 2;
        values[6 * (width * seed + i) + edge] = bow / (i < 3 ? tolerance : fieldTolerance);
      }
    }
  }
});

/** Three shares for each corner of the piece in hand, less those of its first corner. */
const steps = new Float64Array(12);
const errors = new Float64Array(6);

/** A bit for each edge of a piece, unless it is surely within the tolerances. */
export function edgesInDoubt(
  values: Float64Array,
  width: number,
  pieces: Int32Array,
  at: number,
): number {
  const origin = pieces[at + ADDRESSES];
  const corners = pieces[at + STATE] & WIDTH;
  for (let i = 1; i < 4; i++) {
    const address = i < corners ? pieces[at + ADDRESSES + i] : origin;
    steps[3 * i] = shareOf(address, 1) - shareOf(origin, 1);
    steps[3 * i + 1] = shareOf(address, 2) - shareOf(origin, 2);
    steps[3 * i + 2] = shareOf(address, 3) - shareOf(origin, 3);
  }
  const first = 6 * width * pieces[at + SEED];
  const shape = edgesOver(values, first, first + 18);
  return width === 3 ? shape : shape | edgesOver(values, first + 18, first + 6 * width);
}

function square(x: number): number {
  return x * x;
}

/** Six edges' errors follow from the form's values on three of them, and between each two. */
function edgesOver(values: Float64Array, start: number, end: number): number {
  const ub = steps[3];
  const uc = steps[4];
  const ud = steps[5];
  const vb = steps[6];
  const vc = steps[7];
  const vd = steps[8];
  const wb = steps[9];
  const wc = steps[10];
  const wd = steps[11];
  for (let edge = 0; edge < 6; edge++) errors[edge] = 0;
  for (let at = start; at < end; at += 6) {
    const bb = values[at];
    const cc = values[at + 2];
    const dd = values[at + 3];
    const bc = (bb + cc - values[at + 1]) / 2;
    const bd = (bb + dd - values[at + 4]) / 2;
    const cd = (cc + dd - values[at + 5]) / 2;
    const uB = bb * ub + bc * uc + bd * ud;
    const uC = bc * ub + cc * uc + cd * ud;
    const uD = bd * ub + cd * uc + dd * ud;
    const vB = bb * vb + bc * vc + bd * vd;
    const vC = bc * vb + cc * vc + cd * vd;
    const vD = bd * vb + cd * vc + dd * vd;
    const uu = uB * ub + uC * uc + uD * ud;
    const vv = vB * vb + vC * vc + vD * vd;
    const ww =
      wb * (bb * wb + 2 * (bc * wc + bd * wd)) + wc * (cc * wc + 2 * cd * wd) + dd * wd * wd;
    errors[0] += uu * uu;
    errors[1] += square(uu + vv - 2 * (uB * vb + uC * vc + uD * vd));
    errors[2] += vv * vv;
    errors[3] += ww * ww;
    errors[4] += square(uu + ww - 2 * (uB * wb + uC * wc + uD * wd));
    errors[5] += square(vv + ww - 2 * (vB * wb + vC * wc + vD * wd));
  }
  let mask = 0;
  for (let edge = 0; edge < 6; edge++) mask |= +!(errors[edge] <= DOUBT * DOUBT) << edge;
  return mask;
}
