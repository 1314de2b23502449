/** A filter's panel, made from its definition: a control for each option, chosen by its kind. */
import type { Vec3 } from '../../../src/data/bounds.ts';
import type { Component, DataArray, Range } from '../../../src/data/data-array.ts';
import {
  type Direction,
  type OptionDefinition,
  type OptionKind,
  toUnitVector,
} from '../../../src/options.ts';
import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { movePlane, offsetOf, planeOf, travelOf } from '../plane/plane.ts';
import type { Stage } from '../stage.ts';
import { labelOf } from '../steps.ts';
import {
  type Binding,
  type Choice,
  checkbox,
  componentField,
  field,
  group,
  menu,
  namesBox,
  numberBox,
  numbersBox,
  shownWhen,
  slider,
  tupleBoxes,
  wordsBox,
} from './controls.ts';

/** One option of one stage. */
interface Option extends OptionDefinition {
  readonly stage: Stage;
  readonly name: string;
  readonly label: string;
}

const AXES = ['x', 'y', 'z'] as const;

/** By convention, options of these names are values of the filter's array. */
const ARRAY_VALUES = ['value', 'values'];

const CONTROLS: Readonly<Record<OptionKind, (option: Option) => Part>> = {
  boolean: (option) => fieldOf(option, checkbox(bind(option))),
  number: numberField,
  numbers: numbersField,
  point: (option) => fieldOf(option, ...tupleBoxes(AXES, bind(option))),
  direction: directionField,
  range: (option) => fieldOf(option, ...tupleBoxes(['from', 'to'], bind(option))),
  bounds: (option) => fieldOf(option, numbersBox(bind(option))),
  text: (option) => fieldOf(option, wordsBox(bind(option))),
  formula: (option) => fieldOf(option, wordsBox(bind(option))),
  names: (option) => fieldOf(option, namesBox(bind(option))),
  choice: (option) =>
    fieldOf(
      option,
      menu(bind(option), () => choicesOf(option.choices)),
    ),
  data: noField,
  dataList: noField,
  anyArray: arrayField,
  pointArray: arrayField,
  component: (option) => componentField(bind(option), () => arrayOf(option.stage)),
};

export function filterPanel(stage: Stage): Part {
  const fields = optionsOf(stage).map((option) =>
    shownWhen(() => applies(option), CONTROLS[option.kind](option)),
  );
  return group(
    html('section', { 'aria-label': stage.label }),
    html('h2', {}, stage.label),
    ...(fields.length > 0 ? [] : [html('p', { class: 'note' }, stage.filter?.summary ?? '')]),
    positionField(stage),
    ...fields,
  );
}

function optionsOf(stage: Stage): Option[] {
  return Object.entries(stage.filter?.options ?? {}).map(([name, definition]) => {
    return { ...definition, stage, name, label: labelOf(name) };
  });
}

function bind<Value>({ stage, name, label }: Option): Binding<Value> {
  return {
    label,
    get: () => stage.options[name] as Value | undefined,
    set: (value) => stage.setOptions({ [name]: value }),
  };
}

function fieldOf({ label, summary }: Option, ...controls: (Part | HTMLElement)[]): Part {
  return field(label, summary, ...controls);
}

/** A second dataset cannot be chosen in a panel, so such an option keeps its default. */
function noField(): Part {
  return group(html('div'));
}

function choicesOf(words: readonly string[] = []): Choice<string>[] {
  return words.map((value) => ({ label: labelOf(value), value }));
}

function belongsToPlane({ name }: Option): boolean {
  return name === 'origin' || name === 'normal';
}

function belongsToArray({ name, kind }: Option): boolean {
  return kind === 'component' || ARRAY_VALUES.includes(name);
}

/** A filter that cuts by a plane or by an array shows the options of one of them. */
function applies(option: Option): boolean {
  if (belongsToPlane(option)) return option.stage.options.array === undefined;
  return !belongsToArray(option) || option.stage.options.array !== undefined;
}

function arrayOf({ input, options }: Stage): DataArray | undefined {
  const name = options.array as string;
  return input?.pointData.get(name) ?? input?.cellData.get(name);
}

function rangeOf(stage: Stage): Range {
  const array = arrayOf(stage);
  const component = stage.options.component as Component | undefined;
  const isMissing = typeof component === 'number' && component >= (array?.components ?? 0);
  return !array || array.type === 'string' || isMissing ? [0, 0] : array.range(component);
}

function positionField(stage: Stage): Part {
  const offset: Binding<number> = {
    label: 'Plane position',
    get: () => {
      const plane = planeOf(stage);
      return plane && offsetOf(plane);
    },
    set: (value) => movePlane(stage, value),
  };
  const travel = (): Range => {
    const plane = planeOf(stage);
    return plane ? travelOf(plane) : [0, 0];
  };
  return shownWhen(
    () => planeOf(stage) !== undefined,
    field('Position', 'Moves the plane along its normal', slider(offset, travel)),
  );
}

function valueSlider({ stage, label }: Option, binding: Omit<Binding<number>, 'label'>): Part {
  return slider({ ...binding, label: `${label} slider` }, () => rangeOf(stage));
}

function numberField(option: Option): Part {
  const binding = bind<number>(option);
  const sliders = belongsToArray(option) ? [valueSlider(option, binding)] : [];
  return fieldOf(option, ...sliders, numberBox(binding));
}

function numbersField(option: Option): Part {
  const { label, get, set } = bind<number | readonly number[]>(option);
  const list = (): number[] => [get() ?? []].flat();
  const box = numbersBox({ label, get: list, set });
  if (!belongsToArray(option)) return fieldOf(option, box);
  const single = valueSlider(option, { get: () => list()[0], set: (value) => set([value]) });
  return fieldOf(
    option,
    shownWhen(() => list().length === 1, single),
    box,
  );
}

function directionField(option: Option): Part {
  const { label, get, set } = bind<Direction>(option);
  const vector = (): Vec3 => {
    const direction = get() ?? 'x';
    return typeof direction === 'string' ? toUnitVector(direction) : direction;
  };
  const setVector = ([x, y, z]: readonly number[]): void => set([x, y, z]);
  const presets = AXES.map((axis, index): Part => {
    const element = button(
      { 'aria-label': `${label} along ${axis}` },
      () => set(axis),
      axis.toUpperCase(),
    );
    const isAlong = (): boolean => Math.abs(toUnitVector(vector())[index]) === 1;
    return { element, sync: () => setAttributes(element, { 'aria-pressed': String(isAlong()) }) };
  });
  const flip = (): void => setVector(vector().map((part) => 0 - part));
  return fieldOf(
    option,
    ...tupleBoxes(AXES, { label, get: vector, set: setVector }),
    group(
      html('div', { class: 'segments' }),
      ...presets,
      button({ 'aria-label': `Flip the ${label.toLowerCase()}` }, flip, icon('flip')),
    ),
  );
}

function arrayField(option: Option): Part {
  const { stage, name } = option;
  const siblings = optionsOf(stage);
  const set = (array: string | undefined): void => {
    // Values chosen for one array mean nothing for another.
    const stale = siblings.filter(belongsToArray);
    const defaults = Object.fromEntries(stale.map((other) => [other.name, undefined]));
    stage.setOptions({ ...defaults, [name]: array });
  };
  const none = siblings.some(belongsToPlane) ? [{ label: 'None (plane)', value: undefined }] : [];
  const control = menu<string | undefined>({ ...bind(option), set }, () => [
    ...none,
    ...[
      ...(stage.input?.pointData ?? []),
      ...((option.kind === 'anyArray' && stage.input?.cellData) || []),
    ]
      .filter(({ type }) => type !== 'string')
      .map((array) => ({ label: array.name, value: array.name })),
  ]);
  return fieldOf(option, control);
}
