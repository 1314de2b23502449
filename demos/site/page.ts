/** What the gallery's page offers a demo. Each control calls its listener at once, and on each change. */
import { element, find } from './dom.ts';

export const stage = find('.stage');
export const canvas = find<HTMLCanvasElement>('canvas');

function addControl(...parts: (Node | string)[]): void {
  find('.controls').append(element('label', {}, ...parts));
}

export function slider(
  label: string,
  [min, max, step = 1]: readonly [min: number, max: number, step?: number],
  value: number,
  listener: (value: number) => void,
): { value: number } {
  const input = element('input', { type: 'range', min: `${min}`, max: `${max}`, step: `${step}` });
  const shown = element('span', { ariaHidden: 'true' });
  const control = {
    get value(): number {
      return input.valueAsNumber;
    },
    set value(next: number) {
      input.valueAsNumber = next;
      shown.textContent = input.value.replace('-', '−');
      listener(input.valueAsNumber);
    },
  };
  input.oninput = () => {
    control.value = input.valueAsNumber;
  };
  addControl(label, input, shown);
  control.value = value;
  return control;
}

export function toggle(
  label: string,
  checked: boolean,
  listener: (checked: boolean) => void,
): HTMLInputElement {
  const input = element('input', { type: 'checkbox', checked });
  input.onchange = () => listener(input.checked);
  addControl(input, label);
  listener(checked);
  return input;
}

/**
 * Adds a Play switch. `start` returns a function that stops what it began. It plays by itself once
 * the first picture is up, unless the reader has asked for less motion.
 */
export function onPlay(start: () => () => void): void {
  let stop: (() => void) | undefined;
  const input = toggle('Play', false, (playing) => {
    stop?.();
    stop = playing ? start() : undefined;
  });
  stage.addEventListener('ready', () => {
    if (!input.checked && !matchMedia('(prefers-reduced-motion: reduce)').matches) input.click();
  });
}

/** Writes text over the picture, and returns a function that hangs it below a pixel. */
export function addLabel(text: string): (pixel: readonly number[] | undefined) => void {
  const label = stage.appendChild(element('span', {}, text));
  return (pixel) => {
    label.hidden = !pixel;
    if (pixel) label.style.translate = `calc(${pixel[0]}px - 50%) ${pixel[1]}px`;
  };
}

/** Writes the line below the controls. */
export function say(text: string): void {
  find('output').textContent = text;
}
