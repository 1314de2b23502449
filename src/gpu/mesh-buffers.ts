import type REGL from 'regl';
import type { DrawMesh } from './draw-mesh.ts';
import {
  type ArrayChoice,
  type Encoding,
  type GatheredValues,
  gatherValues,
  isSameChoice,
} from './gather-values.ts';
import type { PrimitiveKind } from './primitives.ts';
import { type Gpu, Table } from './textures.ts';

/** What one step of an upload copies. */
const CHUNK_BYTES = 2 ** 20;

/** The attributes of the corners of one kind of primitive. */
export interface CornerBuffers {
  positions?: REGL.Buffer;
  shading?: REGL.Buffer;
  textureCoords?: REGL.Buffer;
  outlines?: REGL.Buffer;
  values?: REGL.Buffer;
  slots?: REGL.Buffer;
}

interface ValueBuffers {
  readonly choice: ArrayChoice;
  readonly encoding: Encoding;
  readonly buffers: Partial<Record<string, REGL.Buffer>>;
  readonly glyphs: Table | undefined;
}

/** One mesh on the GPU, with the arrays that it is being coloured by. It fills in steps. */
export class MeshBuffers {
  readonly corners: Record<PrimitiveKind, CornerBuffers>;
  readonly glyphs: Table | undefined;
  readonly #gpu: Gpu;
  readonly #mesh: DrawMesh;
  readonly #steps: (() => void)[] = [];
  #arrays: ValueBuffers[] = [];

  constructor(gpu: Gpu, mesh: DrawMesh) {
    this.#gpu = gpu;
    this.#mesh = mesh;
    this.corners = {
      triangles: {
        positions: this.#reserve(mesh.triangles.positions),
        shading: this.#reserve(mesh.triangles.shading),
        textureCoords: this.#reserve(mesh.textureCoords),
        outlines: this.#reserve(mesh.outlines),
      },
      lines: { positions: this.#reserve(mesh.lines.positions) },
      points: { positions: this.#reserve(mesh.points.positions) },
    };
    this.glyphs = this.#reserveTable(mesh.glyphs?.matrices, 4);
  }

  /** Copies the next chunk to the GPU. Returns false if there was none left. */
  step(): boolean {
    const next = this.#steps.shift();
    next?.();
    return next !== undefined;
  }

  finish(): void {
    while (this.step());
  }

  /** Starts to upload the array, unless it is there already. */
  valuesOf(choice: ArrayChoice, gathered?: GatheredValues): ValueBuffers {
    const known = this.#arrays.find((entry) => isSameChoice(entry.choice, choice));
    if (known) return known;
    const { encoding, values } = gathered ?? gatherValues(this.#mesh, choice);
    const { glyphs, ...byKind } = values;
    const buffers = Object.fromEntries(
      Object.entries(byKind).map(([kind, data]) => [kind, this.#reserve(data)]),
    );
    const added = { choice, encoding, buffers, glyphs: this.#reserveTable(glyphs, 1) };
    this.#arrays.push(added);
    return added;
  }

  /** Frees every array but these. */
  keepValues(wanted: readonly (ArrayChoice | undefined)[]): void {
    if (this.#steps.length > 0) return;
    this.#arrays = this.#arrays.filter(({ choice, buffers, glyphs }) => {
      const kept = wanted.some((other) => isSameChoice(choice, other));
      if (!kept) for (const resource of [...Object.values(buffers), glyphs]) resource?.destroy();
      return kept;
    });
  }

  destroy(): void {
    this.#steps.length = 0;
    this.keepValues([]);
    for (const buffer of Object.values(this.corners).flatMap(Object.values)) buffer?.destroy();
    this.glyphs?.destroy();
  }

  #reserve(data: Float32Array | Int16Array | undefined): REGL.Buffer | undefined {
    if (!data?.length) return undefined;
    const type = data instanceof Int16Array ? 'int16' : 'float';
    const buffer = this.#gpu.regl.buffer({ type, length: data.byteLength });
    const size = data.BYTES_PER_ELEMENT;
    for (let at = 0; at < data.byteLength; at += CHUNK_BYTES) {
      this.#steps.push(() =>
        buffer.subdata(data.subarray(at / size, (at + CHUNK_BYTES) / size), at),
      );
    }
    return buffer;
  }

  #reserveTable(data: Float32Array | undefined, channels: 1 | 4): Table | undefined {
    if (!data) return undefined;
    const table = new Table(this.#gpu, channels);
    this.#steps.push(() => table.write(data));
    return table;
  }
}
