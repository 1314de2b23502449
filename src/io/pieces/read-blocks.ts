import { type Block, MultiBlock } from '../../data/data-object.ts';
import type { Reader } from '../format.ts';
import { type FileInformation, informationOfBlocks } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { follow, type Reference } from '../open-file.ts';
import { partOfSpan } from '../reading.ts';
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
export function readBlocks(
  file: InputFile,
  outline: readonly BlockOutline[],
  share: Share,
  reader: Reader,
): Promise<MultiBlock> {
  const [start, end] = rangeOfShare(share, referencesIn(outline).length);
  let leaf = -1;
  const readLevel = async (level: readonly BlockOutline[]): Promise<MultiBlock> => {
    const blocks: Block[] = [];
    for (const { name, reference, children } of level) {
      if (reference && ++leaf >= start && leaf < end) {
        const span = partOfSpan(file.span, leaf - start, end - start);
        blocks.push({
          name,
          data: await follow(file, reference, span, (child) => reader.read(child, WHOLE)),
        });
      } else blocks.push({ name, data: children && (await readLevel(children)) });
    }
    return new MultiBlock({ blocks });
  };
  return readLevel(outline);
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
