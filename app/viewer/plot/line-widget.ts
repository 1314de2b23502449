/** The ends of the selected `sampleLine`, as knobs that are dragged within the box of its input. */
import { type Bounds, isEmptyBounds, type Vec3 } from '../../../src/data/bounds.ts';
import { html, type Part, setAttributes, svg } from '../dom.ts';
import { followDrags, knob, passWheel } from '../overlays/knobs.ts';
import { Projector } from '../overlays/projector.ts';
import { along } from '../plane/plane.ts';
import type { Workspace } from '../workspace.ts';

const ENDS = ['start', 'end'] as const;

/**
 * The nearest point of a box on the line of sight through a point, or else the nearest at all.
 * Without this, an end would leave a thin or flat part at once, and its plot would be empty.
 */
function keepWithin(box: Bounds | undefined, point: Vec3, sight: Vec3): Vec3 {
  if (!box || isEmptyBounds(box)) return point;
  let [enters, leaves] = [-Infinity, Infinity];
  for (const axis of [0, 1, 2].filter((each) => sight[each] !== 0)) {
    const steps = [0, 1].map((side) => (box[2 * axis + side] - point[axis]) / sight[axis]);
    enters = Math.max(enters, Math.min(...steps));
    leaves = Math.min(leaves, Math.max(...steps));
  }
  // Beside the box, `enters` is the greater, and the point goes to the side that it has passed.
  const [x, y, z] = along(
    point,
    sight,
    clamp(0, Math.min(enters, leaves), Math.max(enters, leaves)),
  );
  return [clamp(x, box[0], box[1]), clamp(y, box[2], box[3]), clamp(z, box[4], box[5])];
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function lineWidget(workspace: Workspace, canvas: HTMLCanvasElement): Part {
  const arm = svg('line', { class: 'arm' });
  const knobs = [
    knob('handle', 7, 'Drag to move the start of the line'),
    knob('tip', 7, 'Drag to move the end of the line'),
  ];
  const element = html(
    'div',
    { class: 'widget line-ends' },
    svg('svg', { 'aria-hidden': 'true' }, arm, ...knobs),
  );
  const projector = (): Projector =>
    new Projector(workspace.scene.camera.pose, canvas.clientWidth, canvas.clientHeight);
  const endsOf = (): Vec3[] => {
    const stage = workspace.selected;
    if (stage?.filter?.name !== 'sampleLine' || !stage.actor.visible) return [];
    return ENDS.flatMap((end) => (stage.options[end] ? [stage.options[end] as Vec3] : []));
  };

  for (const [index, target] of knobs.entries()) {
    followDrags(target, () => {
      const [stage, start, view] = [workspace.selected, endsOf()[index], projector()];
      if (!stage || !start) return undefined;
      const unit = view.pixelSize(start);
      // Digits finer than a tenth of a pixel would only clutter the panel.
      const digits = Math.min(Math.max(1 - Math.floor(Math.log10(unit)), 0), 100);
      return ([dx, dy]) => {
        if (stage.node.disposed) return;
        const free = along(start, view.toWorld([dx, -dy, 0]), unit);
        const moved = keepWithin(stage.input?.bounds, free, view.sightAt(free));
        stage.setOptions({
          [ENDS[index]]: moved.map((part) =>
            stage.input?.bounds.includes(part) ? part : Number(part.toFixed(digits)),
          ),
        });
      };
    });
  }
  passWheel(element, canvas);

  const sync = (): void => {
    const [ends, view] = [endsOf(), projector()];
    element.hidden = ends.length < 2 || !ends.every((end) => view.depth(end) > 0);
    if (element.hidden) return;
    const places = ends.map((end) => view.project(end));
    const [[x1, y1], [x2, y2]] = places;
    setAttributes(arm, { x1, y1, x2, y2 });
    for (const [i, place] of places.entries())
      setAttributes(knobs[i], { transform: `translate(${place})` });
  };
  return { element, sync };
}
