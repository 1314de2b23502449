/** A texture is any image or canvas. These are painted on a square of side 1. */
type Pen = OffscreenCanvasRenderingContext2D;

function paint(ground: string, ink: string, draw: (pen: Pen) => void): OffscreenCanvas {
  const canvas = new OffscreenCanvas(512, 512);
  const pen = canvas.getContext('2d') as Pen;
  pen.scale(canvas.width, canvas.height);
  pen.fillStyle = ground;
  pen.fillRect(0, 0, 1, 1);
  pen.fillStyle = pen.strokeStyle = ink;
  draw(pen);
  return canvas;
}

export const tiles = paint('#dfe3e9', '#c3cad4', (pen) => {
  for (let i = 0; i < 10; i++) {
    for (let j = i % 2; j < 10; j += 2) pen.fillRect(i / 10, j / 10, 0.1, 0.1);
  }
});

export const stripes = paint('#f7c92b', '#262b33', (pen) => {
  pen.transform(1, 0, -1, 1, 0, 0);
  for (let x = 0; x < 2; x += 0.25) pen.fillRect(x, 0, 0.125, 1);
});

export const crate = paint('#dcb47c', '#8f6436', (pen) => {
  for (let y = 0.2; y < 0.9; y += 0.2) pen.fillRect(0, y, 1, 0.012);
  pen.lineWidth = 0.12;
  pen.stroke(new Path2D('M.05 .05H.95V.95H.05ZM.05 .05L.95 .95'));
});
