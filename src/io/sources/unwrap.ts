/** Takes off what people wrap files in: gzip, and the wide encodings that Windows saves text in. */

import { gunzip } from '#io-platform';
import { CellwrightError } from '../../errors.ts';
import type { ByteSource } from '../bytes/byte-source.ts';
import { Pages } from '../bytes/pages.ts';
import { encodeText } from '../bytes/text.ts';
import {
  declaredTriangles,
  detectFormat,
  HEAD_BYTES,
  STL_HEADER_BYTES,
  STL_TRIANGLE_BYTES,
} from '../detect-format.ts';
import type { InputFile } from '../input-file.ts';
import { wideEncodingOf } from './wrappings.ts';

const STEP_BYTES = 2 ** 16;
/** A file that has unpacked to this size, at this ratio, is measured before any more of it is kept. */
const SUSPECT_BYTES = 2 ** 26;
const SUSPECT_RATIO = 32;

function* stepsOf({ source }: InputFile): Generator<Uint8Array<ArrayBuffer>> {
  for (let at = 0; at < source.size; at += STEP_BYTES)
    yield new Uint8Array(source.read(at, STEP_BYTES));
}

/** Whether the start of a file could belong to any format, so that unpacking the rest has a point. */
function isPromising(start: ByteSource, name: string): boolean {
  if (detectFormat(start, name) || wideEncodingOf(start)) return true;
  return start.size <= STL_HEADER_BYTES + STL_TRIANGLE_BYTES * (declaredTriangles(start) ?? 0);
}

/** Unpacks a file without keeping it, and throws as soon as the part after `kept` is past the budget. */
async function measure(file: InputFile, kept: number): Promise<void> {
  let size = 0;
  for await (const chunk of gunzip(stepsOf(file))) {
    size += chunk.length;
    file.reading.checkBudget(size - kept, file.name);
    await file.advance(0);
  }
}

export async function unzip(file: InputFile): Promise<ByteSource> {
  const pages = new Pages();
  let taken = 0;
  let reported = 0;
  function* counted(): Generator<Uint8Array<ArrayBuffer>> {
    for (const step of stepsOf(file)) {
      taken += step.length;
      yield step;
    }
  }
  try {
    let measured = false;
    for await (const chunk of gunzip(counted())) {
      file.reading.spend(chunk.length, file.name);
      const unchecked = pages.size < HEAD_BYTES;
      pages.append(chunk);
      if (unchecked && pages.size >= HEAD_BYTES && !isPromising(pages, file.name)) break;
      if (!measured && pages.size > Math.max(SUSPECT_BYTES, SUSPECT_RATIO * taken)) {
        measured = true;
        await measure(file, pages.size);
      }
      const fresh = taken - reported;
      reported = taken;
      await file.advance(fresh);
    }
  } catch (thrown) {
    if (thrown instanceof CellwrightError) throw thrown;
    file.fail(`the gzip data is damaged or cut short after ${pages.size} unpacked bytes`);
  }
  return pages;
}

export async function toUtf8(file: InputFile, encoding: string): Promise<ByteSource> {
  const pages = new Pages();
  const decoder = new TextDecoder(encoding);
  for (const step of stepsOf(file)) {
    const bytes = encodeText(decoder.decode(step, { stream: true }));
    file.reading.spend(bytes.length, file.name);
    pages.append(bytes);
    await file.advance(step.length);
  }
  return pages;
}
