import type { Step } from '../components/pipeline.ts';
import { type DataObject, isDataObject } from '../src/data/data-object.ts';
import { CellwrightError } from '../src/errors.ts';
import { checkReadOptions } from '../src/io/read-options.ts';
import { portableSource } from '../src/io/sources/source.ts';
import { checkOptions, type Kind, OPTION_KINDS, type OptionRule } from '../src/options.ts';
import type { FileOptions } from '../systems/jobs/read-file.ts';
import { type Computation, dataOptionsOf } from '../systems/pipeline/run-step.ts';
import { Handle } from './handle.ts';

/** What sets one kind of pipeline node apart. */
export interface NodeKind {
  readonly name: string;
  readonly step: Step;
  /** Refuses bad options, and returns the rest in a form that can be sent to a worker. */
  check(options: object, current?: object): object;
}

function isDataOrNode(value: unknown): boolean {
  return OPTION_KINDS.data.accepts(value) || (value instanceof Handle && 'update' in value);
}

/** In a scene, a node may stand wherever a dataset does. */
const LINK_KINDS: Readonly<Record<'data' | 'dataList', Kind>> = {
  data: { expected: 'a dataset or a node', accepts: isDataOrNode },
  dataList: {
    expected: 'a dataset or a node, or a list of them',
    accepts: (value) => [value].flat().every(isDataOrNode),
  },
};

export function computedKind(step: Computation): NodeKind {
  const { name, options } = step.definition;
  const rules: Record<string, OptionRule> = { ...options };
  for (const [option, kind] of dataOptionsOf(step)) rules[option] = { kind: LINK_KINDS[kind] };
  return { name, step, check: (given) => checkOptions(name, rules, given) };
}

export interface SourceOptions<Data extends DataObject = DataObject> {
  dataset: Data;
}

export const SOURCE: NodeKind = {
  name: 'source',
  step: { type: 'dataset' },
  check: (options: Partial<SourceOptions>) => {
    if (isDataObject(options.dataset)) return { dataset: options.dataset };
    throw new CellwrightError('bad-option', 'A source takes a dataset; for a file, use load');
  },
};

/** The file and the options of `read`. Progress, warnings and cancellation go through the scene. */
export type LoadOptions = FileOptions;

export const LOAD: NodeKind = {
  name: 'load',
  step: { type: 'file' },
  check: (options: Partial<LoadOptions>, current: Partial<LoadOptions> = {}) => {
    const { source, ...all } = { ...current, ...options };
    const local = ['signal', 'onProgress', 'onWarning'].find((name) => name in all);
    if (local) {
      const instead = local === 'signal' ? 'update({ signal })' : "the scene's events";
      throw new CellwrightError('bad-option', `load has no option "${local}"; use ${instead}`);
    }
    checkReadOptions(all);
    const { source: _, ...rest } = options;
    const copy = structuredClone(rest);
    return 'source' in options
      ? { ...copy, source: portableSource(source as LoadOptions['source']) }
      : copy;
  },
};
