import type REGL from 'regl';
import { ActorRows } from './actor-rows.ts';
import { Batch } from './batch.ts';
import { type ColorScale, colorTable, stepsOf } from './color-maps.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { Call, DrawPlan } from './draw-plan.ts';
import type { Coloring, Frame, Picture, View } from './frame.ts';
import { freeUnwanted } from './free-unwanted.ts';
import { rangeTransform } from './gather-values.ts';
import type { Group, Grouping } from './group-pieces.ts';
import { type CornerBuffers, MeshBuffers } from './mesh-buffers.ts';
import { type Gpu, uploadFlat, uploadPicture } from './textures.ts';

/** What a call reads from the GPU's memory. Every other key is a uniform. */
export interface Inputs extends Record<string, unknown> {
  buffers: CornerBuffers;
  count: number;
  copies: number;
}

function obtain<Key, Value>(map: Map<Key, Value>, key: Key, create: () => Value): Value {
  if (!map.has(key)) map.set(key, create());
  return map.get(key) as Value;
}

/**
 * The buffers and textures that models are drawn from. A mesh stays until it is released, and
 * anything else for as long as a model needs it.
 */
export class Resources {
  readonly #gpu: Gpu;
  readonly #meshes = new Map<DrawMesh, MeshBuffers>();
  readonly #batches = new Map<string | undefined, Batch>();
  readonly #colorTables = new Map<string | undefined, REGL.Texture2D>();
  readonly #pictures = new Map<Picture | undefined, REGL.Texture2D>();
  readonly #rows: ActorRows;
  #grouping: Grouping | undefined;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.#rows = new ActorRows(gpu);
  }

  /** Brings the batches up to date, and frees what no model needs any more. */
  update(plan: DrawPlan): void {
    if (plan.grouping !== this.#grouping) this.#freeUnused(plan.grouping.groups);
    this.#grouping = plan.grouping;
    for (const { group, kind } of plan.calls) {
      if (!group.batchKey || kind !== group.kinds[0]) continue;
      obtain(this.#batches, group.batchKey, () => new Batch(this.#gpu)).update(group.pieces, plan);
    }
  }

  /** Places the actors before a view's eye, and returns the view's calls. */
  enter(view: View, frame: Frame, plan: DrawPlan): Call[] {
    const calls = plan.calls.filter(({ group }) => group.views & view.bit);
    const uploads = calls.some(({ group }) => readsRows(group));
    if (calls.length > 0) this.#rows.update(frame, plan, view, uploads);
    return calls;
  }

  /** Sorts the calls of the view that was last entered, each by the centre of its first actor. */
  farthestFirst(calls: readonly Call[], plan: DrawPlan, view: View): Call[] {
    const depthOf = ({ group }: Call): number =>
      this.#rows.depthOf(plan.firstRows[group.pieces[0].model], view);
    return [...calls].sort((a, b) => depthOf(b) - depthOf(a));
  }

  inputsOf({ group, kind, count }: Call, plan: DrawPlan): Inputs {
    const { model, mesh, coloring, offset } = group.pieces[0];
    const { texture } = group.style;
    const firstRow = plan.firstRows[model];
    const shared = {
      actorPlaces: this.#rows.placeTable.texture,
      actorShapes: this.#rows.shapeTable.texture,
      pieceOffset: offset,
      rangeTransform: [0, 0],
      picture: texture && obtain(this.#pictures, texture, () => uploadPicture(this.#gpu, texture)),
      ...(coloring && !coloring.rgb && this.#colorUniforms(group, coloring)),
    };
    const batch = this.#batches.get(group.batchKey);
    if (batch) {
      const count = batch.used[kind] / mesh[kind].cornersEach;
      const slotTable = batch.table.texture;
      return { ...shared, buffers: batch.corners[kind], count, copies: 1, slotTable };
    }
    const buffers = this.buffersOf(mesh);
    const values = coloring && buffers.valuesOf(coloring);
    buffers.finish();
    const glyphCount = mesh.glyphs?.pointIds.length ?? 1;
    return {
      ...shared,
      ...(values && { rangeTransform: rangeTransform(values.encoding, coloring) }),
      buffers: { ...buffers.corners[kind], values: values?.buffers[kind] },
      count,
      copies: glyphCount * plan.rowCount(model),
      firstRow,
      ...this.#rows.uniformsOf(firstRow),
      glyphCount,
      glyphMatrices: buffers.glyphs?.texture,
      glyphValues: values?.glyphs?.texture,
    };
  }

  buffersOf(mesh: DrawMesh): MeshBuffers {
    return obtain(this.#meshes, mesh, () => new MeshBuffers(this.#gpu, mesh));
  }

  release(mesh: DrawMesh): void {
    this.#meshes.get(mesh)?.destroy();
    this.#meshes.delete(mesh);
    for (const batch of this.#batches.values()) batch.forget(mesh);
  }

  #colorUniforms({ tableKey }: Group, scale: ColorScale): object {
    const texture = obtain(this.#colorTables, tableKey, () => {
      const data = colorTable(scale);
      return uploadFlat(this.#gpu, { data, width: data.length / 4, height: 1 });
    });
    return { colorTable: texture, tableShape: [texture.width - 3, Math.sign(stepsOf(scale))] };
  }

  #freeUnused(groups: readonly Group[]): void {
    freeUnwanted(this.#batches, new Set(groups.map(({ batchKey }) => batchKey)));
    freeUnwanted(this.#colorTables, new Set(groups.map(({ tableKey }) => tableKey)));
    freeUnwanted(this.#pictures, new Set(groups.map(({ style }) => style.texture)));
    if (!groups.some(readsRows)) this.#rows.freeTables();
    // A mesh that no model has keeps its arrays: it may be a level of detail that will be back.
    const wanted = new Map<DrawMesh, (Coloring | undefined)[]>();
    for (const { mesh, coloring } of groups.flatMap(({ pieces }) => pieces)) {
      if (this.#meshes.has(mesh)) obtain(wanted, mesh, () => []).push(coloring);
    }
    for (const [mesh, choices] of wanted) this.#meshes.get(mesh)?.keepValues(choices);
  }
}

function readsRows({ batchKey, pieces }: Group): boolean {
  return batchKey !== undefined || pieces[0].actorCount > 1;
}
