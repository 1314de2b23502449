import type { Actors, Frame, Model } from './frame.ts';
import { type Group, type Grouping, groupPieces } from './group-pieces.ts';
import { BLOCK_SIZE, type PrimitiveKind } from './primitives.ts';

/** Consecutive primitives of a group, for all of its actors in sight. */
export interface Call {
  readonly group: Group;
  readonly kind: PrimitiveKind;
  /** A batch is drawn whole, and has zeros here. */
  readonly first: number;
  readonly count: number;
}

/**
 * The calls that draw a frame. The actors in sight are numbered model by model, and each such
 * number is a row of the table that the GPU reads. It needs no GPU, and is kept between frames.
 */
export class DrawPlan {
  grouping: Grouping = groupPieces([]);
  calls: Call[] = [];
  /** In all views together. Translucent things take two calls. */
  drawCalls = 0;
  triangles = 0;
  /** For each model, its first row; then the number of rows. */
  firstRows = new Int32Array(1);
  actorOfRow = new Int32Array(0);
  /** For each model, the next row to give out. */
  #nextRows = new Int32Array(1);
  #tick = -1;
  #models: readonly Model[] | undefined;

  update({ models, actors, views }: Frame): this {
    if (models !== this.#models) {
      this.#models = models;
      this.#tick = -1;
      this.grouping = groupPieces(models);
      this.firstRows = new Int32Array(models.length + 1);
      this.#nextRows = new Int32Array(models.length + 1);
    }
    const { now, sighted, styled } = actors.ticks;
    if (Math.max(sighted, styled) > this.#tick) this.#numberRows(actors);
    this.#tick = now;
    this.calls = [];
    this.drawCalls = this.triangles = 0;
    for (const group of this.grouping.groups) {
      const times = views.reduce((sum, { bit }) => sum + (group.views & bit ? 1 : 0), 0);
      if (times === 0) continue;
      const before = this.calls.length;
      const triangles = group.batchKey ? this.#addBatch(group) : this.#addPiece(group, actors);
      this.triangles += times * triangles;
      this.drawCalls += times * (this.calls.length - before) * (group.style.translucent ? 2 : 1);
    }
    return this;
  }

  rowCount(model: number): number {
    return this.firstRows[model + 1] - this.firstRows[model];
  }

  #numberRows(actors: Actors): void {
    const { firstRows } = this;
    const { length } = actors.ids;
    if (this.actorOfRow.length < length) this.actorOfRow = new Int32Array(Math.ceil(1.25 * length));
    const isSorted = listInSight(actors, firstRows.fill(0), this.actorOfRow);
    for (let model = 1; model < firstRows.length; model++) firstRows[model] += firstRows[model - 1];
    if (isSorted) return;
    this.#nextRows.set(firstRows);
    sortByModel(actors, this.#nextRows, this.actorOfRow);
  }

  /** Returns the number of triangles, as does `#addPiece`. */
  #addBatch(group: Group): number {
    let rows = 0;
    let triangles = 0;
    for (const { model, mesh } of group.pieces) {
      rows += this.rowCount(model);
      triangles += this.rowCount(model) * mesh.triangles.cellIds.length;
    }
    if (rows === 0) return 0;
    for (const kind of group.kinds) this.calls.push({ group, kind, first: 0, count: 0 });
    return triangles;
  }

  /** Blocks out of view are left out for a lone actor. Several are drawn whole, in one call. */
  #addPiece(group: Group, actors: Actors): number {
    const { model, mesh, firstBlock } = group.pieces[0];
    const copies = this.rowCount(model) * (mesh.glyphs?.pointIds.length ?? 1);
    if (copies === 0) return 0;
    const listed = actors.blocks[this.actorOfRow[this.firstRows[model]]];
    const applies =
      copies === 1 && !mesh.glyphs && listed?.length === this.grouping.blockCounts[model];
    const blocks = applies ? listed : undefined;
    let triangles = 0;
    for (const kind of group.kinds) {
      const total = mesh[kind].cellIds.length;
      const isHidden = (primitive: number): boolean =>
        blocks?.[firstBlock + mesh[kind].firstBlock + primitive / BLOCK_SIZE] === 0;
      for (let first = 0, end = 0; first < total; first = end + BLOCK_SIZE) {
        for (end = first; end < total && !isHidden(end); ) end += BLOCK_SIZE;
        const count = Math.min(end, total) - first;
        if (count > 0) this.calls.push({ group, kind, first, count });
        if (kind === 'triangles') triangles += copies * count;
      }
    }
    return triangles;
  }
}

/** Counts each model's actors, one place further on. Returns whether the list is in their order. */
function listInSight(actors: Actors, counts: Int32Array, list: Int32Array): boolean {
  const { ids, sight, leastSight, model: modelOf } = actors;
  let isSorted = true;
  let current = -1;
  let runStart = 0;
  let length = 0;
  for (let i = 0; i < ids.length; i++) {
    const actor = ids[i];
    const model = modelOf[actor];
    if (sight[actor] < leastSight || model < 0) continue;
    if (model !== current) {
      if (model < current) isSorted = false;
      counts[current + 1] += length - runStart;
      current = model;
      runStart = length;
    }
    list[length++] = actor;
  }
  counts[current + 1] += length - runStart;
  return isSorted;
}

function sortByModel(actors: Actors, nextRows: Int32Array, actorOfRow: Int32Array): void {
  const { ids, sight, leastSight, model: modelOf } = actors;
  for (let i = 0; i < ids.length; i++) {
    const actor = ids[i];
    const model = modelOf[actor];
    if (sight[actor] >= leastSight && model >= 0) actorOfRow[nextRows[model]++] = actor;
  }
}
