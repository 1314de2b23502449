/** Form controls. Each reads its value on `sync`, and writes it when the user makes a change. */
import type { Component, DataArray, Range } from '../../../src/data/data-array.ts';
import { hasFocus, html, type Part, setAttributes } from '../dom.ts';
import {
  abbreviate,
  formatNumber,
  parseNames,
  parseNumber,
  parseNumbers,
  roundToScale,
} from '../number-text.ts';

export interface Binding<Value> {
  /** The control's accessible name. */
  readonly label: string;
  get(): Value | undefined;
  set(value: Value): void;
  /** Restores the default, when a box is emptied. Without it, a box must have a value. */
  reset?(): void;
  /** What the control says while it has no value. */
  readonly blank?: string;
}

export interface Choice<Value> {
  readonly label: string;
  readonly value: Value;
  readonly group?: string;
}

/** Several parts as one, in an element. */
export function group(element: HTMLElement, ...parts: (Part | HTMLElement)[]): Part {
  element.append(...parts.map((part) => ('sync' in part ? part.element : part)));
  const sync = (): void => {
    for (const part of parts) if ('sync' in part) part.sync();
  };
  return { element, sync };
}

export function shownWhen(isShown: () => boolean, { element, sync }: Part): Part {
  return {
    element,
    sync(): void {
      element.hidden = !isShown();
      if (!element.hidden) sync();
    },
  };
}

/** A caption beside its controls. */
export function field(caption: string, hint: string, ...controls: (Part | HTMLElement)[]): Part {
  const label = html('span', { class: 'caption', title: hint }, caption);
  const row = group(html('div', { class: 'controls' }), ...controls);
  label.addEventListener('click', () => {
    const control = row.element.querySelector<HTMLElement>('input, select');
    control?.focus();
    if (control?.matches('[type=checkbox]')) control.click();
  });
  return group(html('div', { class: 'field' }), label, row);
}

export type Row = readonly [name: string, value: string];

export function table(rows: readonly Row[]): HTMLElement {
  const cells = rows.flatMap(([name, value]) => [
    html('dt', { title: name }, name),
    html('dd', {}, value),
  ]);
  return html('dl', {}, ...cells);
}

export function checkbox({ label, get, set }: Binding<boolean>): Part {
  const element = html('input', { type: 'checkbox', 'aria-label': label });
  element.addEventListener('change', () => set(element.checked));
  return { element, sync: () => void Object.assign(element, { checked: get() === true }) };
}

/** Text that `parse` cannot read is marked, and is put back when the focus leaves. */
function textBox<Value>(
  { label, get, set, reset, blank = '' }: Binding<Value>,
  format: (value: Value, isFocused: boolean) => string,
  parse: (text: string) => Value | undefined,
  complaint: string,
): Part {
  const element = html('input', { 'aria-label': label, autocomplete: 'off', spellcheck: 'false' });
  element.placeholder = blank;
  let isEdited = false;
  const sync = (): void => {
    if (isEdited && hasFocus(element)) return;
    const value = get();
    const text = value === undefined ? '' : format(value, hasFocus(element));
    if (element.value !== text) element.value = text;
    element.setCustomValidity('');
    isEdited = false;
  };
  element.addEventListener('input', () => {
    isEdited = true;
    element.setCustomValidity('');
  });
  element.addEventListener('change', () => {
    const value = parse(element.value);
    try {
      if (reset && element.value.trim() === '') reset();
      else if (value === undefined) throw new Error(complaint);
      else set(value);
      isEdited = false;
    } catch (error) {
      element.setCustomValidity((error as Error).message);
      if (hasFocus(element)) element.reportValidity();
    }
  });
  element.addEventListener('focus', () => {
    sync();
    element.select();
  });
  // A box also loses the focus when its panel is removed, and then has nothing left to read.
  element.addEventListener('blur', () => queueMicrotask(() => element.isConnected && sync()));
  return { element, sync };
}

/** Characters. A box shows more digits while it is being edited. */
const BOX_ROOM = 7;

export function numberBox(binding: Binding<number>): Part {
  const format = (value: number, isFocused: boolean): string =>
    isFocused ? formatNumber(value) : abbreviate(value, BOX_ROOM);
  return textBox(binding, format, parseNumber, 'Enter a number');
}

export function numbersBox(binding: Binding<readonly number[]>): Part {
  const format = (values: readonly number[]): string => values.map(formatNumber).join(', ');
  return textBox(binding, format, parseNumbers, 'Enter numbers, with commas between them');
}

export function wordsBox(binding: Binding<string>): Part {
  return textBox(binding, String, String, '');
}

export function namesBox(binding: Binding<readonly (string | number)[]>): Part {
  return textBox(binding, (names) => [names].flat().join(', '), parseNames, '');
}

/** A box for each number of a tuple. */
export function tupleBoxes(
  names: readonly string[],
  binding: Binding<readonly number[]>,
  blank: readonly number[] = names.map(() => 0),
): Part[] {
  return names.map((name, index) =>
    numberBox({
      label: `${binding.label} ${name}`,
      get: () => binding.get()?.[index],
      set: (value) => binding.set((binding.get() ?? blank).with(index, value)),
    }),
  );
}

const SLIDER_STEPS = 200;

export function slider({ label, get, set }: Binding<number>, range: () => Range): Part {
  const element = html('input', { type: 'range', max: SLIDER_STEPS, 'aria-label': label });
  element.addEventListener('input', () => {
    const [min, max] = range();
    set(roundToScale(min + (element.valueAsNumber / SLIDER_STEPS) * (max - min), max - min));
  });
  const sync = (): void => {
    const [min, max] = range();
    const value = get() ?? min;
    setAttributes(element, { disabled: !(min < max), 'aria-valuetext': formatNumber(value) });
    element.value = String(min < max ? (SLIDER_STEPS * (value - min)) / (max - min) : 0);
  };
  return { element, sync };
}

/** Values are compared as JSON. One that is not among the choices leaves the menu blank. */
export function menu<Value>(
  { label, get, set }: Binding<Value>,
  listChoices: () => readonly Choice<Value>[],
): Part {
  const element = html('select', { 'aria-label': label });
  let choices: readonly Choice<Value>[] = [];
  const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  element.addEventListener('change', () => set(choices[element.selectedIndex].value));
  const sync = (): void => {
    const latest = listChoices();
    if (!isSame(latest, choices)) element.replaceChildren(...toOptions(latest));
    choices = latest;
    const current = get();
    element.selectedIndex = choices.findIndex(({ value }) => isSame(value, current));
  };
  return { element, sync };
}

function toOptions(choices: readonly Choice<unknown>[]): HTMLElement[] {
  const top: HTMLElement[] = [];
  for (const [index, { label, group: heading }] of choices.entries()) {
    const option = html('option', {}, label);
    if (!heading) top.push(option);
    else if (heading === choices[index - 1]?.group) top.at(-1)?.append(option);
    else top.push(html('optgroup', { label: heading }, option));
  }
  return top;
}

/** Chooses a component, and is there only for an array that has several. */
export function componentField(
  binding: Binding<Component>,
  array: () => DataArray | undefined,
): Part {
  const choices = (): Choice<Component>[] => {
    const { components = 0, componentNames } = array() ?? {};
    const axes = components <= 3 ? ['X', 'Y', 'Z'] : [];
    const parts = Array.from({ length: components }, (_, value) => {
      return { value, label: componentNames?.[value] || (axes[value] ?? String(value)) };
    });
    return [{ value: 'magnitude', label: 'Magnitude' }, ...parts];
  };
  const control = menu({ ...binding, get: () => binding.get() ?? 'magnitude' }, choices);
  return shownWhen(
    () => (array()?.components ?? 1) > 1,
    field('Component', 'Which part of each tuple to use', control),
  );
}
