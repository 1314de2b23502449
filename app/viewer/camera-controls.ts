import { type CameraPose, dollyPose, orbitPose, panPose } from '../../src/gpu/camera.ts';
import type { Camera } from '../camera.ts';
import { button, html, icon } from './dom.ts';

const TURN_DEGREES = 10;
const PAN_HEIGHTS = 0.05;
const DOLLY_FACTOR = 1.15;

const ARROWS: Readonly<Record<string, readonly [right: number, up: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Arrows turn, or with Shift pan; plus and minus zoom; R frames everything. */
export function attachCameraKeys(canvas: HTMLCanvasElement, camera: Camera): void {
  canvas.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pose = poseAfter(event, camera.pose);
    if (pose) camera.set(pose);
    else if (event.key.toLowerCase() === 'r') camera.fit();
    else return;
    event.preventDefault();
  });
}

function poseAfter({ key, shiftKey }: KeyboardEvent, pose: CameraPose): CameraPose | undefined {
  if (key === '+' || key === '=') return dollyPose(pose, DOLLY_FACTOR);
  if (key === '-') return dollyPose(pose, 1 / DOLLY_FACTOR);
  if (!Object.hasOwn(ARROWS, key)) return undefined;
  const [right, up] = ARROWS[key];
  return shiftKey
    ? panPose(pose, -right * PAN_HEIGHTS, -up * PAN_HEIGHTS)
    : orbitPose(pose, -right * TURN_DEGREES, -up * TURN_DEGREES);
}

/** Buttons that frame everything, or look along an axis. A second press looks from the far side. */
export function cameraButtons(camera: Camera): HTMLElement {
  const axes = (['x', 'y', 'z'] as const).map((axis, index) => {
    const look = (): void => {
      const toCamera = camera.position.map((part, i) => part - camera.focalPoint[i]);
      const isThere = toCamera[index] > 0.999 * Math.hypot(...toCamera);
      camera.fit({ from: isThere ? `-${axis}` : axis });
    };
    return button({ 'aria-label': `Look along ${axis}` }, look, axis.toUpperCase());
  });
  const fit = button({ 'aria-label': 'Frame everything' }, () => camera.fit(), icon('frame'));
  return html(
    'div',
    { class: 'segments camera', role: 'group', 'aria-label': 'Camera' },
    ...axes,
    fit,
  );
}
