import { PickingScene } from './picking.ts';

/** The part of a scene that says how finely curved cells are drawn. */
export abstract class RefiningScene extends PickingScene {}
