import { svg } from '../dom.ts';
import type { Pixel } from './projector.ts';

/** Takes how far the pointer has moved since the drag began. */
export type Drag = (shift: Pixel) => void;

export function followDrags(target: SVGElement, begin: () => Drag | undefined): void {
  target.addEventListener('pointerdown', (down) => {
    const drag = down.button === 0 && down.isPrimary ? begin() : undefined;
    if (!drag) return;
    down.preventDefault();
    target.setPointerCapture(down.pointerId);
    const dragging = new AbortController();
    const { signal } = dragging;
    const move = ({ pointerId, clientX, clientY }: PointerEvent): void => {
      if (pointerId === down.pointerId) drag([clientX - down.clientX, clientY - down.clientY]);
    };
    target.addEventListener('pointermove', move, { signal });
    for (const end of ['pointerup', 'pointercancel']) {
      target.addEventListener(end, () => dragging.abort(), { signal });
    }
  });
}

export function knob(
  name: string,
  radius: number,
  hint: string,
  ...marks: SVGElement[]
): SVGElement {
  const title = Object.assign(svg('title'), { textContent: hint });
  const discs = [
    svg('circle', { class: 'reach', r: 20 }),
    svg('circle', { class: 'knob', r: radius }),
  ];
  return svg('g', { class: name }, title, ...discs, ...marks);
}

/** Lets the wheel zoom while the pointer is over a widget. */
export function passWheel(element: HTMLElement, canvas: HTMLCanvasElement): void {
  element.addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      canvas.dispatchEvent(new WheelEvent('wheel', event));
    },
    { passive: false },
  );
}
