import { type Bounds, centerOfBounds, isEmptyBounds, type Vec3 } from '../../../src/data/bounds.ts';
import { roundTicks } from '../../../src/gpu/ticks.ts';
import type { Pen } from './pen.ts';
import type { Pixel } from './projector.ts';

const NAMES = ['X', 'Y', 'Z'];
const COLORS = ['#e0524d', '#3a9e52', '#3f82ee'];
const ARM = 28;
/** In a picture narrower than this, the legend reaches the corner, and the axes go above it. */
const NARROW = 400;
const LEGEND_HEIGHT = 56;

/** The directions of the axes, in the bottom left corner. The nearest is drawn last. */
export function paintOrientation(pen: Pen): void {
  const { view } = pen;
  const [x, y] = [ARM + 22, view.height - ARM - 22 - (view.width < NARROW ? LEGEND_HEIGHT : 0)];
  const frame = [view.toWorld([1, 0, 0]), view.toWorld([0, 1, 0]), view.toWorld([0, 0, 1])];
  pen.setFont(11, 700);
  for (const axis of [0, 1, 2].sort((a, b) => frame[2][a] - frame[2][b])) {
    const reach = (length: number): Pixel => [
      x + length * frame[0][axis],
      y - length * frame[1][axis],
    ];
    pen.line([x, y], reach(ARM), COLORS[axis], 2);
    const shown = Math.hypot(frame[0][axis], frame[1][axis]);
    if (shown > 0.1) pen.text(NAMES[axis], reach(ARM + 9 / shown), COLORS[axis]);
  }
}

interface Edge {
  readonly from: Vec3;
  readonly to: Vec3;
  readonly middle: Pixel;
  /** Of unit length, across the edge and away from the box. */
  readonly outward: Pixel;
  readonly length: number;
}

const SHORTEST_EDGE = 40;
const TICK = 5;

/** A scale for each axis, on an edge of the box's silhouette, so that none lies over the data. */
export function paintBoundsAxes(pen: Pen, bounds: Bounds): void {
  if (isEmptyBounds(bounds)) return;
  const { view } = pen;
  const corners = Array.from({ length: 8 }, (_, corner): Vec3 => {
    const end = (axis: number): number => bounds[2 * axis + ((corner >> axis) & 1)];
    return [end(0), end(1), end(2)];
  });
  if (corners.some((corner) => view.depth(corner) <= 0)) return;
  const pixels = corners.map((corner) => view.project(corner));
  const center = view.project(centerOfBounds(bounds));
  for (let axis = 0; axis < 3; axis++) {
    const edges: Edge[] = [];
    for (const [index, from] of corners.entries()) {
      const other = index | (1 << axis);
      const [[x0, y0], [x1, y1]] = [pixels[index], pixels[other]];
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (length < SHORTEST_EDGE) continue;
      const across = ([x, y]: Pixel): number =>
        ((x - x0) * (y0 - y1) + (y - y0) * (x1 - x0)) / length;
      // A flat box seen from its side has no outside, and takes the lower one.
      const side =
        Math.abs(across(center)) > 0.5 ? -Math.sign(across(center)) : Math.sign(x1 - x0) || 1;
      if (pixels.some((pixel) => side * across(pixel) > 0.5)) continue;
      const outward: Pixel = [(side * (y0 - y1)) / length, (side * (x1 - x0)) / length];
      edges.push({
        from,
        to: corners[other],
        middle: [(x0 + x1) / 2, (y0 + y1) / 2],
        outward,
        length,
      });
    }
    // Scales are read below and to the left.
    const score = ({ outward }: Edge): number => outward[1] - 0.5 * outward[0];
    const [edge] = edges.sort((a, b) => score(b) - score(a));
    if (edge) paintScale(pen, edge, axis);
  }
}

function paintScale(pen: Pen, { from, to, middle, outward, length }: Edge, axis: number): void {
  const { view, faint } = pen;
  const out = ([x, y]: Pixel, by: number): Pixel => [x + by * outward[0], y + by * outward[1]];
  pen.setFont(11);
  pen.line(view.project(from), view.project(to), faint);
  const range = [from[axis], to[axis]] as const;
  const widest = Math.max(...roundTicks(range, 8).map(({ label }) => pen.widthOf(label)), 0);
  const roomy = roundTicks(range, Math.max(Math.min(Math.floor(length / (widest + 22)), 8), 2));
  // One tick is no scale.
  const ticks = roomy.length > 1 ? roomy : roundTicks(range, 5);
  const reach = (Math.abs(outward[0]) * widest + Math.abs(outward[1]) * 12) / 2;
  for (const { fraction, label } of ticks) {
    const point = from.with(axis, range[0] + fraction * (range[1] - range[0]));
    const at = view.project(point as unknown as Vec3);
    pen.line(at, out(at, TICK), faint);
    pen.text(label, out(at, TICK + 4 + reach), faint);
  }
  pen.setFont(12, 700);
  pen.text(NAMES[axis], out(middle, TICK + 16 + 2 * reach), pen.ink);
}
