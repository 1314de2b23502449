import type { Vec3 } from '../../src/data/bounds.ts';
import { type CameraPose, dollyPose, orbitPose, panPose } from '../../src/gpu/camera.ts';
import type { Camera } from '../camera.ts';
import { along } from './plane/plane.ts';

const TURN_DEGREES = 10;
const PAN_HEIGHTS = 0.05;
const DOLLY_FACTOR = 1.15;

const FLIGHT_FACTOR = 1.5;

const ARROWS: Readonly<Record<string, readonly [right: number, up: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/**
 * Arrows turn the camera, or with Shift pan it, and plus and minus zoom.
 * @param commands What other keys do, by their names in lower case.
 */
export function attachKeys(
  canvas: HTMLCanvasElement,
  camera: Camera,
  commands: Readonly<Record<string, () => void>>,
): void {
  canvas.addEventListener('keydown', (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const pose = poseAfter(event, camera.pose);
    const key = event.key.toLowerCase();
    if (pose) camera.set(pose);
    else if (Object.hasOwn(commands, key)) commands[key]();
    else return;
    event.preventDefault();
  });
}

/** Makes a point the one that the camera turns about, and moves closer to it. */
export function flyTo(camera: Camera, point: Vec3): void {
  const position = along(point, along(camera.position, camera.focalPoint, -1), 1);
  camera.set({ position, focalPoint: point }).dolly(FLIGHT_FACTOR);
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
