import type { Pixel, Projector } from './projector.ts';

/** Draws over the picture, in CSS pixels, in colours that show on its background. */
export class Pen {
  readonly context: CanvasRenderingContext2D;
  readonly view: Projector;
  readonly ink: string;
  readonly faint: string;
  readonly paper: string;

  constructor(context: CanvasRenderingContext2D, view: Projector, isDark: boolean) {
    this.context = context;
    this.view = view;
    [this.ink, this.faint, this.paper] = isDark
      ? ['#e6e9ef', '#9aa4b3', '#1c2027']
      : ['#1a1f27', '#5f6978', '#ffffff'];
    Object.assign(context, { lineCap: 'round', lineJoin: 'round', textBaseline: 'middle' });
    this.setFont(11);
  }

  setFont(size: number, weight = 400): void {
    this.context.font = `${weight} ${size}px system-ui, "Segoe UI", Roboto, sans-serif`;
  }

  widthOf(text: string): number {
    return this.context.measureText(text).width;
  }

  line(from: Pixel, to: Pixel, color: string, width = 1): void {
    const { context } = this;
    Object.assign(context, { strokeStyle: color, lineWidth: width });
    context.beginPath();
    context.moveTo(...from);
    context.lineTo(...to);
    context.stroke();
  }

  dot(at: Pixel, radius: number): void {
    const { context } = this;
    Object.assign(context, { fillStyle: this.ink, strokeStyle: this.paper, lineWidth: 1.5 });
    context.beginPath();
    context.arc(...at, radius, 0, 2 * Math.PI);
    context.fill();
    context.stroke();
  }

  text(text: string, at: Pixel, color: string, textAlign: CanvasTextAlign = 'center'): void {
    Object.assign(this.context, { fillStyle: color, textAlign });
    this.context.fillText(text, ...at);
  }
}
