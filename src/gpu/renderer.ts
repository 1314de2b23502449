import { CellwrightError } from '../errors.ts';
import type { DrawMesh } from './draw-mesh.ts';
import type { Frame } from './frame.ts';
import { Painter } from './painter.ts';

export interface Renderer {
  /** Sizes the drawing buffer and draws. A mesh is uploaded when it is first seen, and then kept. */
  draw(frame: Frame): void;
  /** Frees a mesh's buffers. */
  release(mesh: DrawMesh): void;
  /** Frees everything on the GPU. The canvas can take another renderer. */
  dispose(): void;
}

const CONTEXT_OPTIONS: WebGLContextAttributes = {
  alpha: false,
  antialias: true,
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

  return {
    draw(frame: Frame): void {
      if (signal.aborted)
        throw new CellwrightError('disposed', 'The renderer has been disposed of');
      if (gl.isContextLost() || !(frame.width > 0 && frame.height > 0)) return;
      const width = Math.max(Math.round(frame.width * frame.pixelRatio), 1);
      const height = Math.max(Math.round(frame.height * frame.pixelRatio), 1);
      if (canvas.width !== width) canvas.width = width;
      if (canvas.height !== height) canvas.height = height;
      try {
        painter ??= new Painter(gl);
        painter.paint(frame, frame.pixelRatio * (gl.drawingBufferWidth / width));
      } catch (error) {
        if (!gl.isContextLost()) throw error;
      }
    },
    release: (mesh: DrawMesh): void => painter?.release(mesh),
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
