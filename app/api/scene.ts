export { splitExtent } from '../../src/filters/pieces/split-extent.ts';
export type { Color } from '../../src/gpu/color.ts';
export type { ColorMapName } from '../../src/gpu/color-maps.ts';
export type { NodeInformation } from '../../systems/pipeline/information.ts';
export type { FrameStats, RunOutcome } from '../../systems/system.ts';
export type { Camera, CameraOptions } from '../camera.ts';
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
export type { LoadOptions } from '../node-kinds.ts';
export type { PipelineNode } from '../pipeline-node.ts';
export type { SceneEvents } from '../scene/core.ts';
export { createScene, type Scene } from '../scene.ts';
export type { SceneOptions } from '../scene-options.ts';
export type { UpdateOptions } from '../update-options.ts';
