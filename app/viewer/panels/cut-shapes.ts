/** A clip or a slice follows one shape at a time, and shows only that shape's options. */
import { diagonalOfBounds } from '../../../src/data/bounds.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import type { Part } from '../dom.ts';
import { chooseColorArray, numericArrays } from '../first-look.ts';
import { roundToScale } from '../number-text.ts';
import type { Stage } from '../stage.ts';
import type { Options } from '../steps.ts';
import { field, menu, shownWhen } from './controls.ts';

interface Shape {
  readonly label: string;
  /** The first is the one whose presence selects the shape. */
  readonly options: readonly string[];
  /** Options that cut this input visibly. None if the shape cannot. */
  start(input: Dataset): Options | undefined;
}

/** The first that is selected counts; with none, it is the plane. */
const SHAPES: readonly Shape[] = [
  { label: 'Plane', options: ['normal', 'origin', 'offsets', 'count'], start: () => ({}) },
  {
    label: 'Sphere',
    options: ['radius', 'origin'],
    start: (input) => ({ radius: rounded(input, diagonalOfBounds(input.bounds) / 4) || 1 }),
  },
  {
    label: 'Box',
    options: ['bounds'],
    start: (input) => ({
      bounds: input.bounds.map((end, i) =>
        rounded(input, i % 2 ? end + diagonalOfBounds(input.bounds) / 100 : input.center[i / 2]),
      ),
    }),
  },
  {
    label: 'Function',
    options: ['function'],
    start: (input) => ({
      function: `x + y - (${rounded(input, input.center[0] + input.center[1])})`,
    }),
  },
  {
    label: 'Array',
    options: ['array', 'component', 'value'],
    start(input): Options | undefined {
      const found = [chooseColorArray(input), ...numericArrays(input)].find(
        (candidate) => candidate?.association === 'point',
      );
      return found && { array: found.array.name };
    },
  },
];

function rounded({ bounds }: Dataset, value: number): number {
  return roundToScale(value, 100 * diagonalOfBounds(bounds));
}

/** None for a filter that does not cut by shapes. */
function shapesOf({ filter }: Stage): Shape[] {
  const own = SHAPES.filter(({ options }) => options[0] in (filter?.options ?? {}));
  return own[0] === SHAPES[0] && own[1] === SHAPES[1] ? own : [];
}

function shapeOf(stage: Stage): Shape {
  const { options } = stage;
  return shapesOf(stage).findLast((shape) => options[shape.options[0]] !== undefined) ?? SHAPES[0];
}

/** Whether an option belongs only to shapes that the stage does not use. */
export function isOfOtherShape(stage: Stage, option: string): boolean {
  const owners = shapesOf(stage).filter(({ options }) => options.includes(option));
  return owners.length > 0 && !owners.includes(shapeOf(stage));
}

export function shapeField(stage: Stage): Part {
  const shapes = shapesOf(stage);
  const names = shapes
    .flatMap(({ options }) => options)
    .filter((name) => name in (stage.filter?.options ?? {}));
  /** What each shape was when it was left, for coming back to. */
  const left = new Map<Shape, Options>();
  const set = (label: string): void => {
    const shape = shapes.find((candidate) => candidate.label === label) as Shape;
    const given = stage.node.options as Options;
    left.set(shapeOf(stage), Object.fromEntries(names.map((name) => [name, given[name]])));
    const cleared = Object.fromEntries(names.map((name) => [name, undefined]));
    stage.setOptions({ ...cleared, ...(left.get(shape) ?? shape.start(stage.input as Dataset)) });
  };
  const control = menu({ label: 'Cut by', get: () => shapeOf(stage).label, set }, () =>
    shapes
      .filter(({ start }) => stage.input && start(stage.input))
      .map(({ label }) => ({ label, value: label })),
  );
  return shownWhen(() => shapes.length > 0, field('Cut by', 'What the cut follows', control));
}
