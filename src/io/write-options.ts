import { checkOptions, type OptionKinds, oneOf, wholeNumber } from '../options.ts';
import { CALLBACK } from './read-options.ts';

/** How to write a file. */
export interface WriteOptions {
  /**
   * How numbers are stored. `'base64'` keeps a VTK XML file valid XML, and means `'binary'` in the
   * other formats. OBJ and CSV are always text. Default: `'binary'`.
   */
  encoding?: 'binary' | 'base64' | 'ascii';
  /** For binary and base64 data in the VTK XML formats. Default: `'zlib'`. */
  compression?: 'zlib' | 'none';
  /** For .pvtu and .pvtp: how many pieces to split a dataset into. Default: 1, or one for each block. */
  pieces?: number;
  /** For CSV: what a row stands for. Default: `'point'`, or `'field'` for a `FieldObject`. */
  association?: 'point' | 'cell' | 'field';
  /** Called for each array or kind of cell that the format has no place for. Default: none. */
  onWarning?: (message: string) => void;
}

const RULES: OptionKinds<WriteOptions> = {
  encoding: { kind: oneOf('binary', 'base64', 'ascii') },
  compression: { kind: oneOf('zlib', 'none') },
  pieces: { kind: wholeNumber(1) },
  association: { kind: oneOf('point', 'cell', 'field') },
  onWarning: CALLBACK,
};

export function checkWriteOptions(options: WriteOptions): void {
  checkOptions('write', RULES, options);
}

export const FILE_FORMATS = [
  'vtu',
  'vtp',
  'vti',
  'vtr',
  'vts',
  'vtk',
  'pvtu',
  'pvtp',
  'vtm',
  'pvd',
  'stl',
  'ply',
  'obj',
  'csv',
] as const;

/** A format that can be written, by its extension. */
export type FileFormat = (typeof FILE_FORMATS)[number];
