import type { DataObject } from '../../src/data/data-object.ts';
import type { AnyFilter } from '../../src/filters/definition.ts';
import { runFilter } from '../../src/filters/filter-function.ts';
import type { Part } from '../../src/filters/pieces/part.ts';
import type { Executor } from '../../src/parallel/executor.ts';
import type { SourceDefinition } from '../../src/sources/define-source.ts';

export type Definition =
  | { readonly type: 'filter'; readonly definition: AnyFilter }
  | { readonly type: 'source'; readonly definition: SourceDefinition };

/** One run of a source or a filter, as plain data. */
export interface Call {
  readonly name: string;
  /** The URL of the user's module that defines it. None for the library's own. */
  readonly module: string | undefined;
  readonly options: Readonly<Record<string, unknown>>;
  /** For each option that takes data, its place or places among the job's inputs. */
  readonly slots: Record<string, number | number[]>;
  /** For a source of grids: the part to make. */
  readonly part?: Part;
  /** For a filter that was given ghosts for its own use: the levels to leave in its output. */
  readonly keepGhosts?: number;
  /** For a filter that has run on this very input before. */
  readonly inputVersion?: string;
}

export async function callDefinition(
  { type, definition }: Definition,
  inputs: DataObject[],
  { slots, part, keepGhosts, inputVersion, ...call }: Call,
  executor: Executor,
): Promise<DataObject> {
  const options = { ...call.options };
  for (const [option, at] of Object.entries(slots)) {
    options[option] = Array.isArray(at) ? at.map((place) => inputs[place]) : inputs[at];
  }
  if (type === 'source') {
    if (!part) return definition.run(options, executor);
    return (await import('./piece-jobs.ts')).makePart(definition, options, part, executor);
  }
  const output = runFilter(definition, inputs[0], options, { ...executor, inputVersion });
  if (keepGhosts === undefined) return output;
  return (await import('./piece-jobs.ts')).stripGhosts(executor, output, keepGhosts);
}
