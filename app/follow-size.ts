export interface CanvasSize {
  /** In CSS pixels. */
  size: readonly [width: number, height: number];
  pixelRatio: number;
}

/**
 * Reports the size that the page's layout gives a canvas, now and whenever it or the screen's pixel
 * ratio changes. Returns a function that stops.
 */
export function followSize(
  canvas: HTMLCanvasElement,
  report: (size: CanvasSize) => void,
): () => void {
  // Left alone, a canvas without a CSS size would grow with its drawing buffer, without end.
  const { style, width, height } = canvas;
  const { contain, containIntrinsicSize, aspectRatio } = style;
  style.contain = 'size';
  style.containIntrinsicSize = `${width}px ${height}px`;
  if (getComputedStyle(canvas).aspectRatio.startsWith('auto')) {
    style.aspectRatio = `auto ${width} / ${height}`;
  }

  let last: CanvasSize['size'] = [width || 1, height || 1];
  const measure = (): void => {
    // A hidden or detached canvas has no layout, and keeps its last size.
    if (canvas.clientWidth > 0 && canvas.clientHeight > 0) {
      last = [canvas.clientWidth, canvas.clientHeight];
    }
    report({ size: last, pixelRatio: devicePixelRatio });
  };
  const stopped = new AbortController();
  const watchRatio = (): void => {
    measure();
    const options = { once: true, signal: stopped.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      'change',
      watchRatio,
      options,
    );
  };
  watchRatio();
  const observer = new ResizeObserver(measure);
  observer.observe(canvas);
  return () => {
    stopped.abort();
    observer.disconnect();
    Object.assign(style, { contain, containIntrinsicSize, aspectRatio });
  };
}
