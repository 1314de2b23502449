import { ImageGrid, type ImageGridInit } from '../data/grids.ts';
import type { InputFile } from './input-file.ts';
import { LIMITS } from './limits.ts';

/** An image needs no bytes in its file, so only this bounds the tables of its coordinates. */
export function checkedImage(file: InputFile, init: ImageGridInit): ImageGrid {
  const image = file.build(() => new ImageGrid(init));
  if (Math.max(...image.dimensions) <= LIMITS.axisPoints) return image;
  return file.fail(
    `an image has at most ${LIMITS.axisPoints} points along an axis`,
    undefined,
    'too-large',
  );
}
