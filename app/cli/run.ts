import type { DataObject } from '../../src/data/data-object.ts';
import { CellwrightError } from '../../src/errors.ts';
import { checkWritable, write } from '../../src/io/write.ts';
import { parseStep } from '../viewer/parse-step.ts';
import { addSteps, withScene } from './compute.ts';
import { type Flags, outputOf, piecesOf, timeOf, workersOf } from './flags.ts';
import { stream } from './stream.ts';
import { printWarning } from './terminal.ts';
import { writePage } from './write-page.ts';

const PAGE_FLAGS = ['colorBy', 'component', 'colorMap', 'range', 'edges', 'from', 'up'] as const;

/** `cellwright run FILE [STEP...] -o OUT` */
export async function run([file, ...texts]: string[], flags: Flags): Promise<void> {
  const output = outputOf(flags, 'result.vtu');
  const steps = texts.map(parseStep);
  const [pieces, time] = [piecesOf(flags), timeOf(flags)];
  if (/\.html?$/i.test(output)) {
    if (pieces > 1) throw new CellwrightError('bad-option', 'A page cannot be written in --pieces');
    return writePage({ path: file, steps }, output, flags);
  }
  if (PAGE_FLAGS.some((flag) => flags[flag] !== undefined)) {
    throw new CellwrightError(
      'bad-option',
      'Colours and views go only into a page, as in -o result.html',
    );
  }
  checkWritable(output);
  await withScene({ workers: workersOf(flags) }, async (scene) => {
    scene.clock.set({ time, prefetchBytes: 0 });
    const input = scene.load<DataObject>(file, { root: flags.root });
    if (time !== undefined && (await input.information()).timeSteps.length === 0) {
      printWarning(`--time has no effect, since ${file} is not a time series`);
    }
    if (pieces > 1) return stream(scene, input, steps, pieces, output);
    await write(output, await addSteps(input, steps).update(), { onWarning: printWarning });
  });
}
