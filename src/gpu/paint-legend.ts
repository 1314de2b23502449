import type { Vec3 } from '../data/bounds.ts';
import { COLOR_TABLE_SIZE, colorTable } from './color-maps.ts';
import type { Legend } from './frame.ts';
import { endTicks, roundTicks, type Tick } from './ticks.ts';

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
  const [red, green, blue] = background;
  const isLight = 0.2126 * red ** 2.2 + 0.7152 * green ** 2.2 + 0.0722 * blue ** 2.2 > 0.19;
  const pen: Pen = {
    context,
    barWidth: width - 2 * PADDING,
    snap: (length) => Math.round(length * pixelRatio) / pixelRatio,
    ink: (opacity) => `rgba(${isLight ? '16, 20, 26' : '244, 246, 250'}, ${opacity})`,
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

function paintHeading({ context, barWidth, snap, ink }: Pen, { title, range }: Legend): void {
  context.font = TITLE_FONT;
  context.fillStyle = ink(1);
  const shown = shorten(context, title, barWidth);
  context.fillText(shown, PADDING, snap(TITLE_BASELINE));
  const room = barWidth - context.measureText(shown).width - LABEL_GAP;

  if (range[0] === range[1]) return;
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

function paintBar({ context, barWidth, snap, ink }: Pen, { colorMap }: Legend): void {
  const table = colorTable(colorMap);
  const gradient = context.createLinearGradient(PADDING, 0, PADDING + barWidth, 0);
  for (let entry = 0; entry < COLOR_TABLE_SIZE; entry++) {
    const rgb = table.subarray(4 * entry, 4 * entry + 3);
    gradient.addColorStop(entry / (COLOR_TABLE_SIZE - 1), `rgb(${rgb})`);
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

function paintTicks({ context, barWidth, snap, ink }: Pen, { range }: Legend): void {
  context.font = LABEL_FONT;
  const thickness = snap(1);
  for (const { label, x, left } of fittingTicks(context, range, barWidth)) {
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
function fittingTicks(context: Context, range: Legend['range'], barWidth: number): PlacedTick[] {
  if (!range.every(Number.isFinite)) return [];
  const place = ({ fraction, label }: Tick): PlacedTick => {
    const { width } = context.measureText(label);
    const x = fraction * barWidth;
    const left = Math.max(Math.min(x - width / 2, barWidth + OVERHANG - width), -OVERHANG);
    return { label, x, left, right: left + width };
  };
  const round = Array.from({ length: MOST_TICKS }, (_, i) => roundTicks(range, MOST_TICKS - i));
  const ends = range[0] === range[1] ? [] : endTicks(range);
  const fitting = [...round, ends]
    .filter((ticks) => ticks.length > 1)
    .map((ticks) => ticks.map(place).sort((a, b) => a.x - b.x))
    .find((ticks) => ticks.slice(1).every(({ left }, i) => left >= ticks[i].right + LABEL_GAP));
  return fitting ?? roundTicks(range, 1).map(place);
}
