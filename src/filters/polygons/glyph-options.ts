import { diagonalOfBounds } from '../../data/bounds.ts';
import type { DataArray } from '../../data/data-array.ts';
import type { DataObject } from '../../data/data-object.ts';
import { type Dataset, findArray } from '../../data/dataset.ts';
import { CellwrightError, quote } from '../../errors.ts';
import { type OptionDefinitions, POSITIVE, wholeNumber } from '../../options.ts';
import { defaultArray } from '../choose-array.ts';

const SHAPES = ['arrow', 'sphere', 'cone', 'cube', 'line'] as const;

export type GlyphShape = (typeof SHAPES)[number];

export interface GlyphsOptions {
  /** Each is one unit long. Default: an arrow if the glyphs are oriented, or else a sphere. */
  shape?: GlyphShape;
  /** In place of `shape`, a dataset whose surface is the glyph. Its x axis is what points. */
  geometry?: DataObject;
  /** The point vectors to point along. Default: the active ones, the first of 3 components, or the normals. */
  array?: string;
  /** Whether to point along `array`. Default: true. */
  orient?: boolean;
  /** The point array whose magnitude gives the size. Default: `array`. */
  scaleArray?: string;
  /** Whether the size follows `scaleArray`. Default: true. */
  scale?: boolean;
  /** Multiplies each size. Default: what makes the largest 1/20 of the input's diagonal. */
  factor?: number;
  /** With more points than this, an even sample of them gets glyphs. Default: 5000. */
  maxCount?: number;
}

export const GLYPHS_OPTIONS: OptionDefinitions<GlyphsOptions> = {
  shape: {
    kind: 'choice',
    choices: SHAPES,
    summary: 'Default: an arrow if there are vectors, or else a sphere',
  },
  geometry: { kind: 'data', summary: 'A dataset to use as the glyph. Default: the shape' },
  array: { kind: 'pointArray', summary: 'The vectors to point along. Default: the active ones' },
  orient: { kind: 'boolean', summary: 'Point along the vectors. Default: true' },
  scaleArray: { kind: 'pointArray', summary: 'What gives the size. Default: the vectors' },
  scale: { kind: 'boolean', summary: 'Let the size vary. Default: true' },
  factor: {
    kind: 'number',
    only: POSITIVE,
    summary: 'Multiplies each size. Default: the largest is 1/20 of the diagonal',
  },
  maxCount: { kind: 'number', only: wholeNumber(1), summary: 'The most glyphs. Default: 5000' },
};

type Optional = 'geometry' | 'array' | 'scaleArray';
export type ResolvedGlyphs = Pick<GlyphsOptions, Optional> &
  Required<Omit<GlyphsOptions, Optional>>;

const GLYPHS_IN_DIAGONAL = 20;

function findVectors(input: Dataset, name: string | undefined): DataArray | undefined {
  if (name === undefined) {
    const found =
      defaultArray(input, 'vectors', 'point')?.array ?? input.pointData.getRole('normals');
    return found?.components === 3 ? found : undefined;
  }
  const { array } = findArray(input, name, 'point');
  if (array.components === 2 || array.components === 3) return array;
  throw new CellwrightError(
    'bad-option',
    `Glyphs point along vectors of 2 or 3 components, and ${quote(name)} has ${array.components}; to size them by it, give it as scaleArray`,
  );
}

function suitableFactor(input: Dataset, sizes: string | undefined, geometry?: DataObject): number {
  const greatest =
    sizes === undefined ? 1 : findArray(input, sizes, 'point').array.range('magnitude')[1];
  const glyphSize = geometry && geometry.kind !== 'field' ? diagonalOfBounds(geometry.bounds) : 1;
  const wanted = diagonalOfBounds(input.bounds) / GLYPHS_IN_DIAGONAL || 1;
  return wanted / (greatest * glyphSize || 1);
}

export function resolveGlyphs(input: Dataset, options: GlyphsOptions): ResolvedGlyphs {
  const { geometry, orient = true, scale = true, maxCount = 5000 } = options;
  const array = findVectors(input, options.array)?.name;
  const scaleArray = options.scaleArray ?? array;
  const shape = options.shape ?? (orient && array !== undefined ? 'arrow' : 'sphere');
  const factor = options.factor ?? suitableFactor(input, scale ? scaleArray : undefined, geometry);
  return { shape, geometry, array, orient, scaleArray, scale, factor, maxCount };
}
