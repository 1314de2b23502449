export { markChanged, type World } from '../../components/world.ts';
export type { SystemFunction, SystemOptions } from '../../systems/user-systems.ts';
export type { Actor } from '../actor.ts';
export type { ActorOptions, AssemblyOptions, PlacementOptions } from '../actor-options.ts';
export type { Assembly } from '../assembly.ts';
