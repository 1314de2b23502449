/** Files that list others. Those go in a folder that is named like the index, as in ParaView. */
import { DataArray } from '../../data/data-array.ts';
import { type DataObject, datasetsOf, MultiBlock } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import type { Chunks, OutputFile } from '../output/chunks.ts';
import { splitDataset } from '../output/split-dataset.ts';
import { toDataset } from '../output/to-dataset.ts';
import type { WriteOptions } from '../write-options.ts';
import { ArrayWriter, arrayAttributes } from './array-writer.ts';
import { endTag, tag } from './markup.ts';
import { KIND_NAMES } from './names.ts';
import { EXTENSIONS, roleAttributes, writeFieldData, writeXmlDataset } from './write-dataset.ts';

/** One step of a time series. */
export interface TimeStep {
  readonly time: number;
  readonly data: DataObject;
}

/** The folder beside an index that holds the files that it lists. */
export function folderOfParts(name: string): string {
  return name.replace(/\.[^.]*$/, '').replace(/^[.\s]*$|[.\s]+$|^\s+/g, '_');
}

/** The text of a .pvd whose steps have been written already. */
export function listSteps(steps: readonly { time: number; file: string }[]): Chunks {
  return new ArrayWriter('ascii').file('Collection', collectionOf(steps));
}

function collectionOf(steps: readonly { time: number; file: string }[]): string[] {
  return [
    tag(1, 'Collection'),
    ...steps.map(({ time, file }) => tag(2, 'DataSet', { timestep: time, part: 0, file }, '/>')),
    endTag(1, 'Collection'),
  ];
}

/** Collects the files that an index lists. */
class Listing {
  readonly #files: OutputFile[] = [];
  readonly #name: string;
  readonly #options: WriteOptions;
  #count = 0;

  constructor(name: string, options: WriteOptions) {
    this.#name = name;
    this.#options = options;
  }

  /** Adds a file, or a tree's files, and gives the path for the index. */
  async add(data: DataObject, as?: Dataset['kind']): Promise<string> {
    const stem = folderOfParts(this.#name);
    const name = `${stem}_${this.#count++}`;
    let files: OutputFile[];
    if (data.kind === 'multiblock')
      files = await writeMultiBlock(`${name}.vtm`, data, this.#options);
    else {
      const dataset = toDataset(data, this.#options);
      const kind = as ?? dataset.kind;
      files = [
        {
          path: `${name}.${EXTENSIONS[kind]}`,
          chunks: await writeXmlDataset(dataset, kind, this.#options),
        },
      ];
    }
    for (const { path, chunks } of files) this.#files.push({ path: `${stem}/${path}`, chunks });
    return this.#files[this.#files.length - 1].path;
  }

  /** All the files. The index comes last, so that it never names a file that is not there yet. */
  finish(type: string, body: (writer: ArrayWriter) => Chunks): OutputFile[] {
    const writer = new ArrayWriter(this.#options.encoding === 'ascii' ? 'ascii' : 'base64');
    return [...this.#files, { path: this.#name, chunks: writer.file(type, body(writer)) }];
  }
}

export async function writeMultiBlock(
  name: string,
  data: DataObject,
  options: WriteOptions,
): Promise<OutputFile[]> {
  const tree = data.kind === 'multiblock' ? data : new MultiBlock({ blocks: [data] });
  const listing = new Listing(name, options);
  const lines: string[] = [];
  const list = async ({ blocks }: MultiBlock, depth: number): Promise<void> => {
    for (const [index, block] of blocks.entries()) {
      const attributes = { index, name: block.name };
      if (block.data?.kind === 'multiblock') {
        lines.push(tag(depth, 'Block', attributes));
        await list(block.data, depth + 1);
        lines.push(endTag(depth, 'Block'));
      } else
        lines.push(
          tag(
            depth,
            'DataSet',
            { ...attributes, file: block.data && (await listing.add(block.data)) },
            '/>',
          ),
        );
    }
  };
  await list(tree, 2);
  const type = 'vtkMultiBlockDataSet';
  return listing.finish(type, (writer) => [
    tag(1, type),
    ...lines,
    endTag(1, type),
    ...writeFieldData(writer, 1, tree.fieldData),
  ]);
}

export async function writeCollection(
  name: string,
  steps: readonly TimeStep[],
  options: WriteOptions,
): Promise<OutputFile[]> {
  const listing = new Listing(name, options);
  const listed: { time: number; file: string }[] = [];
  for (const { time, data } of steps) listed.push({ time, file: await listing.add(data) });
  return listing.finish('Collection', () => collectionOf(listed));
}

/** VTK needs every piece to have the arrays and types that the index declares, so blocks are merged first. */
export async function writeParallel(
  name: string,
  data: DataObject,
  kind: 'unstructured' | 'polygonal',
  options: WriteOptions,
): Promise<OutputFile[]> {
  const whole = toDataset(data, options);
  const { pieces = Math.max(datasetsOf(data).length, 1) } = options;
  const listing = new Listing(name, options);
  const lines: string[] = [];
  const points = new DataArray({ name: 'Points', values: whole.points, components: 3 });
  for (const [element, arrays] of [
    ['PPointData', whole.pointData],
    ['PCellData', whole.cellData],
    ['PPoints', [points]],
  ] as const) {
    lines.push(tag(2, element, 'association' in arrays ? roleAttributes(arrays) : {}));
    for (const array of arrays) lines.push(tag(3, 'PDataArray', arrayAttributes(array), '/>'));
    lines.push(endTag(2, element));
  }
  for (const piece of pieces === 1 ? [whole] : splitDataset(whole, pieces)) {
    lines.push(tag(2, 'Piece', { Source: await listing.add(piece, kind) }, '/>'));
  }
  const type = `P${KIND_NAMES[kind]}`;
  return listing.finish(type, () => [tag(1, type, { GhostLevel: 0 }), ...lines, endTag(1, type)]);
}
