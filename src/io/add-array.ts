import type { Attributes } from '../data/attributes.ts';
import { DataArray } from '../data/data-array.ts';
import { quote } from '../errors.ts';
import type { InputFile } from './input-file.ts';

/** Adds an array from a file. As in VTK, it replaces an earlier one of its name, unless it has none. */
export function addArray(file: InputFile, attributes: Attributes, array: DataArray): void {
  let { name } = array;
  if (file.guessedEncoding && /[^ -~]/.test(name))
    file.warn(`the name ${quote(name)} is not UTF-8, so it is read as Latin-1`);
  if (attributes.has(name)) {
    if (name === '') name = `Array ${attributes.size}`;
    else
      file.warn(`two ${attributes.association} arrays are named ${quote(name)}; the last is kept`);
  }
  file.build(() => attributes.add(name === array.name ? array : new DataArray({ ...array, name })));
}
