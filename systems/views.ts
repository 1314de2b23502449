import { query } from 'bitecs';
import type { World } from '../components/world.ts';

/** What culling, picking and refinement need to know of a view. */
export interface ViewFrame {
  readonly entity: number;
  /** Its bit in `Shown.views`. */
  readonly bit: number;
  readonly layer: number;
  /** Left, top, width and height, in CSS pixels. */
  readonly rectangle: readonly [number, number, number, number];
  readonly view: Float64Array;
  readonly projection: Float64Array;
}

/** Each view as of the camera system's last run, which marks `CameraMatrices` as changed. */
export function listViews(world: World): ViewFrame[] {
  const { CameraMatrices, View } = world.components;
  return Array.from(query(world, [View]), (entity) => {
    const at = 16 * View.camera[entity];
    return {
      entity,
      bit: 1,
      layer: 0,
      rectangle: [0, 0, View.size[2 * entity], View.size[2 * entity + 1]],
      view: CameraMatrices.view.subarray(at, at + 16),
      projection: CameraMatrices.projection.subarray(at, at + 16),
    };
  });
}
