import { CellwrightError } from '../errors.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { DrawPlan } from './draw-plan.ts';
import type { Frame, Style } from './frame.ts';
import type { ArrayChoice, GatheredValues } from './gather-values.ts';
import { createPacer } from './pacer.ts';
import { Painter } from './painter.ts';
import { type Pixels, readBack } from './read-back.ts';

/** An array's values on a mesh, gathered ahead of time. */
export interface PreparedValues {
  readonly choice: ArrayChoice;
  readonly gathered: GatheredValues;
}

export interface Renderer {
  /** Sizes the drawing buffer and draws. A mesh is uploaded when it is first seen, and then kept. */
  draw(frame: Frame, plan: DrawPlan): void;
  /** Draws a frame of any size off the screen, and returns its pixels. */
  read(frame: Frame, plan: DrawPlan, withDepth: boolean): Pixels;
  /**
   * Uploads a mesh over as many short tasks as it takes, so that no frame has to.
   * @param style How a lone actor will show it, whose program is then compiled too.
   */
  preload(mesh: DrawMesh, arrays: readonly PreparedValues[], style?: Style): Promise<void>;
  /** Frees a mesh's buffers. */
  release(mesh: DrawMesh): void;
  /** Frees everything on the GPU. The canvas can take another renderer. */
  dispose(): void;
}

const CONTEXT_OPTIONS: WebGLContextAttributes = {
  alpha: false,
  // The picture is drawn in a render target, and copied here.
  antialias: false,
  depth: false,
  // A still scene is not drawn again, yet its picture may be read at any time.
  preserveDrawingBuffer: true,
};

/** @param onRestored Called when a lost context is back, and the picture needs drawing again. */
export function createRenderer(
  canvas: HTMLCanvasElement | OffscreenCanvas,
  onRestored: () => void,
): Renderer {
  const gl = openContext(canvas);
  const listening = new AbortController();
  const { signal } = listening;
  let painter: Painter | undefined;

  const dropPainter = (): void => {
    painter?.destroy();
    painter = undefined;
  };
  const onLost = (event: Event): void => {
    // Without this, the browser never restores the context.
    event.preventDefault();
    dropPainter();
  };
  canvas.addEventListener('webglcontextlost', onLost, { signal });
  canvas.addEventListener('webglcontextrestored', () => onRestored(), { signal });

  /** Does nothing while the context is lost. */
  const withPainter = <T>(work: (painter: Painter) => T): T | undefined => {
    if (signal.aborted) throw new CellwrightError('disposed', 'The renderer has been disposed of');
    if (gl.isContextLost()) return undefined;
    try {
      painter ??= new Painter(gl);
      return work(painter);
    } catch (error) {
      if (gl.isContextLost()) return undefined;
      throw error;
    }
  };

  return {
    draw(frame: Frame, plan: DrawPlan): void {
      if (!(frame.width > 0 && frame.height > 0)) return;
      const width = Math.max(Math.round(frame.width * frame.pixelRatio), 1);
      const height = Math.max(Math.round(frame.height * frame.pixelRatio), 1);
      if (canvas.width !== width) canvas.width = width;
      if (canvas.height !== height) canvas.height = height;
      withPainter((painter) => painter.show(frame, plan));
    },
    read(frame: Frame, plan: DrawPlan, withDepth: boolean): Pixels {
      const pixels = withPainter((painter) => readBack(painter, frame, plan, withDepth));
      if (pixels && !gl.isContextLost()) return pixels;
      throw new CellwrightError(
        'no-webgl2',
        'The WebGL context is lost; try again once it is back',
      );
    },
    async preload(mesh: DrawMesh, arrays: readonly PreparedValues[], style?: Style): Promise<void> {
      const pace = createPacer();
      const buffers = withPainter(({ resources }) => {
        const buffers = resources.buffersOf(mesh);
        for (const { choice, gathered } of arrays) buffers.valuesOf(choice, gathered);
        return buffers;
      });
      const owner = painter;
      const subject = { mesh, coloring: arrays[0]?.choice, isBatched: false, actorCount: 1 };
      for (const step of (style && owner?.rehearsalOf({ ...subject, style })) ?? []) {
        await pace();
        if (painter === owner) withPainter(step);
      }
      do await pace();
      while (painter === owner && buffers?.step());
    },
    release: (mesh: DrawMesh): void => painter?.resources.release(mesh),
    dispose(): void {
      listening.abort();
      dropPainter();
    },
  };
}

function openContext(canvas: HTMLCanvasElement | OffscreenCanvas): WebGL2RenderingContext {
  let reason = '';
  const noteReason = (event: Event): void => {
    reason = (event as WebGLContextEvent).statusMessage ?? '';
  };
  canvas.addEventListener('webglcontextcreationerror', noteReason);
  const gl = canvas.getContext('webgl2', CONTEXT_OPTIONS) as WebGL2RenderingContext | null;
  canvas.removeEventListener('webglcontextcreationerror', noteReason);
  if (gl) return gl;
  throw new CellwrightError(
    'no-webgl2',
    'Drawing needs WebGL2, which this browser did not provide; turn on hardware acceleration or ' +
      'update the browser, and use a canvas that has no other kind of context',
    { cause: reason || undefined },
  );
}
