import { createRenderer, type Renderer } from '../../src/gpu/renderer.ts';

interface Shared {
  readonly canvas: OffscreenCanvas;
  readonly renderer: Renderer;
  /** What each borrower does when a lost context is back. */
  readonly borrowers: Set<() => void>;
}

let shared: Shared | undefined;

/**
 * A browser gives a page about 16 WebGL contexts. So all borrowers draw with one, off the screen,
 * and each picture is copied to the borrower's own plain canvas. Meshes stay on the GPU in between.
 */
export function borrowRenderer(target: HTMLCanvasElement, onRestored: () => void): Renderer {
  shared ??= createShared();
  const { canvas, renderer, borrowers } = shared;
  const copy = target.getContext('2d', { alpha: false });
  borrowers.add(onRestored);
  return {
    ...renderer,
    draw(frame, plan): void {
      renderer.draw(frame, plan);
      if (target.width !== canvas.width) target.width = canvas.width;
      if (target.height !== canvas.height) target.height = canvas.height;
      copy?.drawImage(canvas, 0, 0);
    },
    dispose(): void {
      borrowers.delete(onRestored);
      if (borrowers.size > 0) return;
      shared = undefined;
      renderer.dispose();
      canvas.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext();
    },
  };
}

function createShared(): Shared {
  const canvas = new OffscreenCanvas(1, 1);
  const borrowers = new Set<() => void>();
  const renderer = createRenderer(canvas, () => {
    for (const redraw of borrowers) redraw();
  });
  return { canvas, renderer, borrowers };
}
