/** The XML files that list other files: parallel indexes, multi-blocks and collections. */
import type { DataObject } from '../../data/data-object.ts';
import { quote } from '../../errors.ts';
import type { Reader } from '../format.ts';
import type { FileInformation } from '../information.ts';
import type { InputFile } from '../input-file.ts';
import { LIMITS } from '../limits.ts';
import type { Reference } from '../open-file.ts';
import {
  type BlockOutline,
  describeBlocks,
  readBlocks,
  referencesIn,
} from '../pieces/read-blocks.ts';
import type { Share } from '../pieces/share.ts';
import { describeStep, readStep, type SeriesEntry } from '../series/time-series.ts';
import {
  childrenNamed,
  countOf,
  numbersOf,
  referenceOf,
  refuseAttribute,
  wordOf,
} from './elements.ts';
import { KIND_NAMES, keyNamed } from './names.ts';
import { describeParallel, readParallel, sourcesOf } from './parallel-index.ts';
import type { XmlElement } from './parse-xml.ts';
import { readFieldData } from './read-piece.ts';
import type { VtkFile } from './vtk-file.ts';

export interface IndexFormat {
  read(vtk: VtkFile, share: Share, reader: Reader): Promise<DataObject>;
  describe(vtk: VtkFile, reader: Reader): Promise<FileInformation>;
  references(vtk: VtkFile): Reference[];
}

const TREES =
  /^vtk(MultiBlock|MultiPiece|MultiGroup|Hierarchical|HierarchicalBox|Partitioned)DataSet(Collection)?$|^vtk(Non)?OverlappingAMR$/i;

/** About what an empty block costs. */
const BLOCK_BYTES = 1024;

/** A block goes where its index says, which may leave empty ones between, or else after the last. */
function outlineOf(file: InputFile, parent: XmlElement): BlockOutline[] {
  const blocks: (BlockOutline | undefined)[] = [];
  for (const child of childrenNamed(parent, 'DataSet', 'Block', 'Piece', 'Partitions')) {
    let index = countOf(file, child, 'index') ?? blocks.length;
    if (index >= LIMITS.blocks)
      refuseAttribute(file, child, 'index', `a number below ${LIMITS.blocks}`);
    if (blocks[index]) {
      file.warn(
        `two blocks have the index ${index}; the second is put after the others`,
        child.position,
      );
      index = blocks.length;
    }
    file.reading.spend(BLOCK_BYTES * Math.max(index - blocks.length, 0), file.name);
    const name = child.attributes.get('name');
    const reference = referenceOf(child, 'file');
    blocks[index] =
      reference || child.name === 'DataSet'
        ? { name, reference }
        : { name, children: outlineOf(file, child) };
  }
  return Array.from(blocks, (block) => block ?? {});
}

const tree: IndexFormat = {
  async read(vtk, share, reader): Promise<DataObject> {
    const data = await readBlocks(vtk.file, outlineOf(vtk.file, vtk.element), share, reader);
    for (const parent of [vtk.root, vtk.element]) await readFieldData(vtk, parent, data.fieldData);
    return data;
  },
  describe: ({ file, element }, reader) => describeBlocks(file, outlineOf(file, element), reader),
  references: ({ file, element }) => referencesIn(outlineOf(file, element)),
};

function entriesOf({ file, element }: VtkFile): SeriesEntry[] {
  const entries = childrenNamed(element, 'DataSet').map((child) => ({
    time: numbersOf(file, child, 'timestep', 1)?.[0],
    part: Number(wordOf(child, 'part')) || 0,
    name: wordOf(child, 'name') ?? wordOf(child, 'group'),
    reference: referenceOf(child, 'file') ?? refuseAttribute(file, child, 'file', 'a path'),
  }));
  return entries.sort((a, b) => a.part - b.part);
}

const collection: IndexFormat = {
  read: (vtk, share, reader) => readStep(vtk.file, entriesOf(vtk), share, reader),
  describe: (vtk, reader) => describeStep(vtk.file, entriesOf(vtk), reader),
  references: (vtk) => entriesOf(vtk).map(({ reference }) => reference),
};

export function indexFormatOf({ file, element }: VtkFile): IndexFormat {
  const { name } = element;
  if (TREES.test(name)) return tree;
  if (name.toLowerCase() === 'collection') return collection;
  const kind = /^p/i.test(name) ? keyNamed(KIND_NAMES, name.slice(1)) : undefined;
  if (!kind)
    return file.fail(
      `VTK files of the type ${quote(name)} cannot be read`,
      element.position,
      'unsupported',
    );
  return {
    read: (vtk, share, reader) => readParallel(vtk, kind, share, reader),
    describe: (vtk, reader) => describeParallel(vtk, kind, reader),
    references: (vtk) => sourcesOf(vtk).map(({ reference }) => reference),
  };
}
