/** The ends of the selected `sampleLine`, as knobs that are dragged across the view. */
import type { Vec3 } from '../../../src/data/bounds.ts';
import { html, type Part, setAttributes, svg } from '../dom.ts';
import { followDrags, knob, passWheel } from '../overlays/knobs.ts';
import { Projector } from '../overlays/projector.ts';
import { along } from '../plane/plane.ts';
import type { Workspace } from '../workspace.ts';

const ENDS = ['start', 'end'] as const;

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
        const moved = along(start, view.toWorld([dx, -dy, 0]), unit);
        stage.setOptions({ [ENDS[index]]: moved.map((part) => Number(part.toFixed(digits))) });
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
