import type { DataObject } from '../../src/data/data-object.ts';
import { checkWritable, write } from '../../src/io/write.ts';
import { addSteps, withScene } from './compute.ts';
import { type Flags, outputOf, piecesOf, timeOf, workersOf } from './flags.ts';
import { parseStep } from './parse-step.ts';
import { stream } from './stream.ts';
import { printWarning } from './terminal.ts';

/** `cellwright run FILE [STEP...] -o OUT` */
export async function run([file, ...texts]: string[], flags: Flags): Promise<void> {
  const output = outputOf(flags, 'result.vtu');
  const steps = texts.map(parseStep);
  const [pieces, time] = [piecesOf(flags), timeOf(flags)];
  checkWritable(output);
  await withScene({ workers: workersOf(flags) }, async (scene) => {
    scene.clock.set({ time, prefetchBytes: 0 });
    const input = scene.load<DataObject>(file);
    if (time !== undefined && (await input.information()).timeSteps.length === 0) {
      printWarning(`--time has no effect, since ${file} is not a time series`);
    }
    if (pieces > 1) return stream(scene, input, steps, pieces, output);
    await write(output, await addSteps(input, steps).update(), { onWarning: printWarning });
  });
}
