/** ParaView's .series: JSON that lists a file and a time for each step. */
import { quote } from '../../errors.ts';
import { decodeText } from '../bytes/text.ts';
import type { Format } from '../format.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import { describeStep, readStep, type SeriesEntry } from './time-series.ts';

/** Solvers that append a line for each step leave a comma before the closing bracket. */
const STRING_OR_LAST_COMMA = /("[^"\\]*(?:\\.[^"\\]*)*(?:"|$))|,(?=\s*[\]}])/g;

function parseJson(file: InputFile): { files?: unknown } {
  if (file.size > LIMITS.stringBytes)
    file.fail(`a series is at most ${LIMITS.stringBytes} bytes`, undefined, 'too-large');
  const text = decodeText(file.source.read(file.textStart, file.size));
  try {
    return JSON.parse(text.replace(STRING_OR_LAST_COMMA, '$1'));
  } catch (thrown) {
    return file.fail(`expected the JSON of a file series: ${quote((thrown as Error).message)}`);
  }
}

function entriesOf(file: InputFile): SeriesEntry[] {
  const { files } = parseJson(file);
  if (!Array.isArray(files)) return file.fail('expected a file series, with a list named "files"');
  return files.map((entry: { name?: unknown; time?: unknown } | null, index) => {
    const { name, time = index } = entry ?? {};
    if (typeof name === 'string' && name !== '' && typeof time === 'number')
      return { time, reference: { path: name } };
    return file.fail(`expected a "name" and a numeric "time" in entry ${index + 1} of "files"`);
  });
}

export const format: Format = {
  hasPieces: true,
  read: (file, share, reader) => readStep(file, entriesOf(file), share, reader),
  describe: (file, reader) => describeStep(file, entriesOf(file), reader),
  references: async (file) => entriesOf(file).map(({ reference }) => reference),
};
