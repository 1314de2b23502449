import type REGL from 'regl';
import { type DrawMesh, PRIMITIVE_KINDS, type PrimitiveKind } from './draw-mesh.ts';
import { type ArrayChoice, type Encoding, gatherValues } from './gather-values.ts';

/** A kind of primitive that the mesh has none of gets no buffer. */
type BufferByKind = Partial<Record<PrimitiveKind, REGL.Buffer>>;

export interface ValueBuffers {
  readonly choice: ArrayChoice;
  readonly encoding: Encoding;
  readonly buffers: BufferByKind;
}

/** One mesh on the GPU, with the arrays that it is being coloured by. */
export class MeshBuffers {
  readonly positions: BufferByKind;
  readonly shading: REGL.Buffer | undefined;
  readonly #regl: REGL.Regl;
  readonly #mesh: DrawMesh;
  #arrays: ValueBuffers[] = [];

  constructor(regl: REGL.Regl, mesh: DrawMesh) {
    this.#regl = regl;
    this.#mesh = mesh;
    this.positions = this.#upload((kind) => mesh[kind].positions);
    this.shading = this.positions.triangles && regl.buffer(mesh.triangles.shading);
  }

  /** Uploads the array unless it is there already. */
  valuesOf({ array, association, component }: ArrayChoice): ValueBuffers {
    const choice = { array, association, component };
    const known = this.#arrays.find((entry) => isSameChoice(entry.choice, choice));
    if (known) return known;
    const { encoding, values } = gatherValues(this.#mesh, choice);
    const added = { choice, encoding, buffers: this.#upload((kind) => values[kind]) };
    this.#arrays.push(added);
    return added;
  }

  /** Frees every array but these. */
  keepValues(wanted: readonly ArrayChoice[]): void {
    this.#arrays = this.#arrays.filter(({ choice, buffers }) => {
      const kept = wanted.some((other) => isSameChoice(choice, other));
      if (!kept) for (const buffer of Object.values(buffers)) buffer.destroy();
      return kept;
    });
  }

  destroy(): void {
    this.keepValues([]);
    for (const buffer of Object.values(this.positions)) buffer.destroy();
    this.shading?.destroy();
  }

  #upload(dataOf: (kind: PrimitiveKind) => Float32Array): BufferByKind {
    const buffers: BufferByKind = {};
    for (const kind of PRIMITIVE_KINDS) {
      if (dataOf(kind).length > 0) buffers[kind] = this.#regl.buffer(dataOf(kind));
    }
    return buffers;
  }
}

function isSameChoice(a: ArrayChoice, b: ArrayChoice): boolean {
  return a.array === b.array && a.association === b.association && a.component === b.component;
}
