import { CellwrightError, quote } from '../src/errors.ts';
import type { Computation } from '../systems/pipeline/run-step.ts';

export const steps = new WeakMap<object, Computation>();

/** The step behind a function that `defineFilter` or `defineSource` made. */
export function customStep(custom: unknown, type: Computation['type']): Computation {
  const step = steps.get(custom as object);
  if (step?.type === type) return step;
  const [taker, maker] = type === 'filter' ? ['pipe', 'defineFilter'] : ['source', 'defineSource'];
  throw new CellwrightError('bad-option', `${taker} takes a function that ${maker} has made`);
}

/** A worker has another base URL than its page. */
export function absolute(module: string | URL): string {
  const base = globalThis.location?.href;
  if (URL.canParse(module, base)) return new URL(module, base).href;
  throw new CellwrightError(
    'bad-option',
    `A module is named by a whole URL, such as import.meta.url, not ${quote(String(module))}`,
  );
}
