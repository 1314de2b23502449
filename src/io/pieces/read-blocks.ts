import { MultiBlock } from '../../data/data-object.ts';
import type { Reader } from '../format.ts';
import { type FileInformation, informationOfBlocks } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { follow, type Reference } from '../open-file.ts';
import { readEach } from './read-each.ts';
import { rangeOfShare, type Share, WHOLE } from './share.ts';

/** A block that has not been read yet: a file, more blocks, or empty. */
export interface BlockOutline {
  readonly name?: string;
  readonly reference?: Reference;
  readonly children?: readonly BlockOutline[];
}

export function referencesIn(blocks: readonly BlockOutline[]): Reference[] {
  return blocks.flatMap(({ reference, children = [] }) => reference ?? referencesIn(children));
}

/** Every share gets the whole tree, with the blocks of the other shares empty. */
export async function readBlocks(
  file: InputFile,
  outline: readonly BlockOutline[],
  share: Share,
  reader: Reader,
): Promise<MultiBlock> {
  const all = referencesIn(outline);
  const own = all.slice(...rangeOfShare(share, all.length));
  const leaves = await readEach(file, own, (reference, span) =>
    follow(file, reference, span, (child) => reader.read(child, WHOLE)),
  );
  const found = new Map(own.map((reference, index) => [reference, leaves[index]]));
  const assemble = (level: readonly BlockOutline[]): MultiBlock =>
    new MultiBlock({
      blocks: level.map(({ name, reference, children }) => ({
        name,
        data: reference ? found.get(reference) : children && assemble(children),
      })),
    });
  return assemble(outline);
}

export async function describeBlocks(
  file: InputFile,
  outline: readonly BlockOutline[],
  reader: Reader,
): Promise<FileInformation> {
  const references = referencesIn(outline);
  const first = references[0] && (await follow(file, references[0], file.span, reader.describe));
  return informationOfBlocks(first, references.length);
}
