export { type ReadOptions, read, type Source } from '../../src/io/read.ts';
export { encode, type WriteOptions, write } from '../../src/io/write.ts';
