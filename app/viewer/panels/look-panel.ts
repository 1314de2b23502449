import type { DataArray, Range } from '../../../src/data/data-array.ts';
import type { FoundArray } from '../../../src/data/dataset.ts';
import { CellwrightError } from '../../../src/errors.ts';
import { COLOR_MAP_NAMES } from '../../../src/gpu/color-maps.ts';
import type { ActorOptions } from '../../actor-options.ts';
import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { numericArrays } from '../first-look.ts';
import type { Stage } from '../stage.ts';
import {
  type Binding,
  type Choice,
  checkbox,
  componentField,
  field,
  group,
  menu,
  shownWhen,
  tupleBoxes,
} from './controls.ts';

type ColorSource = Pick<ActorOptions, 'colorBy' | 'association'>;

const PLAIN: ColorSource = { colorBy: null, association: undefined };

/** How a stage is drawn: its array, component, colour map, range and edges. */
export function lookPanel(stage: Stage): Part {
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
  const component = {
    ...bind('component', 'Colour component'),
    set: (value: ActorOptions['component']) =>
      stage.setLook({ component: value, range: undefined }),
  };
  const mapping = group(
    html('div', { class: 'fields' }),
    componentField(component, array),
    field('Colour map', 'The colours from low values to high', colorMap),
    rangeField(stage),
  );
  return group(
    html('section', { 'aria-label': 'Display' }),
    html('h2', {}, 'Display'),
    field('Colour by', 'A point or cell array', arrayMenu(stage)),
    shownWhen(() => array() !== undefined, mapping),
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

function rangeField(stage: Stage): Part {
  const boxes = tupleBoxes(['minimum', 'maximum'], {
    label: 'Range',
    get: () => stage.look.range ?? stage.actor.range,
    set([min, max]): void {
      if (min > max) throw new CellwrightError('bad-option', 'The minimum is above the maximum');
      stage.setLook({ range: [min, max] satisfies Range });
    },
  });
  const element = button(
    { class: 'quiet', 'aria-label': "Use the array's range" },
    () => stage.setLook({ range: undefined }),
    icon('reset'),
  );
  const reset: Part = {
    element,
    sync: () => setAttributes(element, { disabled: !stage.look.range }),
  };
  return field('Range', 'The values at the ends of the colour map', ...boxes, reset);
}
