import type { Actor } from '../actor.ts';
import type { Assembly } from '../assembly.ts';

/** Each gives the draggable actor or assembly that the pointer holds. */
export interface ActorEvents {
  dragstart: [target: Actor | Assembly, event: PointerEvent];
  /** It has a new `position`, which a listener may correct. */
  drag: [target: Actor | Assembly, event: PointerEvent];
  dragend: [target: Actor | Assembly, event: PointerEvent];
}
