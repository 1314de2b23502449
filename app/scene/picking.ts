import { ActorScene } from './actors.ts';

/** The part of a scene that answers what lies under the pointer. */
export abstract class PickingScene extends ActorScene {}
