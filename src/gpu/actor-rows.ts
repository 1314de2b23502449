import type { DrawPlan } from './draw-plan.ts';
import { type EyeSpace, eyeSpaceOf } from './eye-space.ts';
import type { Actors, Frame, View } from './frame.ts';
import { type Gpu, Table } from './textures.ts';

/** The offset of a model's centre from the eye, and the opacity. */
const PLACE_SIZE = 4;
/** Three columns of a matrix, each followed by one channel of the colour. */
const SHAPE_SIZE = 12;

const NONE: readonly [first: number, end: number] = [2 ** 30 - 1, 0];

/**
 * The tables that tell the GPU where each actor in sight stands, and how it is turned and coloured.
 * Moving the camera, or an actor without turning it, leaves the larger table as it is.
 */
export class ActorRows {
  readonly placeTable: Table;
  readonly shapeTable: Table;
  #places = new Float32Array(0);
  #shapes = new Float32Array(0);
  /** For each row, the actor whose shape it holds as of `#tick`, or -1. */
  #owners = new Int32Array(0);
  #tick = -1;
  #plan: DrawPlan | undefined;
  /** The shapes from the first row up to the second differ from those in the table. */
  #stale = NONE;

  constructor(gpu: Gpu) {
    this.placeTable = new Table(gpu, 4);
    this.shapeTable = new Table(gpu, 4);
  }

  /** @param uploads Whether any call will read the tables, and not just `uniformsOf`. */
  update({ models, actors }: Frame, plan: DrawPlan, view: View, uploads: boolean): void {
    const { firstRows, actorOfRow } = plan;
    const rowCount = firstRows[models.length];
    if (this.#owners.length < rowCount) this.#grow(actorOfRow.length);
    // Scenes can share a renderer, and each has a plan and a clock of its own.
    if (plan !== this.#plan) [this.#plan, this.#tick] = [plan, -1];
    const { now, sighted, styled, turned } = actors.ticks;
    if (styled > this.#tick) this.#owners.fill(-1);
    if (Math.max(sighted, styled, turned) > this.#tick)
      this.#writeShapes(actors, actorOfRow, rowCount);
    this.#tick = now;

    const space = eyeSpaceOf(view);
    let [start, end] = [rowCount, 0];
    for (let model = 0; model < models.length; model++) {
      if (!(models[model].views & view.bit)) continue;
      writePlaces(actors, plan, model, space, this.#places);
      start = Math.min(start, firstRows[model]);
      end = firstRows[model + 1];
    }
    if (!uploads) return;
    this.placeTable.write(this.#places, PLACE_SIZE * start, PLACE_SIZE * end);
    const isNew = this.shapeTable.reserve(this.#shapes.length);
    const [first, last] = isNew ? [0, this.#owners.length] : this.#stale;
    if (first < last) this.shapeTable.write(this.#shapes, SHAPE_SIZE * first, SHAPE_SIZE * last);
    this.#stale = NONE;
  }

  /** One row, for a call that draws a single actor. */
  uniformsOf(row: number): object {
    return {
      actorPlace: this.#places.subarray(PLACE_SIZE * row, PLACE_SIZE * (row + 1)),
      actorShape: this.#shapes.subarray(SHAPE_SIZE * row, SHAPE_SIZE * row + 16),
    };
  }

  /** How far ahead of the eye a row's centre lies, in the shaders' units. */
  depthOf(row: number, { view }: View): number {
    const [x, y, z] = this.#places.subarray(PLACE_SIZE * row);
    return -(view[2] * x + view[6] * y + view[10] * z);
  }

  freeTables(): void {
    this.placeTable.destroy();
    this.shapeTable.destroy();
  }

  #writeShapes(
    { matrix, color, turnedTicks }: Actors,
    actorOfRow: Int32Array,
    rowCount: number,
  ): void {
    const [owners, shapes, places, since] = [this.#owners, this.#shapes, this.#places, this.#tick];
    let [first, last] = this.#stale;
    for (let row = 0; row < rowCount; row++) {
      const actor = actorOfRow[row];
      if (owners[row] === actor && turnedTicks[actor] <= since) continue;
      owners[row] = actor;
      if (row < first) first = row;
      if (row >= last) last = row + 1;
      for (let column = 0; column < 3; column++) {
        const from = 16 * actor + 4 * column;
        const to = SHAPE_SIZE * row + 4 * column;
        shapes[to] = matrix[from];
        shapes[to + 1] = matrix[from + 1];
        shapes[to + 2] = matrix[from + 2];
        shapes[to + 3] = color[4 * actor + column];
      }
      places[PLACE_SIZE * row + 3] = color[4 * actor + 3];
    }
    this.#stale = [first, last];
    // Rows that are out of use would miss what happens until they are next in use.
    owners.fill(-1, rowCount);
  }

  #grow(rows: number): void {
    this.#places = new Float32Array(PLACE_SIZE * rows);
    // A lone actor's shape is passed as a 4 by 4 matrix, which reaches into the next row.
    this.#shapes = new Float32Array(SHAPE_SIZE * (rows + 1));
    this.#owners = new Int32Array(rows).fill(-1);
    this.#tick = -1;
  }
}

function writePlaces(
  { matrix }: Actors,
  { actorOfRow, firstRows, grouping: { centers } }: DrawPlan,
  model: number,
  { eye, scale }: EyeSpace,
  places: Float32Array,
): void {
  const x = centers[3 * model];
  const y = centers[3 * model + 1];
  const z = centers[3 * model + 2];
  const eyeX = eye[0];
  const eyeY = eye[1];
  const eyeZ = eye[2];
  const end = firstRows[model + 1];
  for (let row = firstRows[model]; row < end; row++) {
    const actor = actorOfRow[row];
    const m = 16 * actor;
    const to = PLACE_SIZE * row;
    const centerX = matrix[m + 12] + matrix[m] * x + matrix[m + 4] * y + matrix[m + 8] * z;
    const centerY = matrix[m + 13] + matrix[m + 1] * x + matrix[m + 5] * y + matrix[m + 9] * z;
    const centerZ = matrix[m + 14] + matrix[m + 2] * x + matrix[m + 6] * y + matrix[m + 10] * z;
    places[to] = scale * (centerX - eyeX);
    places[to + 1] = scale * (centerY - eyeY);
    places[to + 2] = scale * (centerZ - eyeZ);
  }
}
