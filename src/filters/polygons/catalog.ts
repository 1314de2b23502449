import { allEdgesFilter } from './all-edges.ts';
import { decimateFilter } from './decimate.ts';
import { featureEdgesFilter } from './feature-edges.ts';
import { glyphsFilter } from './glyphs.ts';
import { normalsFilter } from './normals.ts';
import { outlineFilter } from './outline.ts';
import { tubesFilter } from './tubes.ts';

export const POLYGON_FILTERS = {
  normals: normalsFilter,
  featureEdges: featureEdgesFilter,
  allEdges: allEdgesFilter,
  outline: outlineFilter,
  tubes: tubesFilter,
  decimate: decimateFilter,
  glyphs: glyphsFilter,
} as const;
