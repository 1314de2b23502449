export type { ArrayInformation, FileInformation } from '../../src/io/information.ts';
export { type ReadOptions, read, readInformation } from '../../src/io/read.ts';
export { droppedFiles } from '../../src/io/sources/dropped-files.ts';
export type { NamedFile, Source } from '../../src/io/sources/source.ts';
export {
  encode,
  encodeFiles,
  type FileFormat,
  type TimeStep,
  type WriteOptions,
  write,
} from '../../src/io/write.ts';
