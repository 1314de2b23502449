/** Every step of a time series, one after another, so that a job that was cut short can go on. */
import { existsSync } from 'node:fs';
import { mkdir, readFile, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { CellwrightError, quote } from '../../src/errors.ts';
import { writeFile } from '../../src/io/platform/node.ts';
import { folderOfParts, listSteps } from '../../src/io/xml/write-indexes.ts';

export interface Series {
  /** The .pvd file. */
  readonly output: string;
  readonly times: readonly number[];
  /** All that decides what a step holds. Steps that were made in another way are not reused. */
  readonly recipe: unknown;
  readonly resumes: boolean;
  /** Writes one step to a path, to which it adds an extension, and gives that. */
  writeStep(time: number, path: string): Promise<string>;
  /** Does the work once, however many processes there are, and gives all of them its result. */
  once<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** What is kept beside the steps. */
interface Progress {
  readonly recipe: string;
  readonly finished: { time: number; file: string }[];
}

const PROGRESS_FILE = 'progress.json';

export async function writeSeries(series: Series): Promise<void> {
  const { output, times, once } = series;
  const stem = folderOfParts(basename(output));
  const folder = join(dirname(output), stem);
  const record = join(folder, PROGRESS_FILE);
  const save = (progress: Progress): Promise<void> => writeFile(record, [JSON.stringify(progress)]);
  const progress = await once(async () => {
    const found = await recall(series, record);
    await rm(output, { force: true });
    await mkdir(folder, { recursive: true });
    await save(found);
    return found;
  });
  const steps: Progress['finished'] = [];
  for (const [index, time] of times.entries()) {
    const name = `${stem}_${index}`;
    let step = progress.finished.find(
      (old) => old.time === time && old.file.startsWith(`${name}.`),
    );
    if (!step) {
      step = { time, file: name + (await series.writeStep(time, join(folder, name))) };
      // A step that was written under this name for another time is gone now.
      const others = progress.finished.filter(({ file }) => !file.startsWith(`${name}.`));
      progress.finished.splice(0, Infinity, ...others, step);
      await once(() => save(progress));
    }
    steps.push({ time, file: `${stem}/${step.file}` });
  }
  await once(() => writeFile(output, listSteps(steps)));
}

async function recall({ recipe: given, resumes }: Series, record: string): Promise<Progress> {
  const recipe = JSON.stringify(given);
  if (!resumes || !existsSync(record)) return { recipe, finished: [] };
  const refuse = (flaw: string): CellwrightError =>
    new CellwrightError('bad-option', `Cannot resume: ${flaw}; leave out --resume to start again`);
  let earlier: Progress;
  try {
    const read: Progress = JSON.parse(await readFile(record, 'utf8'));
    const finished = read.finished.filter(({ file }) => existsSync(join(dirname(record), file)));
    earlier = { recipe: read.recipe, finished };
  } catch {
    throw refuse(`${quote(record)} is damaged`);
  }
  if (earlier.recipe === recipe) return earlier;
  throw refuse('the finished steps were made from another file or with other filters');
}
