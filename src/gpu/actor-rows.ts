import type { DrawPlan } from './draw-plan.ts';
import { eyeSpaceOf } from './eye-space.ts';
import type { Actors, Frame } from './frame.ts';

/** A matrix from a model's centre to the eye, column by column, whose last row holds the colour. */
export const ROW_SIZE = 16;

/** A model's centre, its view's eye, and the scale of that view's eye space. */
const CONSTANTS = 7;

/** The table that tells the GPU where each actor in sight stands, and what colour it has. */
export class ActorRows {
  values = new Float32Array(0);
  count = 0;
  #constants = new Float64Array(0);
  #nextRows = new Int32Array(0);

  update({ models, views, actors }: Frame, { firstRows, grouping }: DrawPlan): void {
    this.count = firstRows[models.length];
    if (this.values.length < ROW_SIZE * this.count) {
      this.values = new Float32Array(ROW_SIZE * actors.ids.length);
    }
    if (this.#nextRows.length < firstRows.length) {
      this.#nextRows = new Int32Array(2 * firstRows.length);
      this.#constants = new Float64Array(CONSTANTS * this.#nextRows.length);
    }
    this.#nextRows.set(firstRows);
    const spaces = views.map(eyeSpaceOf);
    for (let model = 0; model < models.length; model++) {
      const { eye, scale } = spaces[models[model].view];
      for (let axis = 0; axis < 3; axis++) {
        this.#constants[CONSTANTS * model + axis] = grouping.centers[3 * model + axis];
        this.#constants[CONSTANTS * model + 3 + axis] = eye[axis];
      }
      this.#constants[CONSTANTS * model + 6] = scale;
    }
    writeRows(actors, this.#constants, this.#nextRows, this.values);
  }
}

function writeRows(
  actors: Actors,
  constants: Float64Array,
  nextRows: Int32Array,
  rows: Float32Array,
): void {
  const { ids, sight, leastSight, model: modelOf, matrix, color } = actors;
  for (let i = 0; i < ids.length; i++) {
    const actor = ids[i];
    const model = modelOf[actor];
    if (sight[actor] < leastSight || model < 0) continue;
    const from = 16 * actor;
    const to = ROW_SIZE * nextRows[model]++;
    const at = CONSTANTS * model;
    const centerX = constants[at];
    const centerY = constants[at + 1];
    const centerZ = constants[at + 2];
    const scale = constants[at + 6];
    for (let row = 0; row < 3; row++) {
      const x = matrix[from + row];
      const y = matrix[from + 4 + row];
      const z = matrix[from + 8 + row];
      const center = matrix[from + 12 + row] + x * centerX + y * centerY + z * centerZ;
      rows[to + row] = scale * x;
      rows[to + 4 + row] = scale * y;
      rows[to + 8 + row] = scale * z;
      rows[to + 12 + row] = scale * (center - constants[at + 3 + row]);
      rows[to + 4 * row + 3] = color[4 * actor + row];
    }
    rows[to + 15] = color[4 * actor + 3];
  }
}
