import type { Range } from '../../../src/data/data-array.ts';
import { isDataset } from '../../../src/data/dataset.ts';
import { roundTicks } from '../../../src/gpu/ticks.ts';
import { html, type Part, setAttributes, svg } from '../dom.ts';
import { formatNumber } from '../number-text.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import { type Series, seriesOf } from './line-series.ts';

const [TOP, RIGHT, BOTTOM] = [6, 16, 22];
const DIGIT_WIDTH = 7;

/** Plots the colouring array of the selected `sampleLine`, or else of the last one that shows. */
export function linePlot(workspace: Workspace): Part {
  const [title, reading] = [html('h2'), html('span', { class: 'note' })];
  const chart = svg('svg', { role: 'img' });
  const element = html('div', { class: 'plot' }, html('div', {}, title, reading), chart);
  let drawn: unknown[] = [];
  let point = (_x?: number): string => '';
  chart.addEventListener('pointermove', ({ clientX }) => {
    reading.textContent = point(clientX - chart.getBoundingClientRect().left);
  });
  chart.addEventListener('pointerleave', () => reading.replaceChildren(point()));

  const sync = (): void => {
    const stage = [...workspace.stages, workspace.selected].findLast(isPlotted);
    element.hidden = !stage;
    if (!stage) return;
    const { output } = stage.node;
    const { colorBy, component } = stage.look;
    const state = [output, colorBy, component, chart.clientWidth, chart.clientHeight];
    if (state.every((part, i) => part === drawn[i])) return;
    drawn = state;
    const series = isDataset(output) && colorBy ? seriesOf(output, colorBy, component) : undefined;
    title.textContent = series?.title ?? 'Plot';
    setAttributes(chart, { 'aria-label': `${title.textContent} along the line` });
    chart.replaceChildren();
    const excuse = series ? 'The line misses the data' : 'Choose an array under Colour by';
    point = series?.range ? drawChart(chart, series, series.range) : () => (output ? excuse : '');
    reading.textContent = point();
  };
  return { element, sync };
}

function isPlotted(stage: Stage | undefined): boolean {
  return stage?.filter?.name === 'sampleLine' && stage.actor.visible;
}

/** Returns a function that marks the sample nearest to an x, and tells its value. */
function drawChart(chart: SVGElement, series: Series, [min, max]: Range): (x?: number) => string {
  const { distances, values } = series;
  const room = (max - min || Math.abs(max) || 1) * 0.05;
  const range: Range = [min - room, max + room];
  const length = distances[values.length - 1] || 1;
  const levels = roundTicks(range, 5);
  const left = 20 + DIGIT_WIDTH * Math.max(...levels.map(({ label }) => label.length), 1);
  const [width, height] = [chart.clientWidth - left - RIGHT, chart.clientHeight - TOP - BOTTOM];
  const xOf = (fraction: number): number => left + fraction * width;
  const yOf = (fraction: number): number => TOP + (1 - fraction) * height;
  const place = (i: number): number[] => [
    xOf(distances[i] / length),
    yOf((values[i] - range[0]) / (range[1] - range[0])),
  ];
  const text = (x: number, y: number, anchor: string, words: string): SVGElement =>
    Object.assign(svg('text', { x, y, 'text-anchor': anchor }), { textContent: words });
  for (const { fraction, label } of levels) {
    const y = yOf(fraction);
    chart.append(svg('path', { d: `M${left} ${y}h${width}` }), text(left - 6, y + 4, 'end', label));
  }
  for (const { fraction, label } of roundTicks([0, length], Math.max(Math.floor(width / 70), 2))) {
    const x = xOf(fraction);
    chart.append(
      svg('path', { d: `M${x} ${TOP}v${height}` }),
      text(x, yOf(0) + 15, 'middle', label),
    );
  }
  const moves = Array.from(values, (value, i) => {
    if (Number.isNaN(value)) return '';
    const at = place(i).map((pixels) => pixels.toFixed(1));
    return i > 0 && !Number.isNaN(values[i - 1]) ? `L${at}` : `M${at}h0`;
  });
  const marker = svg('circle');
  chart.append(svg('path', { class: 'curve', d: moves.join('') }), marker);
  return (x = NaN) => {
    const i = Math.round(((x - left) / width) * (values.length - 1));
    const [cx, cy] = place(i);
    setAttributes(marker, Number.isNaN(cy) ? { r: 0 } : { cx, cy, r: 4 });
    if (Number.isNaN(cy)) return `${formatNumber(min)} to ${formatNumber(max)}, against distance`;
    return `${formatNumber(values[i])} at ${formatNumber(distances[i])}`;
  };
}
