export { type TessellateOptions, tessellate } from '../../src/filters/curved/tessellate.ts';
export {
  angleCriterion,
  anyCriterion,
  chordCriterion,
  type EdgeCriterion,
  type FieldCriterionOptions,
  fieldCriterion,
  type PixelView,
  pixelCriterion,
  type TessellationVertex,
} from '../../src/tessellation/criteria.ts';
export {
  type TessellationCorner,
  Tessellator,
  type TessellatorOptions,
} from '../../src/tessellation/tessellator.ts';
export type { TessellationOptions, TessellationSettings } from '../scene/refining.ts';
