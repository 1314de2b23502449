import { CellwrightError, toCellwrightError } from '../../src/errors.ts';
import { checkOptions, type OptionKind } from '../../src/options.ts';
import { type ActorOptions, toColumnValues } from '../actor-options.ts';
import type { FitOptions } from '../camera.ts';
import { parseValue } from './parse-step.ts';
import type { Presentation } from './recipe.ts';

/** As they are typed on the command line, or in the element's attributes. */
export interface PresentationTexts {
  colorBy?: string;
  component?: string;
  colorMap?: string;
  range?: string;
  edges?: boolean;
  from?: string;
  up?: string;
  time?: string;
}

const VIEW_KINDS = {
  from: { kind: 'direction' },
  up: { kind: 'direction' },
  time: { kind: 'number' },
} as const;

/**
 * Runs one of the library's checks, and words its message for a flag or an attribute.
 * @param prefix What goes before the option's name, such as `--`.
 */
export function inTypedTerms<Result>(prefix: string, check: () => Result): Result {
  try {
    return check();
  } catch (thrown) {
    const message = toCellwrightError(thrown).message.replace(
      /^The (\w+) of .*?(?= must)/,
      (_, option: string) => prefix + option.replace(/[A-Z]/g, '-$&').toLowerCase(),
    );
    throw new CellwrightError('bad-option', message);
  }
}

export function parsePresentation(texts: PresentationTexts, prefix: string): Presentation {
  const { colorBy, colorMap, edges } = texts;
  const parsed = (kind: OptionKind, text?: string): unknown =>
    text === undefined ? undefined : parseValue(kind, text);
  const look = {
    colorBy,
    colorMap,
    edges,
    component: parsed('component', texts.component),
    range: parsed('numbers', texts.range),
  } as ActorOptions;
  const view = {
    from: parsed('direction', texts.from),
    up: parsed('direction', texts.up),
    time: parsed('number', texts.time),
  };
  inTypedTerms(prefix, () => [toColumnValues(look), checkOptions('the view', VIEW_KINDS, view)]);
  const camera = { from: view.from, viewUp: view.up } as FitOptions;
  return { look, camera, time: view.time as number | undefined };
}
