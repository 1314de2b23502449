import type { DataObject } from '../../data/data-object.ts';
import type { Reader } from '../format.ts';
import type { FileInformation } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { follow, type Reference } from '../open-file.ts';
import { describeBlocks, readBlocks } from '../pieces/read-blocks.ts';
import type { Share } from '../pieces/share.ts';

/** One file of a series. Those of the same time are the parts of one step. */
export interface SeriesEntry {
  /** None for a part that belongs to every step. */
  readonly time: number | undefined;
  readonly name?: string;
  readonly reference: Reference;
}

interface Step {
  readonly timeSteps: number[];
  readonly parts: readonly SeriesEntry[];
  /** The step's only file, if no step has more than one. Otherwise every step is a multi-block. */
  readonly only: Reference | undefined;
}

function chooseStep(file: InputFile, entries: readonly SeriesEntry[]): Step {
  const timeSteps = [...new Set(entries.flatMap(({ time }) => time ?? []))].sort((a, b) => a - b);
  const chosen = timeSteps[file.reading.chooseStep(timeSteps, file.name)];
  const parts = entries.filter(({ time }) => time === undefined || time === chosen);
  const single = entries.length === Math.max(timeSteps.length, 1);
  return { timeSteps, parts, only: single ? parts[0].reference : undefined };
}

export function readStep(
  file: InputFile,
  entries: readonly SeriesEntry[],
  share: Share,
  reader: Reader,
): Promise<DataObject> {
  const { parts, only } = chooseStep(file, entries);
  if (!only) return readBlocks(file, parts, share, reader);
  return follow(file, only, file.span, (child) => reader.read(child, share));
}

export async function describeStep(
  file: InputFile,
  entries: readonly SeriesEntry[],
  reader: Reader,
): Promise<FileInformation> {
  const { timeSteps, parts, only } = chooseStep(file, entries);
  const step = await (only
    ? follow(file, only, file.span, reader.describe)
    : describeBlocks(file, parts, reader));
  return timeSteps.length > 0 ? { ...step, timeSteps } : step;
}
