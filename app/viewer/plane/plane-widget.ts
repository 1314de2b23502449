/** The selected stage's plane, drawn over the picture. Its handle slides it and its tip turns it. */

import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../../../src/data/bounds.ts';
import { toUnitVector } from '../../../src/options.ts';
import { html, type Part, setAttributes, svg } from '../dom.ts';
import { type Drag, followDrags, knob, passWheel } from '../overlays/knobs.ts';
import { Projector } from '../overlays/projector.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import {
  along,
  axisOf,
  movePlane,
  offsetOf,
  type Plane,
  planeOf,
  sectionOf,
  trimPolygon,
} from './plane.ts';

/** In pixels, when seen from the side. */
const ARM_LENGTH = 72;
/** An axis that shows less than this part of its length points too nearly at the viewer to follow. */
const LEAST_FORESHORTENING = 0.2;
/** A normal within 3° of an axis snaps to it. */
const SNAP_COSINE = Math.cos((3 * Math.PI) / 180);

export function planeWidget(workspace: Workspace, canvas: HTMLCanvasElement): Part {
  const chevrons = svg('path', { class: 'chevrons', d: 'M-3-3.5-6.5 0-3 3.5M3-3.5 6.5 0 3 3.5' });
  const section = svg('polygon', { class: 'section' });
  const rim = svg('polygon', { class: 'rim' });
  const arm = svg('line', { class: 'arm' });
  const tip = knob('tip', 6, 'Drag to turn the plane');
  const handle = knob('handle', 12, 'Drag to move the plane', chevrons);
  const picture = svg('svg', { 'aria-hidden': 'true' }, section, rim, arm, tip, handle);
  const element = html('div', { class: 'widget plane' }, picture);
  const projector = (): Projector =>
    new Projector(workspace.scene.camera.pose, canvas.clientWidth, canvas.clientHeight);

  for (const [target, begin] of [
    [handle, slide],
    [rim, slide],
    [tip, turn],
  ] as const) {
    followDrags(target, () => {
      const plane = planeOf(workspace.selected);
      const stage = workspace.selected as Stage;
      const drag = plane && begin(stage, plane, projector());
      // A file that finishes opening meanwhile takes the stage away.
      return drag && ((shift) => stage.node.disposed || drag(shift));
    });
  }
  passWheel(element, canvas);

  const sync = (): void => {
    const plane = planeOf(workspace.selected);
    const view = projector();
    const depth = plane ? view.depth(plane.origin) : 0;
    element.hidden = !(depth > 0);
    if (!plane || element.hidden) return;
    const inFront = trimPolygon(sectionOf(plane), (point) => view.depth(point) - depth / 100);
    const points = inFront.map((corner) => view.project(corner)).join(' ');
    for (const polygon of [section, rim]) setAttributes(polygon, { points });
    const [x1, y1] = view.project(plane.origin);
    const [x2, y2] = view.project(tipOf(plane, view));
    const degrees = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
    setAttributes(arm, { x1, y1, x2, y2 });
    setAttributes(handle, { transform: `translate(${x1} ${y1}) rotate(${degrees})` });
    setAttributes(tip, { transform: `translate(${x2} ${y2})` });
  };
  return { element, sync };
}

function tipOf({ origin, normal }: Plane, view: Projector): Vec3 {
  return along(origin, normal, ARM_LENGTH * view.pixelSize(origin));
}

/** Keeps the handle as near to the pointer as the plane's axis allows. */
function slide(stage: Stage, plane: Plane, view: Projector): Drag {
  const { origin } = plane;
  const axis = axisOf(plane);
  const unit = view.pixelSize(origin);
  const ahead = along(origin, axis, unit);
  const [x0, y0] = view.project(origin);
  const [x1, y1] = view.project(ahead);
  const shown = Math.hypot(x1 - x0, y1 - y0);
  const recession = view.pixelSize(ahead) / unit;
  return ([dx, dy]) => {
    if (shown < LEAST_FORESHORTENING) return movePlane(stage, offsetOf(plane) - dy * unit);
    // In perspective, t units along the axis show as f·t·r / (1 + t·(r − 1)), where f is what one
    // unit shows as and r is the ratio of depths over it. This is that, solved for t.
    const steps = (dx * (x1 - x0) + dy * (y1 - y0)) / shown ** 2;
    const divisor = Math.max(recession - steps * (recession - 1), Number.EPSILON);
    movePlane(stage, offsetOf(plane) + (unit * steps) / divisor);
  };
}

/** Rolls the tip over a ball around the origin, on the half where it started. */
function turn(stage: Stage, { origin, normal }: Plane, view: Projector): Drag {
  const frame = (['x', 'y', 'z'] as const).map((axis) => view.toWorld(toUnitVector(axis)));
  const [right, up, near] = frame.map((axis) => vec3.dot(axis, normal));
  return ([dx, dy]) => {
    const [x, y] = [right + dx / ARM_LENGTH, up - dy / ARM_LENGTH];
    const z = Math.sqrt(Math.max(1 - x * x - y * y, 0)) * (near < 0 ? -1 : 1);
    const turned = toUnitVector(view.toWorld([x, y, z]));
    const snaps = turned.some((part) => Math.abs(part) > SNAP_COSINE);
    stage.setOptions({
      origin,
      normal: turned.map((part) => Number(part.toFixed(snaps ? 0 : 3)) + 0),
    });
  };
}
