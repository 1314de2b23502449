import type { DataObject } from '../data/data-object.ts';
import type { FileInformation } from './information.ts';
import type { InputFile } from './input-file.ts';
import type { Reference } from './open-file.ts';
import type { Share } from './pieces/share.ts';

/** Reads a file of any format. Formats that refer to other files are given one. */
export interface Reader {
  read(file: InputFile, share: Share): Promise<DataObject>;
  describe(file: InputFile): Promise<FileInformation>;
}

export interface Format {
  /** Whether `read` heeds the share. If not, the first share gets everything. */
  readonly hasPieces?: boolean;
  read(file: InputFile, share: Share, reader: Reader): Promise<DataObject>;
  /** Looks at headers only, where the format has them. */
  describe(file: InputFile, reader: Reader): Promise<FileInformation>;
  /** The files that this one names, at every time step. */
  references?(file: InputFile): Promise<Reference[]>;
}
