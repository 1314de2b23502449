import { type CameraPose, dollyPose, orbitPose, panPose, rollPose } from '../src/gpu/camera.ts';
import type { View } from './view.ts';

/** A drag over the height of the canvas turns the scene this far. */
const DEGREES_PER_HEIGHT = 200;
const DOLLY_PER_HEIGHT = 3;
const DOLLY_PER_WHEEL_PIXEL = 0.0015;
/** Pixels in a wheel event's unit, by its `deltaMode`. */
const WHEEL_UNITS = [1, 16, 400];

const MIDDLE_BUTTON = 4;
const RIGHT_BUTTON = 2;

interface Point {
  x: number;
  y: number;
}

/**
 * Moves the camera of the view under the pointer, with the mouse or with touch. A drag turns; with Shift or the middle button it
 * pans, with Ctrl it rolls, and with the right button or the wheel it dollies. Two fingers pan,
 * pinch and twist. Returns a function that detaches it.
 */
export function attachTrackball(
  canvas: HTMLCanvasElement,
  viewAt: (x: number, y: number) => View | undefined,
): () => void {
  const pointers = new Map<number, Point>();
  const listening = new AbortController();
  const { signal } = listening;
  /** The view in which the gesture began. */
  let held: View | undefined;

  const viewUnder = ({ clientX, clientY }: MouseEvent): View | undefined => {
    const { left, bottom, width, height } = canvas.getBoundingClientRect();
    return viewAt((clientX - left) / width, (bottom - clientY) / height);
  };
  /** In heights of the view from its centre, with y up. */
  const locate = (
    { clientX, clientY }: PointerEvent,
    { viewport: [x0, y0, x1, y1] }: View,
  ): Point => {
    const { left, bottom, width, height } = canvas.getBoundingClientRect();
    const unit = (y1 - y0) * height;
    const x = (clientX - left - (width * (x0 + x1)) / 2) / unit;
    return { x, y: (bottom - clientY - (height * (y0 + y1)) / 2) / unit };
  };
  const press = (event: PointerEvent): void => {
    if (event.defaultPrevented) return;
    if (pointers.size === 0) held = viewUnder(event);
    if (!held || held.disposed) return;
    pointers.set(event.pointerId, locate(event, held));
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  };
  const move = (event: PointerEvent): void => {
    const from = pointers.get(event.pointerId);
    if (!from || !held || held.disposed) return;
    const { camera } = held;
    const to = locate(event, held);
    pointers.set(event.pointerId, to);
    const other = [...pointers.values()].find((point) => point !== to);
    camera.set(other ? pinch(camera.pose, from, to, other) : drag(camera.pose, from, to, event));
  };
  const lift = ({ pointerId }: PointerEvent): void => void pointers.delete(pointerId);
  const scroll = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * WHEEL_UNITS[event.deltaMode];
    const camera = viewUnder(event)?.camera;
    camera?.set(dollyPose(camera.pose, Math.exp(-pixels * DOLLY_PER_WHEEL_PIXEL)));
  };

  canvas.addEventListener('pointerdown', press, { signal });
  canvas.addEventListener('pointermove', move, { signal });
  canvas.addEventListener('pointerup', lift, { signal });
  canvas.addEventListener('pointercancel', lift, { signal });
  canvas.addEventListener('wheel', scroll, { signal, passive: false });
  canvas.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
  const { touchAction } = canvas.style;
  canvas.style.touchAction = 'none';
  return () => {
    listening.abort();
    canvas.style.touchAction = touchAction;
  };
}

function drag(pose: CameraPose, from: Point, to: Point, event: PointerEvent): CameraPose {
  const dx = to.x - from.x;
  const dy = to.y - from.y;
  if (event.shiftKey || event.buttons & MIDDLE_BUTTON) return panPose(pose, -dx, -dy);
  if (event.buttons & RIGHT_BUTTON) return dollyPose(pose, Math.exp(dy * DOLLY_PER_HEIGHT));
  if (event.ctrlKey || event.metaKey) return rollPose(pose, degreesAbout({ x: 0, y: 0 }, from, to));
  return orbitPose(pose, -dx * DEGREES_PER_HEIGHT, -dy * DEGREES_PER_HEIGHT);
}

/** One of two fingers has moved. What lies under each, at the focal point's depth, stays there. */
function pinch(pose: CameraPose, from: Point, to: Point, other: Point): CameraPose {
  const before = Math.hypot(from.x - other.x, from.y - other.y);
  const after = Math.hypot(to.x - other.x, to.y - other.y);
  if (before === 0 || after === 0) return pose;
  const centered = panPose(pose, other.x, other.y);
  const turned = rollPose(dollyPose(centered, after / before), degreesAbout(other, from, to));
  return panPose(turned, -other.x, -other.y);
}

function degreesAbout(pivot: Point, from: Point, to: Point): number {
  const angleOf = ({ x, y }: Point): number => Math.atan2(y - pivot.y, x - pivot.x);
  return ((angleOf(to) - angleOf(from)) * 180) / Math.PI;
}
