import { query } from 'bitecs';
import { readNumbers, type World } from '../components/world.ts';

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

/** The entity of the whole picture. */
export function screenOf(world: World): number {
  return query(world, [world.components.Screen])[0];
}

/** A view's left, top, width and height, in CSS pixels. */
export function rectangleOf(world: World, view: number): ViewFrame['rectangle'] {
  const { Screen, View } = world.components;
  const [width, height] = readNumbers(Screen.size, screenOf(world), 2);
  const [left, bottom, right, top] = readNumbers(View.viewport, view, 4);
  return [left * width, (1 - top) * height, (right - left) * width, (top - bottom) * height];
}

/**
 * Each view as of the camera system's last run, which marks `CameraMatrices` as changed. They are
 * in the order of drawing: by layer, and then as they were added.
 */
export function listViews(world: World): ViewFrame[] {
  const { CameraMatrices, View } = world.components;
  return Array.from(query(world, [View]), (entity) => ({
    entity,
    bit: View.bit[entity],
    layer: View.layer[entity],
    rectangle: rectangleOf(world, entity),
    view: CameraMatrices.view.subarray(16 * entity, 16 * entity + 16),
    projection: CameraMatrices.projection.subarray(16 * entity, 16 * entity + 16),
  })).sort((a, b) => a.layer - b.layer || world.births[a.entity] - world.births[b.entity]);
}
