import type { Extent } from '../../data/lattice.ts';
import { quote } from '../../errors.ts';
import type { InputFile } from '../input-file.ts';
import type { Reference } from '../open-file.ts';
import { parseNumber } from '../values/parse-number.ts';
import type { XmlElement } from './parse-xml.ts';

export function childrenNamed(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  return parent?.children.filter(({ name }) => names.includes(name)) ?? [];
}

export function childNamed(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((child) => child.name === name);
}

export function arraysIn(parent: XmlElement | undefined): XmlElement[] {
  return childrenNamed(parent, 'DataArray', 'Array', 'PDataArray', 'PArray');
}

/** An attribute without the blanks around it, or undefined if it is missing or blank. */
export function wordOf(element: XmlElement, key: string): string | undefined {
  return element.attributes.get(key)?.trim() || undefined;
}

export function refuseAttribute(
  file: InputFile,
  element: XmlElement,
  key: string,
  expected: string,
): never {
  const value = element.attributes.get(key);
  const name = element.attributes.get('Name');
  const owner = name === undefined ? quote(element.name) : `the array ${quote(name)}`;
  const found = value === undefined ? 'it is missing' : `found ${quote(value)}`;
  return file.fail(`expected ${expected} for ${key} of ${owner}, but ${found}`, element.position);
}

/** An attribute's numbers, which must be `length` finite ones, or undefined if it is missing. */
export function numbersOf(
  file: InputFile,
  element: XmlElement,
  key: string,
  length?: number,
): number[] | undefined {
  const numbers = wordOf(element, key)?.split(/\s+/).map(parseNumber);
  if (!numbers) return undefined;
  if (numbers.length === (length ?? numbers.length) && numbers.every(Number.isFinite)) {
    return numbers as number[];
  }
  return refuseAttribute(
    file,
    element,
    key,
    length === 1 ? 'a number' : `${length ?? 'only'} numbers`,
  );
}

export function countOf(file: InputFile, element: XmlElement, key: string): number | undefined {
  const count = numbersOf(file, element, key, 1)?.[0];
  if (count === undefined || (Number.isSafeInteger(count) && count >= 0)) return count;
  return refuseAttribute(file, element, key, 'a whole number from 0 up');
}

export function extentOf(file: InputFile, element: XmlElement, key: string): Extent | undefined {
  const extent = numbersOf(file, element, key, 6);
  if (!extent || extent.every((index) => index === (index | 0)))
    return extent as Extent | undefined;
  return refuseAttribute(file, element, key, 'six whole numbers');
}

export function referenceOf(element: XmlElement, key: string): Reference | undefined {
  const path = wordOf(element, key);
  return path === undefined ? undefined : { path, position: element.position };
}
