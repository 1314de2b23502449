import type { DataArray, Range } from '../../../src/data/data-array.ts';
import type { FoundArray } from '../../../src/data/dataset.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { toRgb } from '../../../src/gpu/color.ts';
import { COLOR_MAP_NAMES } from '../../../src/gpu/color-maps.ts';
import { REPRESENTATIONS } from '../../../src/gpu/frame.ts';
import type { ActorOptions } from '../../actor-options.ts';
import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { numericArrays } from '../first-look.ts';
import type { Stage } from '../stage.ts';
import { labelOf } from '../steps.ts';
import type { Timeline } from '../timeline.ts';
import {
  type Binding,
  type Choice,
  checkbox,
  componentField,
  field,
  group,
  menu,
  shownWhen,
  slider,
  tupleBoxes,
} from './controls.ts';

type ColorSource = Pick<ActorOptions, 'colorBy' | 'association'>;

/** What the box shows until a colour is chosen. */
const UNSET_COLOR = '#b8c2d1';

const PLAIN: ColorSource = { colorBy: null, association: undefined };

/** How a stage is drawn: its colours, representation, opacity and edges. */
export function lookPanel(stage: Stage, timeline: Timeline): Part {
  const bind = <Name extends keyof ActorOptions>(
    name: Name,
    label: string,
  ): Binding<NonNullable<ActorOptions[Name]>> => ({
    label,
    get: () => stage.look[name] ?? undefined,
    set: (value) => stage.setLook({ [name]: value }),
  });
  const array = (): DataArray | undefined => colorArrayOf(stage)?.array;
  const colorMap = menu(
    { ...bind('colorMap', 'Colour map'), get: () => stage.look.colorMap ?? COLOR_MAP_NAMES[0] },
    () => COLOR_MAP_NAMES.map((name) => ({ label: name, value: name })),
  );
  const representation = menu(
    { ...bind('representation', 'Draw as'), get: () => stage.look.representation ?? 'surface' },
    () => REPRESENTATIONS.map((value) => ({ label: labelOf(value), value })),
  );
  const component = {
    ...bind('component', 'Colour component'),
    set: (value: ActorOptions['component']) =>
      stage.setLook({ component: value, range: undefined }),
  };
  const mapping = group(
    html('div', { class: 'fields' }),
    componentField(component, array),
    field('Colour map', 'The colours from low values to high', colorMap),
    rangeField(stage, timeline),
    field(
      'Log scale',
      'Gives each decade the same share of the colours',
      checkbox(bind('logScale', 'Log scale')),
    ),
  );
  return group(
    html('section', { 'aria-label': 'Display' }),
    html('h2', {}, 'Display'),
    field('Colour by', 'A point or cell array', arrayMenu(stage)),
    shownWhen(() => array() !== undefined, mapping),
    shownWhen(() => array() === undefined, field('Colour', 'The plain colour', colorBox(stage))),
    field('Draw as', 'Faces, their edges alone, or their corners', representation),
    field(
      'Opacity',
      'From clear to solid',
      slider({ ...bind('opacity', 'Opacity'), get: () => stage.look.opacity ?? 1 }, () => [0, 1]),
    ),
    field('Edges', "Draws the cells' edges", checkbox(bind('edges', 'Edges'))),
  );
}

/** Until a filter has run, its input's arrays stand in for its own. */
function arraysOf(stage: Stage): FoundArray[] {
  const dataset = stage.summary ?? stage.input;
  return dataset ? numericArrays(dataset) : [];
}

function colorArrayOf(stage: Stage): FoundArray | undefined {
  const { colorBy, association: wanted } = stage.look;
  return arraysOf(stage).find(
    ({ array, association }) => array.name === colorBy && association === (wanted ?? association),
  );
}

function arrayMenu(stage: Stage): Part {
  const toSource = (found: FoundArray | undefined): ColorSource =>
    found ? { colorBy: found.array.name, association: found.association } : PLAIN;
  const binding: Binding<ColorSource> = {
    label: 'Colour by',
    get: () => toSource(colorArrayOf(stage)),
    set: (source) => stage.setLook({ ...source, component: undefined, range: undefined }),
  };
  return menu(binding, (): Choice<ColorSource>[] => [
    { label: 'Plain colour', value: PLAIN },
    ...arraysOf(stage).map((found) => ({
      label: found.array.name,
      value: toSource(found),
      group: found.association === 'point' ? 'Point arrays' : 'Cell arrays',
    })),
  ]);
}

function colorBox(stage: Stage): Part {
  const element = html('input', { type: 'color', 'aria-label': 'Colour' });
  element.addEventListener('input', () => stage.setLook({ color: element.value, colorBy: null }));
  const sync = (): void => {
    const bytes = toRgb(stage.look.color ?? UNSET_COLOR).map((part) => Math.round(255 * part));
    element.value = `#${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
  };
  return { element, sync };
}

function rangeField(stage: Stage, timeline: Timeline): Part {
  const boxes = tupleBoxes(['minimum', 'maximum'], {
    label: 'Range',
    get: () => stage.look.range ?? stage.actor.range,
    set([min, max]): void {
      if (min > max) throw new CellwrightError('bad-option', 'The minimum is above the maximum');
      stage.setLook({ range: [min, max] satisfies Range });
    },
  });
  // A series keeps its range from step to step, so there the button fits it to the step that shows.
  const isSeries = (): boolean => timeline.times.length > 1;
  const ofThisStep = (): Range | undefined => {
    const range = colorArrayOf(stage)?.array.range(stage.look.component);
    return range?.every(Number.isFinite) ? range : undefined;
  };
  const element = button(
    { class: 'quiet', 'aria-label': "Use the array's range" },
    () => stage.setLook({ range: isSeries() ? ofThisStep() : undefined }),
    icon('reset'),
  );
  const reset: Part = {
    element,
    sync: () => setAttributes(element, { disabled: !stage.look.range && !isSeries() }),
  };
  return field('Range', 'The values at the ends of the colour map', ...boxes, reset);
}
