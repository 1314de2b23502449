export { splitExtent } from '../../src/filters/pieces/split-extent.ts';
export type { Color } from '../../src/gpu/color.ts';
export type { ColorMap, ColorMapName } from '../../src/gpu/color-maps.ts';
export type { Pixels } from '../../src/gpu/read-back.ts';
export type { NodeInformation } from '../../systems/pipeline/information.ts';
export type { FrameStats, RunOutcome } from '../../systems/system.ts';
export type { Camera, CameraOptions, FitOptions } from '../camera.ts';
export type { Clock, ClockOptions } from '../clock.ts';
export {
  type CustomFilter,
  type CustomSource,
  defineFilter,
  defineSource,
  type FilterInit,
  type RunContext,
  type SourceInit,
} from '../define.ts';
export type { Light, LightOptions } from '../light.ts';
export type { LoadOptions } from '../node-kinds.ts';
export type { PipelineNode } from '../pipeline-node.ts';
export type { Property, PropertyOptions } from '../property.ts';
export type { SceneEvents } from '../scene/core.ts';
export { createScene, type Scene } from '../scene.ts';
export type { CaptureOptions, SceneOptions } from '../scene-options.ts';
export type { UpdateOptions } from '../update-options.ts';
export type { View, ViewOptions } from '../view.ts';
