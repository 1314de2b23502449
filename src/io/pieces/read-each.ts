import type { InputFile } from '../input-file.ts';
import { partOfSpan, type Span } from '../reading.ts';

/** As many connections as a browser opens to one server. */
const PARALLEL_DOWNLOADS = 6;

/** Reads the parts of a file in order, several at a time if they have to be downloaded. */
export async function readEach<Part, Result>(
  file: InputFile,
  parts: readonly Part[],
  read: (part: Part, span: Span) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  let next = 0;
  const takeParts = async (): Promise<void> => {
    try {
      while (next < parts.length) {
        const index = next++;
        results[index] = await read(parts[index], partOfSpan(file.span, index, parts.length));
      }
    } finally {
      // After a failure, this leaves the others nothing more to take.
      next = parts.length;
    }
  };
  const width = file.origin.location.remote ? PARALLEL_DOWNLOADS : 1;
  await Promise.all(Array.from({ length: width }, takeParts));
  return results;
}
