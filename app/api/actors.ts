export {
  type ColumnInit,
  type CustomComponent,
  defineComponent,
  storeOf,
} from '../../components/custom.ts';
export type { World } from '../../components/world.ts';
export { type CustomSystem, defineSystem } from '../../systems/custom-system.ts';
export type { SystemFunction, SystemOptions } from '../../systems/user-systems.ts';
export type { Actor } from '../actor.ts';
export type { ActorOptions, AssemblyOptions, PlacementOptions } from '../actor-options.ts';
export type { Assembly } from '../assembly.ts';
export type { LevelOptions } from '../levels.ts';
export { markChanged } from '../mark-changed.ts';
export type {
  Culler,
  CullingOptions,
  CullingSettings,
  LodOptions,
  LodSettings,
} from '../scene/speed-settings.ts';
