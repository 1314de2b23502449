import { type DataObject, type FieldObject, isDataObject } from '../../data/data-object.ts';
import type { Dataset } from '../../data/dataset.ts';
import { CellwrightError } from '../../errors.ts';
import { writeLegacy } from '../legacy/write-legacy.ts';
import { writeObj } from '../surfaces/write-obj.ts';
import { writePly } from '../surfaces/write-ply.ts';
import { writeStl } from '../surfaces/write-stl.ts';
import { checkWriteOptions, type FileFormat, type WriteOptions } from '../write-options.ts';
import { keyNamed } from '../xml/names.ts';
import { EXTENSIONS, writeXmlDataset } from '../xml/write-dataset.ts';
import {
  type TimeStep,
  writeCollection,
  writeMultiBlock,
  writeParallel,
} from '../xml/write-indexes.ts';
import type { Chunks, OutputFile } from './chunks.ts';
import { toDataset } from './to-dataset.ts';
import { writeCsv } from './write-csv.ts';

/** The files that make up `name`, which is the last of them. Their bytes are made on demand. */
export async function filesFor(
  name: string,
  format: FileFormat,
  data: DataObject | readonly TimeStep[],
  options: WriteOptions,
): Promise<OutputFile[]> {
  checkWriteOptions(options);
  if (format === 'pvd') return writeCollection(name, toSteps(data), options);
  if (!isDataObject(data)) {
    throw new CellwrightError(
      'bad-option',
      `A .${format} file takes a dataset or a MultiBlock; time steps go in a .pvd`,
    );
  }
  if (format === 'vtm') return writeMultiBlock(name, data, options);
  if (format === 'pvtu') return writeParallel(name, data, 'unstructured', options);
  if (format === 'pvtp') return writeParallel(name, data, 'polygonal', options);
  return [{ path: name, chunks: await chunksFor(format, data, options) }];
}

function toSteps(data: DataObject | readonly TimeStep[]): readonly TimeStep[] {
  if (isDataObject(data)) return [{ time: 0, data }];
  const isStep = (step: TimeStep | undefined): boolean =>
    Number.isFinite(step?.time) && isDataObject(step?.data);
  if (Array.isArray(data) && data.every(isStep)) return data;
  throw new CellwrightError(
    'bad-option',
    'A .pvd file takes a list of { time, data }, each time a finite number',
  );
}

async function chunksFor(
  format: FileFormat,
  data: DataObject,
  options: WriteOptions,
): Promise<Chunks> {
  const single = (): Dataset | FieldObject =>
    data.kind === 'field' ? data : toDataset(data, options);
  if (format === 'vtk') return writeLegacy(single(), options);
  if (format === 'csv') return writeCsv(single(), options);
  const dataset = toDataset(data, options);
  const kind = keyNamed(EXTENSIONS, format);
  if (kind) return writeXmlDataset(dataset, kind, options);
  if (format === 'stl') return writeStl(dataset, options);
  return format === 'ply' ? writePly(dataset, options) : writeObj(dataset, options);
}
