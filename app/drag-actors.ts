import { mat4, vec3 } from 'gl-matrix';
import type { Vec3 } from '../src/data/bounds.ts';
import { outerMatrix } from '../systems/transform-kernel.ts';
import { transformArgs } from '../systems/update-transforms.ts';
import { listViews, screenOf, type ViewFrame } from '../systems/views.ts';
import type { Actor } from './actor.ts';
import type { Assembly } from './assembly.ts';
import type { ActorScene } from './scene/actors.ts';

interface Drag {
  readonly target: Actor | Assembly;
  /** Its position when the pointer is at the given event. */
  readonly positionAt: (event: PointerEvent) => Vec3;
}

/**
 * Lets the main button or a finger drag the picked actor, or the innermost assembly around it that
 * is draggable. The point that was picked stays under the pointer, at its depth.
 */
export function dragActors(
  scene: ActorScene,
  canvas: HTMLCanvasElement,
  signal: AbortSignal,
): void {
  if (signal.aborted) return;
  /** The press of each pointer that is down. A pick can arrive after its pointer has been lifted. */
  const presses = new Map<number, PointerEvent>();
  const drags = new Map<number, Drag>();
  scene.on('pointerdown', (pick, event) => {
    if (!pick || event.button !== 0 || presses.get(event.pointerId) !== event) return;
    const { draggable } = scene.world.components.Nesting;
    const path = [pick.actor, ...pick.actor.assemblies.reverse()];
    const target = path.find(({ entity }) => draggable[entity] === 1);
    const positionAt = target && follow(target, pick.actor, pick.position, canvas, event);
    if (!positionAt) return;
    event.preventDefault();
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    drags.set(event.pointerId, { target, positionAt });
    scene.events.emit('dragstart', target, event);
  });
  const move = (event: PointerEvent): void => {
    const drag = drags.get(event.pointerId);
    if (!drag || drag.target.disposed) return;
    // The camera's controls have taken the press too, if the pick had to wait.
    event.stopImmediatePropagation();
    drag.target.set({ position: drag.positionAt(event) });
    scene.events.emit('drag', drag.target, event);
  };
  const lift = (event: PointerEvent): void => {
    const drag = drags.get(event.pointerId);
    presses.delete(event.pointerId);
    drags.delete(event.pointerId);
    if (drag) scene.events.emit('dragend', drag.target, event);
  };
  const options = { signal, capture: true };
  canvas.addEventListener('pointerdown', (event) => presses.set(event.pointerId, event), options);
  canvas.addEventListener('pointermove', move, options);
  canvas.addEventListener('pointerup', lift, options);
  canvas.addEventListener('pointercancel', lift, options);
}

const matrix = (): Float64Array => new Float64Array(16);
const vector = (): Float64Array => new Float64Array(3);

function follow(
  target: Actor | Assembly,
  picked: Actor,
  grip: Vec3,
  canvas: HTMLCanvasElement,
  press: PointerEvent,
): Drag['positionAt'] | undefined {
  const { world } = target.context;
  const { Screen, Shown } = world.components;
  const [width, height] = Screen.size.subarray(2 * screenOf(world));
  const inView = (event: PointerEvent, { rectangle }: ViewFrame): [number, number] => {
    const box = canvas.getBoundingClientRect();
    const x = ((event.clientX - box.left) * width) / box.width - rectangle[0];
    const y = ((event.clientY - box.top) * height) / box.height - rectangle[1];
    return [(2 * x) / rectangle[2] - 1, 1 - (2 * y) / rectangle[3]];
  };
  const view = listViews(world)
    .reverse()
    .filter(({ bit }) => Shown.views[picked.entity] & bit)
    .find((view) => inView(press, view).every((along) => Math.abs(along) <= 1));
  if (!view) return undefined;
  const toClip = mat4.multiply(matrix(), view.projection, view.view);
  const depth = vec3.transformMat4(vector(), grip, toClip)[2];
  const outer = outerMatrix(matrix(), transformArgs(world, 0), target.entity);
  const fromClip = mat4.invert(matrix(), mat4.multiply(outer, toClip, outer));
  if (!fromClip) return undefined;
  const under = (event: PointerEvent): vec3 =>
    vec3.transformMat4(vector(), [...inView(event, view), depth], fromClip);
  const offset = vec3.subtract(vector(), target.position, under(press));
  return (event) => {
    const [x, y, z] = vec3.add(vector(), under(event), offset);
    return [x, y, z];
  };
}
