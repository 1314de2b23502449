import type REGL from 'regl';
import { COLOR_TABLE_SIZE, type ColorMapName, colorTable, nanColor } from './color-maps.ts';
import type { ColorUniforms } from './color-shader.ts';
import { visibleRuns } from './count-draws.ts';
import { createRegl } from './create-regl.ts';
import { createDrawLegends } from './draw-legends.ts';
import type { DrawMesh } from './draw-mesh.ts';
import { createDrawStrokes, type StrokeProps } from './draw-strokes.ts';
import { createDrawSurfaces, type SurfaceProps } from './draw-surfaces.ts';
import type { DrawItem, Frame } from './frame.ts';
import { type ArrayChoice, rangeTransform } from './gather-values.ts';
import { itemMatrices } from './item-matrices.ts';
import { MeshBuffers, type ValueBuffers } from './mesh-buffers.ts';

/** Draws frames, and owns everything on the GPU, for as long as one context lasts. */
export class Painter {
  readonly #regl: REGL.Regl;
  readonly #drawSurfaces: (props: SurfaceProps) => void;
  readonly #drawStrokes: (props: StrokeProps) => void;
  readonly #drawLegends: (frame: Frame, pixelRatio: number) => void;
  readonly #meshes = new Map<DrawMesh, MeshBuffers>();
  readonly #colorTables = new Map<ColorMapName, REGL.Texture2D>();

  constructor(gl: WebGL2RenderingContext) {
    this.#regl = createRegl(gl);
    this.#drawSurfaces = createDrawSurfaces(this.#regl);
    this.#drawStrokes = createDrawStrokes(this.#regl);
    this.#drawLegends = createDrawLegends(this.#regl);
  }

  /** @param pixelRatio What the drawing buffer really has, which may be less than the frame asks. */
  paint(frame: Frame, pixelRatio: number): void {
    this.#freeUnusedValues(frame.items);
    this.#regl.poll();
    this.#regl.clear({ color: [...frame.background, 1], depth: 1 });
    for (const item of frame.items) {
      if (item.visibleBlocks.some(Boolean)) this.#paintItem(item, frame, pixelRatio);
    }
    this.#drawLegends(frame, pixelRatio);
  }

  release(mesh: DrawMesh): void {
    this.#meshes.get(mesh)?.destroy();
    this.#meshes.delete(mesh);
  }

  destroy(): void {
    this.#regl.destroy();
  }

  #paintItem(item: DrawItem, frame: Frame, pixelRatio: number): void {
    const { mesh, style, coloring, visibleBlocks } = item;
    const buffers = this.#meshes.get(mesh) ?? new MeshBuffers(this.#regl, mesh);
    this.#meshes.set(mesh, buffers);
    const values = coloring && buffers.valuesOf(coloring);
    const shared = { ...itemMatrices(item, frame), ...this.#colorUniforms(item, values) };

    const { positions, shading } = buffers;
    if (positions.triangles && shading) {
      const surface = {
        ...shared,
        positions: positions.triangles,
        shading,
        values: values?.buffers.triangles,
        lighting: [style.ambient, style.diffuse, style.specular, style.specularPower],
        smoothShading: style.smooth,
        edgeColor: style.edgeColor,
        edgeWidth: style.edges ? style.lineWidth * pixelRatio : 0,
      };
      for (const run of visibleRuns(mesh.triangles, visibleBlocks)) {
        this.#drawSurfaces({ ...surface, ...run });
      }
    }

    const { projection } = frame;
    for (const kind of ['lines', 'points'] as const) {
      if (!positions[kind]) continue;
      const strokes = {
        ...shared,
        positions: positions[kind],
        values: values?.buffers[kind],
        cornersEach: mesh[kind].cornersEach,
        radius: ((kind === 'lines' ? style.lineWidth : style.pointSize) * pixelRatio) / 2,
        depthStep: [projection[10] / projection[5], projection[11] / projection[5]] as const,
      };
      for (const run of visibleRuns(mesh[kind], visibleBlocks)) {
        this.#drawStrokes({ ...strokes, ...run });
      }
    }
  }

  #colorUniforms({ style, coloring }: DrawItem, values: ValueBuffers | undefined): ColorUniforms {
    const mapped = coloring !== undefined && values !== undefined;
    return {
      mapped,
      plainColor: mapped ? nanColor(coloring.colorMap) : style.color,
      // A sampler needs a texture even when it is not read.
      colorTable: this.#colorTable(coloring?.colorMap ?? 'viridis'),
      rangeTransform: mapped ? rangeTransform(values.encoding, coloring.range) : [0, 0],
    };
  }

  #colorTable(name: ColorMapName): REGL.Texture2D {
    const texture =
      this.#colorTables.get(name) ??
      this.#regl.texture({
        data: colorTable(name),
        shape: [COLOR_TABLE_SIZE, 1],
        min: 'linear',
        mag: 'linear',
      });
    this.#colorTables.set(name, texture);
    return texture;
  }

  /** A mesh that is not in the frame keeps its arrays, since it may only be out of view. */
  #freeUnusedValues(items: readonly DrawItem[]): void {
    const wanted = new Map<DrawMesh, ArrayChoice[]>();
    for (const { mesh, coloring } of items) {
      const choices = wanted.get(mesh) ?? [];
      if (coloring) choices.push(coloring);
      wanted.set(mesh, choices);
    }
    for (const [mesh, choices] of wanted) this.#meshes.get(mesh)?.keepValues(choices);
  }
}
