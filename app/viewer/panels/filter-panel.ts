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
import { numericArrays } from '../first-look.ts';
import { leafKeys } from '../list-blocks.ts';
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
import { isOfOtherShape, shapeField } from './cut-shapes.ts';
import { checkList, inputList, inputMenu } from './input-fields.ts';

/** One option of one stage. */
interface Option extends OptionDefinition {
  readonly stage: Stage;
  readonly name: string;
  readonly label: string;
  /** The whole pipeline, for a second input to be chosen from. */
  stages(): readonly Stage[];
}

const AXES = ['x', 'y', 'z'] as const;
const ENDS = ['from', 'to'];

/** By convention, options of these names are values of the filter's array. */
const ARRAY_VALUES = ['value', 'values'];

/** Options that few need. They wait under "More options". */
const RARE = new Set(
  `association offsets triangles wholeCells tolerance maxLevel type matrix pivot allArrays categorical
  tupleCount maxSteps initialStep minStep maxStep maxError terminalSpeed`.split(/\s+/),
);

/** Filters whose whole purpose lies in such options. */
const ABOUT_RARE = ['tessellate', 'mergePoints'];

/** Options that count only while another is set, or only while it is not. */
const NEEDS: Readonly<Record<string, string>> = { range: 'array', radiusFactor: 'array' };
const REPLACED_BY: Readonly<Record<string, string>> = {
  seedCenter: 'seeds',
  seedRadius: 'seeds',
  seedCount: 'seeds',
  shape: 'geometry',
};

const CONTROLS: Readonly<Record<OptionKind, (option: Option) => Part>> = {
  boolean: (option) => fieldOf(option, checkbox(bind(option))),
  number: numberField,
  numbers: numbersField,
  point: (option) => fieldOf(option, ...tupleBoxes(AXES, bind(option))),
  direction: directionField,
  range: rangeField,
  bounds: boundsField,
  text: (option) => fieldOf(option, wordsBox(bind(option))),
  formula: (option) => fieldOf(option, wordsBox(bind(option))),
  names: namesField,
  choice: (option) =>
    fieldOf(
      option,
      menu(bind(option), () => [...defaultChoice(option), ...choicesOf(option.choices)]),
    ),
  data: (option) => fieldOf(option, inputMenu(bind(option), option.stage, option.stages)),
  dataList: (option) => fieldOf(option, inputList(bind(option), option.stage, option.stages)),
  anyArray: arrayField,
  pointArray: arrayField,
  component: (option) => componentField(bind(option), () => arrayOf(option.stage)),
};

export function filterPanel(stage: Stage, stages: () => readonly Stage[]): Part {
  const options = Object.entries(stage.filter?.options ?? {}).map(([name, definition]): Option => {
    return { ...definition, stage, stages, name, label: labelOf(name) };
  });
  const isAboutRare = ABOUT_RARE.includes(stage.filter?.name ?? '');
  const rare = options.filter(({ name }) => RARE.has(name) && !isAboutRare);
  const fieldsOf = (some: Option[]): Part[] =>
    some.map((option) => shownWhen(() => applies(option), CONTROLS[option.kind](option)));
  const more = group(
    html('details', { class: 'more' }),
    html('summary', {}, 'More options'),
    group(html('div', { class: 'fields' }), ...fieldsOf(rare)),
  );
  const summary = stage.filter?.summary ?? '';
  return group(
    html('section', { 'aria-label': stage.label }),
    html('h2', { title: summary }, stage.label),
    ...(options.length > rare.length ? [] : [html('p', { class: 'note' }, summary)]),
    shapeField(stage),
    positionField(stage),
    ...fieldsOf(options.filter((option) => !rare.includes(option))),
    shownWhen(() => rare.some(applies), more),
  );
}

/** What an option's help says its default is, such as "All". */
function defaultText({ summary }: Option): string {
  const text = /Default: (.+)$/.exec(summary)?.[1] ?? 'default';
  return text[0].toUpperCase() + text.slice(1);
}

function bind<Value>(option: Option): Binding<Value> {
  const { stage, name, label, kind, summary } = option;
  return {
    label,
    blank: defaultText(option),
    get: () =>
      (stage.options[name] ?? (kind === 'boolean' ? /Default: true$/.test(summary) : undefined)) as
        | Value
        | undefined,
    set: (value) => stage.setOptions({ [name]: value }),
    reset: () => stage.setOptions({ [name]: undefined }),
  };
}

function fieldOf({ label, summary }: Option, ...controls: (Part | HTMLElement)[]): Part {
  return field(label, summary, ...controls);
}

/** For an option that the filter has left open, or that the user can leave open again. */
function defaultChoice(option: Option): Choice<string | undefined>[] {
  const label = defaultText(option);
  const isOpen = label === 'None' || option.stage.options[option.name] === undefined;
  return isOpen ? [{ label, value: undefined }] : [];
}

function choicesOf(words: readonly string[] = []): Choice<string>[] {
  return words.map((value) => ({ label: labelOf(value), value }));
}

function belongsToArray({ name, kind }: Pick<Option, 'name' | 'kind'>): boolean {
  return kind === 'component' || ARRAY_VALUES.includes(name);
}

function applies(option: Option): boolean {
  const { stage, name } = option;
  const isSet = (other: string): boolean => stage.options[other] !== undefined;
  const needed = belongsToArray(option) ? 'array' : NEEDS[name];
  if (needed in (stage.filter?.options ?? {}) && !isSet(needed)) return false;
  return !isSet(REPLACED_BY[name]) && !isOfOtherShape(stage, name);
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
  const binding = bind<number | readonly number[]>(option);
  const { get, set } = binding;
  const list = (): number[] => [get() ?? []].flat();
  const box = numbersBox({ ...binding, get: list });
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
    // Where a filter leaves its direction open, such as to follow the normals, z stands in.
    const direction = get() ?? 'z';
    return typeof direction === 'string' ? toUnitVector(direction) : direction;
  };
  const setVector = ([x, y, z]: readonly number[]): void => set([x, y, z]);
  const presets = AXES.map((axis, index): Part => {
    const element = button(
      { 'aria-label': `${label} along ${axis}` },
      () => set(axis),
      axis.toUpperCase(),
    );
    const isAlong = (): boolean =>
      get() !== undefined && Math.abs(toUnitVector(vector())[index]) === 1;
    return { element, sync: () => setAttributes(element, { 'aria-pressed': String(isAlong()) }) };
  });
  const flip = (): void => setVector(vector().map((part) => 0 - part));
  return fieldOf(
    option,
    ...tupleBoxes(AXES, { label, get: () => get() && vector(), set: setVector }),
    group(
      html('div', { class: 'segments' }),
      ...presets,
      button({ 'aria-label': `Flip the ${label.toLowerCase()}` }, flip, icon('flip')),
    ),
  );
}

function rangeField(option: Option): Part {
  const binding = bind<readonly number[]>(option);
  if (option.stage.filter?.name !== 'threshold') {
    return fieldOf(option, ...tupleBoxes(ENDS, binding, [0, 1]));
  }
  const rows = tupleBoxes(ENDS, binding).map((box, end) => {
    const set = (value: number): void => {
      const [from, to] = binding.get() ?? [value, value];
      binding.set(end === 0 ? [value, Math.max(to, value)] : [Math.min(from, value), value]);
    };
    const named = { ...option, label: `${option.label} ${ENDS[end]}` };
    const control = valueSlider(named, { get: () => binding.get()?.[end], set });
    return group(html('div', { class: 'controls line' }), control, box);
  });
  return fieldOf(option, ...rows);
}

/** A row of two boxes for each axis. */
function boundsField(option: Option): Part {
  const { stage, name } = option;
  const binding = bind<readonly number[]>(option);
  const whole = (): readonly number[] | undefined => {
    const { input } = stage;
    return name === 'extent' && input && 'extent' in input ? input.extent : input?.bounds;
  };
  const boxes = tupleBoxes(
    AXES.flatMap((axis) => ENDS.map((end) => `${axis} ${end}`)),
    { ...binding, get: () => binding.get() ?? whole() },
  );
  const rows = AXES.map((_, axis) =>
    group(html('div', { class: 'controls line' }), ...boxes.slice(2 * axis, 2 * axis + 2)),
  );
  return fieldOf(option, ...rows);
}

/** Blocks and arrays are ticked in a list, and other names are typed. */
function namesField(option: Option): Part {
  const { stage, name, label } = option;
  if (name !== 'blocks' && name !== 'arrays') return fieldOf(option, namesBox(bind(option)));
  const all = (): (string | number)[] => {
    const data = stage.parent?.node.output;
    if (name === 'blocks') return data?.kind === 'multiblock' ? leafKeys(data) : [];
    const place = stage.filter?.name.startsWith('cell') ? 'cellData' : 'pointData';
    return [...(stage.input?.[place].names ?? [])];
  };
  const { get, set } = bind<string | number | readonly (string | number)[]>(option);
  const list = checkList<string | number>({ label, get: () => [get() ?? all()].flat(), set }, () =>
    all().map((value) => ({ label: String(value), value })),
  );
  return fieldOf(option, list);
}

/** Options whose array must be of vectors. */
const VECTORS = ['warpByVector.array', 'glyphs.array', 'streamlines.array'];

function arrayField(option: Option): Part {
  const { stage, name, kind } = option;
  const set = (array: string | undefined): void => {
    // Values chosen for one array mean nothing for another.
    const stale = Object.entries(stage.filter?.options ?? {}).filter(
      ([other, about]) =>
        belongsToArray({ ...about, name: other }) || other === 'range' || other === 'association',
    );
    const defaults = Object.fromEntries(stale.map(([other]) => [other, undefined]));
    stage.setOptions({ ...(name === 'array' && defaults), [name]: array });
  };
  const needsVectors = VECTORS.includes(`${stage.filter?.name}.${name}`);
  const control = menu<string | undefined>({ ...bind(option), set }, () => [
    ...defaultChoice(option),
    ...(stage.input ? numericArrays(stage.input) : [])
      .filter(({ association }) => association === 'point' || kind === 'anyArray')
      .filter(({ array }) => !needsVectors || array.components === 2 || array.components === 3)
      .map(({ array }) => ({ label: array.name, value: array.name })),
  ]);
  return fieldOf(option, control);
}
