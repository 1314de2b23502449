import type { Vec3 } from '../data/bounds.ts';
import { isLight } from './color.ts';
import { colorTable, stepsOf } from './color-maps.ts';
import type { Legend } from './frame.ts';
import { endTicks, logTicks, roundTicks, type Tick } from './ticks.ts';

type Context = OffscreenCanvasRenderingContext2D;

/** Lengths are CSS pixels, from the top left corner of the legend. */
export const LEGEND_HEIGHT = 62;
const PADDING = 12;
const TITLE_BASELINE = 20;
const BAR_TOP = 27;
const BAR_HEIGHT = 10;
const TICK_LENGTH = 4;
const LABEL_BASELINE = 53;
const LABEL_GAP = 14;
/** How far a label may reach past an end of the bar. */
const OVERHANG = 8;
const MOST_TICKS = 7;

const FAMILY = 'system-ui, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif';
const TITLE_FONT = `600 12px ${FAMILY}`;
const LABEL_FONT = `11px ${FAMILY}`;

/** All that a legend's picture depends on. */
export interface LegendLook extends Legend {
  width: number;
  pixelRatio: number;
  background: Vec3;
}

interface Pen {
  readonly context: Context;
  readonly barWidth: number;
  /** Rounds a length to whole device pixels. */
  snap(length: number): number;
  ink(opacity: number): string;
}

/** A scalar bar with its title, range and ticks, at the display's own resolution. */
export function paintLegend(look: LegendLook): OffscreenCanvas {
  const { width, pixelRatio, background } = look;
  const canvas = new OffscreenCanvas(
    Math.ceil(width * pixelRatio),
    Math.ceil(LEGEND_HEIGHT * pixelRatio),
  );
  const context = canvas.getContext('2d', { willReadFrequently: true }) as Context;
  const pen: Pen = {
    context,
    barWidth: width - 2 * PADDING,
    snap: (length) => Math.round(length * pixelRatio) / pixelRatio,
    ink: (opacity) => `rgba(${isLight(background) ? '16, 20, 26' : '244, 246, 250'}, ${opacity})`,
  };
  context.scale(pixelRatio, pixelRatio);
  // This plate is unseen on the bare background, and keeps the text legible over a model.
  context.fillStyle = `rgba(${background.map((channel) => Math.round(255 * channel))}, 0.82)`;
  context.beginPath();
  context.roundRect(0, 0, width, LEGEND_HEIGHT, 8);
  context.fill();
  paintHeading(pen, look);
  paintBar(pen, look);
  paintTicks(pen, look);
  return canvas;
}

let isRehearsed = false;

/** A page's first legend takes several times as long as any later one, since it loads the fonts. */
export function rehearseLegend(): void {
  if (isRehearsed) return;
  isRehearsed = true;
  const background = [0, 0, 0] as const;
  paintLegend({
    title: 'a',
    colorMap: 'viridis',
    range: [0, 1],
    width: 200,
    pixelRatio: 1,
    background,
  });
}

function paintHeading({ context, barWidth, snap, ink }: Pen, legend: Legend): void {
  const { title, range, categories } = legend;
  context.font = TITLE_FONT;
  context.fillStyle = ink(1);
  const shown = shorten(context, title, barWidth);
  context.fillText(shown, PADDING, snap(TITLE_BASELINE));
  const room = barWidth - context.measureText(shown).width - LABEL_GAP;

  if (categories || range[0] === range[1]) return;
  const note = range.every(Number.isFinite)
    ? endTicks(range)
        .map(({ label }) => label)
        .join(' to ')
    : 'no finite values';
  context.font = LABEL_FONT;
  context.fillStyle = ink(0.7);
  const { width } = context.measureText(note);
  if (width <= room) context.fillText(note, PADDING + barWidth - width, snap(TITLE_BASELINE));
}

function shorten(context: Context, text: string, room: number): string {
  // No letter is narrower than a pixel, which bounds the work on a very long name.
  const letters = [...text].slice(0, Math.ceil(room));
  let shown = letters.join('');
  while (letters.length > 0 && context.measureText(shown).width > room) {
    letters.pop();
    shown = `${letters.join('').trimEnd()}…`;
  }
  return shown;
}

function paintBar({ context, barWidth, snap, ink }: Pen, legend: Legend): void {
  const table = colorTable(legend);
  const size = table.length / 4 - 3;
  const cssColor = (entry: number): string => `rgb(${table.subarray(4 * entry, 4 * entry + 3)})`;
  const gradient = context.createLinearGradient(PADDING, 0, PADDING + barWidth, 0);
  for (let entry = 0; entry < size; entry++) {
    const stops = stepsOf(legend) ? [entry / size, (entry + 1) / size] : [entry / (size - 1)];
    for (const stop of stops) gradient.addColorStop(stop, cssColor(entry));
  }
  // The colours for values out of range are arrowheads at the ends.
  for (const [end, color] of [legend.belowColor, legend.aboveColor].entries()) {
    if (!color) continue;
    const outwards = 2 * end - 1;
    const base = PADDING + end * barWidth + 2 * outwards;
    context.beginPath();
    context.moveTo(base, BAR_TOP);
    context.lineTo(base + OVERHANG * outwards, BAR_TOP + BAR_HEIGHT / 2);
    context.lineTo(base, BAR_TOP + BAR_HEIGHT);
    context.fillStyle = cssColor(size + end);
    context.fill();
  }
  context.beginPath();
  context.roundRect(snap(PADDING), snap(BAR_TOP), snap(barWidth), snap(BAR_HEIGHT), 2);
  // A faint rim shows where the bar ends when its colour there is the background's.
  context.strokeStyle = ink(0.2);
  context.lineWidth = 2 * snap(1);
  context.stroke();
  context.fillStyle = gradient;
  context.fill();
}

function paintTicks({ context, barWidth, snap, ink }: Pen, legend: Legend): void {
  context.font = LABEL_FONT;
  const thickness = snap(1);
  for (const { label, x, left } of fittingTicks(context, legend, barWidth)) {
    const markLeft = Math.min(Math.max(x - thickness / 2, 0), barWidth - thickness);
    context.fillStyle = ink(0.5);
    context.fillRect(
      snap(PADDING + markLeft),
      snap(BAR_TOP) + snap(BAR_HEIGHT),
      thickness,
      snap(TICK_LENGTH),
    );
    context.fillStyle = ink(0.88);
    context.fillText(label, PADDING + left, snap(LABEL_BASELINE));
  }
}

/** Places count from the bar's left end. */
interface PlacedTick {
  label: string;
  x: number;
  left: number;
  right: number;
}

/** The most round ticks whose labels stay apart; failing two of those, the ends; failing that, one. */
function fittingTicks(context: Context, legend: Legend, barWidth: number): PlacedTick[] {
  const { range, categories, logScale } = legend;
  if (!range.every(Number.isFinite)) return [];
  const place = ({ fraction, label }: Tick): PlacedTick => {
    const { width } = context.measureText(label);
    const x = fraction * barWidth;
    const left = Math.max(Math.min(x - width / 2, barWidth + OVERHANG - width), -OVERHANG);
    return { label, x, left, right: left + width };
  };
  if (categories) {
    const share = barWidth / categories.length;
    const stride = Math.ceil((2 * LABEL_GAP) / share);
    return categories.flatMap(({ label: whole }, i) => {
      if (i % stride !== 0) return [];
      const label = shorten(context, whole, stride * share - TICK_LENGTH);
      return place({ fraction: (i + 0.5) / categories.length, label });
    });
  }
  const ticksOf = logScale ? logTicks : roundTicks;
  const round = Array.from({ length: MOST_TICKS }, (_, i) => ticksOf(range, MOST_TICKS - i));
  const ends = range[0] === range[1] ? [] : endTicks(range);
  const fitting = [...round, ends]
    .filter((ticks) => ticks.length > 1)
    .map((ticks) => ticks.map(place).sort((a, b) => a.x - b.x))
    .find((ticks) => ticks.slice(1).every(({ left }, i) => left >= ticks[i].right + LABEL_GAP));
  return fitting ?? ticksOf(range, 1).map(place);
}
