import { readNumbers } from '../../components/world.ts';
import { toCellwrightError } from '../../src/errors.ts';
import { screenOf } from '../../systems/views.ts';
import type { SceneCore } from '../scene/core.ts';
import type { PickEvents } from '../scene/pick-events.ts';
import { pick } from './pick.ts';

/** A press that strays further than this many CSS pixels is a drag. */
const CLICK_SLOP = 4;

/** Raises the pointer's events for as long as the scene lasts, but picks only for listeners. */
export function watchPointer(scene: SceneCore, canvas: HTMLCanvasElement): void {
  const { report } = scene.context;
  const listening = new AbortController();
  const { signal } = listening;
  scene.cleanups.push(() => listening.abort());
  let pointer: PointerEvent | undefined;
  let press: PointerEvent | undefined;
  let isPicking = false;
  let isBehind = false;

  const raise = async (name: keyof PickEvents, event: PointerEvent): Promise<void> => {
    if (!scene.events.isHeard(name) || signal.aborted) return;
    try {
      const found = await pick(scene, ...pixelOf(scene, canvas, event), {});
      if (name !== 'hover' || pointer) scene.events.emit(name, found, event);
    } catch (thrown) {
      if (!signal.aborted) report.error(toCellwrightError(thrown));
    }
  };
  /** One pick at a time, and then one for wherever the pointer has got to. */
  const hover = async (): Promise<void> => {
    isBehind = true;
    if (isPicking) return;
    isPicking = true;
    while (isBehind && pointer) {
      isBehind = false;
      await raise('hover', pointer);
    }
    isPicking = false;
  };
  const leave = (event: PointerEvent): void => {
    if (pointer) scene.events.emit('hover', undefined, event);
    pointer = undefined;
  };
  const move = (event: PointerEvent): void => {
    if (
      press &&
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > CLICK_SLOP
    ) {
      press = undefined;
    }
    if (event.buttons === 0) {
      pointer = event;
      void hover();
    } else if (!press) leave(event);
  };
  const down = (event: PointerEvent): void => {
    press = event.isPrimary && event.button === 0 ? event : undefined;
    void raise('pointerdown', event);
  };
  const up = (event: PointerEvent): void => {
    if (press) void raise('click', event);
    press = undefined;
    if (event.pointerType !== 'touch') move(event);
  };
  // Capturing puts this before the trackball.
  canvas.addEventListener('pointerdown', down, { signal, capture: true });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', up, { signal });
  canvas.addEventListener('pointerleave', leave, { signal });
  scene.on('frame', ({ drawCalls }) => drawCalls > 0 && void hover());
}

/** The picture may be stretched, and its canvas may have a border, padding or a CSS scale. */
function pixelOf(
  { world }: SceneCore,
  canvas: HTMLCanvasElement,
  event: PointerEvent,
): [number, number] {
  const { left, top, width, height } = canvas.getBoundingClientRect();
  const style = getComputedStyle(canvas);
  const [padLeft, padRight, padTop, padBottom] = [
    style.paddingLeft,
    style.paddingRight,
    style.paddingTop,
    style.paddingBottom,
  ].map(Number.parseFloat);
  const x = ((event.clientX - left) * canvas.offsetWidth) / width - canvas.clientLeft - padLeft;
  const y = ((event.clientY - top) * canvas.offsetHeight) / height - canvas.clientTop - padTop;
  const [across, down] = readNumbers(world.components.Screen.size, screenOf(world), 2);
  return [
    (x * across) / (canvas.clientWidth - padLeft - padRight) || 0,
    (y * down) / (canvas.clientHeight - padTop - padBottom) || 0,
  ];
}
