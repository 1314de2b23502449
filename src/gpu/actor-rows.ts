import type { DrawPlan } from './draw-plan.ts';
import { type EyeSpace, eyeSpaceOf } from './eye-space.ts';
import type { Actors, Frame, View } from './frame.ts';

/** A matrix from a model's centre to the eye, column by column, whose last row holds the colour. */
export const ROW_SIZE = 16;

/** The table that tells the GPU where each actor in sight stands, and what colour it has. */
export class ActorRows {
  values = new Float32Array(0);
  /** The rows from `start` up to `end` hold all those of the last view. */
  start = 0;
  end = 0;
  #nextRows = new Int32Array(0);

  update({ models, actors }: Frame, { firstRows, grouping }: DrawPlan, view: View): void {
    if (this.values.length < ROW_SIZE * firstRows[models.length]) {
      this.values = new Float32Array(ROW_SIZE * actors.ids.length);
    }
    if (this.#nextRows.length < models.length) this.#nextRows = new Int32Array(2 * models.length);
    this.start = firstRows[models.length];
    this.end = 0;
    for (let model = 0; model < models.length; model++) {
      const isShown = (models[model].views & view.bit) !== 0;
      this.#nextRows[model] = isShown ? firstRows[model] : -1;
      if (!isShown) continue;
      this.start = Math.min(this.start, firstRows[model]);
      this.end = firstRows[model + 1];
    }
    writeRows(actors, grouping.centers, eyeSpaceOf(view), this.#nextRows, this.values);
  }
}

function writeRows(
  actors: Actors,
  centers: Float64Array,
  { eye, scale }: EyeSpace,
  nextRows: Int32Array,
  rows: Float32Array,
): void {
  const { ids, sight, leastSight, model: modelOf, matrix, color } = actors;
  for (let i = 0; i < ids.length; i++) {
    const actor = ids[i];
    const model = modelOf[actor];
    if (sight[actor] < leastSight || model < 0 || nextRows[model] < 0) continue;
    const from = 16 * actor;
    const to = ROW_SIZE * nextRows[model]++;
    const centerX = centers[3 * model];
    const centerY = centers[3 * model + 1];
    const centerZ = centers[3 * model + 2];
    for (let row = 0; row < 3; row++) {
      const x = matrix[from + row];
      const y = matrix[from + 4 + row];
      const z = matrix[from + 8 + row];
      const center = matrix[from + 12 + row] + x * centerX + y * centerY + z * centerZ;
      rows[to + row] = scale * x;
      rows[to + 4 + row] = scale * y;
      rows[to + 8 + row] = scale * z;
      rows[to + 12 + row] = scale * (center - eye[row]);
      rows[to + 4 * row + 3] = color[4 * actor + row];
    }
    rows[to + 15] = color[4 * actor + 3];
  }
}
