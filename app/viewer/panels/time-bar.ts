import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { formatNumber } from '../number-text.ts';
import type { Timeline } from '../timeline.ts';
import { shownWhen } from './controls.ts';

/** Plays and steps through a time series. It is there only while one is open. */
export function timeBar(timeline: Timeline): Part {
  const goTo = (step: number): void => {
    timeline.setPlaying(false);
    timeline.goTo(step);
  };
  const stepper = (label: string, name: 'previous' | 'next', by: number): HTMLElement =>
    button({ class: 'quiet', 'aria-label': label }, () => goTo(timeline.step + by), icon(name));
  const play = button(
    { class: 'quiet toggle', 'aria-label': 'Play' },
    () => timeline.setPlaying(!timeline.playing),
    icon('pause'),
    icon('play'),
  );
  const slider = html('input', { type: 'range', 'aria-label': 'Time step' });
  slider.addEventListener('input', () => goTo(slider.valueAsNumber));
  const [time, count] = [html('span'), html('span', { class: 'note' })];
  const element = html(
    'div',
    { class: 'time', role: 'group', 'aria-label': 'Time' },
    stepper('Previous step', 'previous', -1),
    play,
    stepper('Next step', 'next', 1),
    slider,
    time,
    count,
  );
  let measured: readonly number[] = [];
  const sync = (): void => {
    const { times, step, playing } = timeline;
    if (times !== measured) {
      // Room for the longest text, so that the slider holds still under the pointer.
      measured = times;
      const longest = times.reduce((most, at) => Math.max(most, formatNumber(at).length), 0);
      time.style.width = `${longest + 4}ch`;
      count.style.width = `${2 * String(times.length).length + 2}ch`;
    }
    time.textContent = `t = ${formatNumber(times[step])}`;
    count.textContent = `${step + 1} / ${times.length}`;
    setAttributes(slider, { max: times.length - 1, 'aria-valuetext': time.textContent });
    slider.value = String(step);
    setAttributes(play, { 'aria-pressed': String(playing) });
  };
  return shownWhen(() => timeline.times.length > 1, { element, sync });
}
