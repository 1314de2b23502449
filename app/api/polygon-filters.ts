export { allEdges } from '../../src/filters/polygons/all-edges.ts';
export { type DecimateOptions, decimate } from '../../src/filters/polygons/decimate.ts';
export {
  type FeatureEdgesOptions,
  featureEdges,
} from '../../src/filters/polygons/feature-edges.ts';
export { type GlyphsOptions, glyphs } from '../../src/filters/polygons/glyphs.ts';
export { type NormalsOptions, normals } from '../../src/filters/polygons/normals.ts';
export { type OutlineOptions, outline } from '../../src/filters/polygons/outline.ts';
export { type TubesOptions, tubes } from '../../src/filters/polygons/tubes.ts';
