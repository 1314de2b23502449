import { resolve } from 'node:path';
import type { DataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { readInformation } from '../../src/io/read.ts';
import { checkWritable, write } from '../../src/io/write.ts';
import { EXTENSIONS } from '../../src/io/xml/write-dataset.ts';
import { parseStep } from '../viewer/parse-step.ts';
import type { Step } from '../viewer/steps.ts';
import { addSteps, withScene } from './compute.ts';
import { type Flags, outputOf, piecesOf, timeOf, workersOf } from './flags.ts';
import { type PathFor, stream } from './stream.ts';
import { printWarning } from './terminal.ts';
import { writePage } from './write-page.ts';
import { type Series, writeSeries } from './write-series.ts';

const PAGE_FLAGS = ['colorBy', 'component', 'colorMap', 'range', 'edges', 'from', 'up'] as const;

/** What `run` has been asked to do, once that has been checked. */
export interface Task {
  readonly file: string;
  readonly steps: readonly Step[];
  readonly output: string;
  readonly time: number | undefined;
  readonly root: string | undefined;
  readonly resumes: boolean;
}

/** The ways of one process, or of many. */
export interface Runner extends Pick<Series, 'once'> {
  /** Computes the result at a time, and writes it to the path that suits its kind. */
  write(time: number | undefined, pathFor: PathFor): Promise<void>;
  /** Whether a step of a series is written in pieces. */
  readonly isParallel: boolean;
}

/** `cellwright run FILE [STEP...] -o OUT` */
export async function run(operands: string[], flags: Flags): Promise<void> {
  const [file, ...texts] = operands;
  const pieces = piecesOf(flags);
  if (/\.html?$/i.test(flags.output ?? '')) {
    if (pieces > 1) throw new CellwrightError('bad-option', 'A page cannot be written in --pieces');
    return writePage({ path: file, steps: texts.map(parseStep) }, flags.output as string, flags);
  }
  const task = parseTask(operands, flags);
  await withScene({ workers: workersOf(flags) }, (scene) => {
    const input = scene.load<DataObject>(file, { root: task.root });
    const last = addSteps(input, task.steps);
    return perform(task, {
      isParallel: pieces > 1,
      once: (work) => work(),
      async write(time, pathFor): Promise<void> {
        scene.clock.set({ time, prefetchBytes: 0 });
        if (pieces > 1) return stream(scene, input, task.steps, pieces, pathFor);
        const result = await last.update();
        await write(pathFor(result.kind), result, { onWarning: printWarning });
      },
    });
  });
}

export function parseTask([file, ...texts]: string[], flags: Flags): Task {
  const output = outputOf(flags, 'result.vtu');
  const [steps, time] = [texts.map(parseStep), timeOf(flags)];
  if (PAGE_FLAGS.some((flag) => flags[flag] !== undefined)) {
    throw new CellwrightError(
      'bad-option',
      'Colours and views go only into a page, as in -o result.html',
    );
  }
  if (flags.resume && !isSeries(output)) {
    throw new CellwrightError('bad-option', '--resume is for a time series, as in -o result.pvd');
  }
  checkWritable(output);
  return { file, steps, output, time, root: flags.root, resumes: flags.resume === true };
}

export function isSeries(path: string): boolean {
  return /\.pvd$/i.test(path);
}

export async function perform(task: Task, runner: Runner): Promise<void> {
  const { file, steps, output, time, root, resumes } = task;
  const { once, isParallel } = runner;
  const times = await once(async () => {
    if (time === undefined && !isSeries(output)) return [];
    const { timeSteps } = await readInformation(file, { root });
    if (time !== undefined && timeSteps.length === 0) {
      printWarning(`--time has no effect, since ${file} is not a time series`);
    }
    if (time === undefined) return timeSteps;
    return [timeSteps.findLast((start) => start <= time) ?? timeSteps[0] ?? 0];
  });
  if (!isSeries(output)) return runner.write(time, () => output);
  if (resolve(output) === resolve(file)) {
    throw new CellwrightError(
      'bad-option',
      'A series cannot replace its own input; name another file',
    );
  }
  await writeSeries({
    output,
    times: times.length > 0 ? times : [0],
    recipe: [resolve(file), steps],
    resumes,
    once,
    async writeStep(stepTime, path): Promise<string> {
      let extension = '';
      await runner.write(stepTime, (kind) => {
        extension = extensionFor(kind, isParallel);
        return path + extension;
      });
      return extension;
    },
  });
}

function extensionFor(kind: DataObject['kind'], isParallel: boolean): string {
  if (kind === 'multiblock') return '.vtm';
  if (isParallel) return kind === 'polygonal' ? '.pvtp' : '.pvtu';
  return `.${EXTENSIONS[kind === 'field' ? 'unstructured' : kind]}`;
}
