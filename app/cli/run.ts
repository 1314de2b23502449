import { isDataset } from '../../src/data/dataset.ts';
import { CellwrightError } from '../../src/errors.ts';
import { checkWritable, write } from '../../src/io/write.ts';
import { compute } from './compute.ts';
import { type Flags, outputOf, workersOf } from './flags.ts';
import { parseStep } from './parse-step.ts';

/** `cellwright run FILE [STEP...] -o OUT` */
export async function run([file, ...texts]: string[], flags: Flags): Promise<void> {
  const output = outputOf(flags, 'result.vtu');
  const steps = texts.map(parseStep);
  checkWritable(output);
  const result = await compute(file, steps, workersOf(flags));
  if (!isDataset(result)) {
    throw new CellwrightError('unsupported', `Cannot write ${output}: ${file} is not one dataset`);
  }
  await write(output, result);
}
