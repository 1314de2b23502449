import type { PickResult } from '../picking/pick-types.ts';

/** Each gives what lies under the pointer, if anything. The canvas is watched only for listeners. */
export interface PickEvents {
  /** The pointer has moved with no button down, or has left, or the picture has changed under it. */
  hover: [pick: PickResult | undefined, event: PointerEvent];
  /** Preventing the event's default keeps the camera still, if the pick needed no new locator. */
  pointerdown: [pick: PickResult | undefined, event: PointerEvent];
  /** The main button was pressed and let go in one place, or a finger has tapped. */
  click: [pick: PickResult | undefined, event: PointerEvent];
}
