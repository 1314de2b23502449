import type REGL from 'regl';
import type { DrawMesh } from './draw-mesh.ts';
import type { DrawPlan } from './draw-plan.ts';
import {
  type ArrayChoice,
  type Encoding,
  gatherValues,
  isSameChoice,
  rangeTransform,
} from './gather-values.ts';
import type { Piece } from './group-pieces.ts';
import type { CornerBuffers } from './mesh-buffers.ts';
import { PRIMITIVE_KINDS, type PrimitiveKind } from './primitives.ts';
import { type Gpu, Table } from './textures.ts';

/** Two texels: the piece's offset and its actor's row, or -1; then its range transform. */
const SLOT_SIZE = 8;
/** A batch is packed again once this share of its slots is not in use. */
const MOST_IDLE = 0.75;

/** A copy of a mesh in the buffers. */
interface Slot {
  readonly index: number;
  readonly mesh: DrawMesh;
  readonly choice: ArrayChoice | undefined;
  encoding?: Encoding;
  /** The list of pieces that last used it. */
  user: readonly Piece[];
}

/**
 * Many small meshes in one set of buffers. Each corner names its slot, and a table says which
 * actor each slot shows in this frame. New meshes are appended, so a change costs little.
 */
export class Batch {
  readonly table: Table;
  readonly corners: Record<PrimitiveKind, CornerBuffers> = { triangles: {}, lines: {}, points: {} };
  /** The corners in use, and those that there is room for. */
  readonly used = { triangles: 0, lines: 0, points: 0 };
  readonly #room = { triangles: 0, lines: 0, points: 0 };
  readonly #regl: REGL.Regl;
  readonly #slots = new Map<DrawMesh, Slot[]>();
  #slotCount = 0;
  #pieces: readonly Piece[] = [];
  /** For each actor of each piece in turn, its slot. */
  #slotIndices: number[] = [];
  #entries = new Float32Array(0);

  constructor(gpu: Gpu) {
    this.#regl = gpu.regl;
    this.table = new Table(gpu, 4);
  }

  update(pieces: readonly Piece[], plan: DrawPlan): void {
    if (pieces !== this.#pieces) this.#admit(pieces);
    let next = 0;
    for (const { model, actorCount } of pieces) {
      for (let copy = 0; copy < actorCount; copy++) {
        const row = copy < plan.rowCount(model) ? plan.firstRows[model] + copy : -1;
        this.#entries[SLOT_SIZE * this.#slotIndices[next++] + 3] = row;
      }
    }
    this.table.write(this.#entries);
  }

  /** Lets go of a mesh. Its corners stay, unseen, until the batch is packed again. */
  forget(mesh: DrawMesh): void {
    this.#slots.delete(mesh);
  }

  destroy(): void {
    this.#empty();
    this.table.destroy();
  }

  #admit(pieces: readonly Piece[]): void {
    this.#pieces = pieces;
    const added: Slot[] = [];
    const owners = pieces.flatMap((piece) => new Array<Piece>(piece.actorCount).fill(piece));
    const slots = owners.map((piece) => this.#claim(piece, added));
    const needs = PRIMITIVE_KINDS.map((kind) => countCorners(added, kind));
    const overflows = PRIMITIVE_KINDS.some(
      (kind, i) => this.used[kind] + needs[i] > this.#room[kind],
    );
    const isFresh = added.length === this.#slotCount;
    if (!isFresh && (overflows || slots.length < (1 - MOST_IDLE) * this.#slotCount)) {
      this.#empty();
      this.#admit(pieces);
      return;
    }
    if (added.length > 0) this.#append(added, needs);
    this.#slotIndices = slots.map(({ index }) => index);
    this.#entries = new Float32Array(SLOT_SIZE * this.#slotCount).fill(-1);
    for (const [i, { index, encoding }] of slots.entries()) {
      const { offset, coloring } = owners[i];
      this.#entries.set(offset, SLOT_SIZE * index);
      if (!coloring || !encoding) continue;
      this.#entries.set(rangeTransform(encoding, coloring), SLOT_SIZE * index + 4);
    }
  }

  #claim({ mesh, coloring }: Piece, added: Slot[]): Slot {
    const known = this.#slots.get(mesh) ?? [];
    const user = this.#pieces;
    let slot = known.find((slot) => slot.user !== user && isSameChoice(slot.choice, coloring));
    if (!slot) {
      slot = { index: this.#slotCount++, mesh, choice: coloring, user };
      added.push(slot);
      this.#slots.set(mesh, [...known, slot]);
    }
    slot.user = user;
    return slot;
  }

  #append(added: readonly Slot[], needs: readonly number[]): void {
    const gathered = added.map((slot) => {
      const found = slot.choice && gatherValues(slot.mesh, slot.choice);
      slot.encoding = found?.encoding;
      return found?.values;
    });
    for (const [k, kind] of PRIMITIVE_KINDS.entries()) {
      if (needs[k] === 0) continue;
      const buffers = this.corners[kind];
      this.#room[kind] ||= 2 * needs[k];
      const write = (name: keyof CornerBuffers, data: Float32Array | Int16Array): void => {
        const stride = data.byteLength / needs[k];
        const type = data instanceof Int16Array ? 'int16' : 'float';
        buffers[name] ??= this.#regl.buffer({ type, length: stride * this.#room[kind] });
        buffers[name].subdata(data, stride * this.used[kind]);
      };
      const positions = new Float32Array(3 * needs[k]);
      const shading = kind === 'triangles' && new Int16Array(4 * needs[k]);
      const isOutlined = shading && added.some(({ mesh }) => mesh.outlines);
      const outlines = isOutlined && new Int16Array(4 * needs[k]);
      const values = gathered[0] && new Float32Array(needs[k]);
      const slots = new Float32Array(needs[k]);
      let at = 0;
      for (const [i, { mesh, index }] of added.entries()) {
        const { length } = mesh[kind].pointIds;
        positions.set(mesh[kind].positions, 3 * at);
        if (shading) shading.set(mesh.triangles.shading, 4 * at);
        if (outlines) outlines.set(mesh.outlines ?? [], 4 * at);
        values?.set(gathered[i]?.[kind] ?? [], at);
        slots.fill(index, at, at + length);
        at += length;
      }
      write('positions', positions);
      write('slots', slots);
      if (shading) write('shading', shading);
      if (outlines) write('outlines', outlines);
      if (values) write('values', values);
      this.used[kind] += at;
    }
  }

  #empty(): void {
    for (const kind of PRIMITIVE_KINDS) {
      for (const buffer of Object.values(this.corners[kind])) buffer.destroy();
      this.corners[kind] = {};
      this.used[kind] = this.#room[kind] = 0;
    }
    this.#slots.clear();
    this.#slotCount = 0;
  }
}

function countCorners(slots: readonly Slot[], kind: PrimitiveKind): number {
  return slots.reduce((sum, { mesh }) => sum + mesh[kind].pointIds.length, 0);
}
