/** What is drawn over the picture, both in the page and in a saved PNG. */
import type { Vec3 } from '../../../src/data/bounds.ts';
import type { TextLabel } from '../annotations.ts';
import { html } from '../dom.ts';
import type { Workspace } from '../workspace.ts';
import { paintBoundsAxes, paintOrientation } from './paint-axes.ts';
import { Pen } from './pen.ts';
import { type Pixel, Projector } from './projector.ts';

const MARGIN = 16;

/** @param size That of the picture, in CSS pixels. */
export function paintAnnotations(
  workspace: Workspace,
  target: HTMLCanvasElement,
  size: Pixel,
): void {
  const context = target.getContext('2d');
  if (!context || workspace.stages.length === 0 || !(size[0] > 0)) return;
  context.save();
  context.scale(target.width / size[0], target.height / size[1]);
  const view = new Projector(workspace.scene.camera.pose, ...size);
  const pen = new Pen(context, view, workspace.isDark);
  const { orientationAxes, boundsAxes, labels } = workspace.annotations;
  if (boundsAxes) paintBoundsAxes(pen, workspace.bounds);
  if (orientationAxes) paintOrientation(pen);
  for (const { filter, actor, options } of workspace.stages) {
    // The line itself is mostly hidden inside the data.
    if (filter?.name === 'sampleLine' && actor.visible && options.start && options.end) {
      paintLine(pen, options.start as Vec3, options.end as Vec3);
    }
  }
  pen.setFont(15, 600);
  for (const [line, { text }] of labels.filter(({ position }) => !position).entries()) {
    pen.text(text, [MARGIN, MARGIN + 10 + 22 * line], pen.ink, 'left');
  }
  for (const label of labels) paintLabel(pen, label);
  context.restore();
}

/** The scene's picture with its annotations, on a canvas of its own. */
export function composePicture(
  workspace: Workspace,
  picture: HTMLCanvasElement,
  size: Pixel = [picture.clientWidth, picture.clientHeight],
): HTMLCanvasElement {
  const copy = html('canvas', { width: picture.width, height: picture.height });
  copy.getContext('2d')?.drawImage(picture, 0, 0);
  paintAnnotations(workspace, copy, size);
  return copy;
}

function paintLine(pen: Pen, start: Vec3, end: Vec3): void {
  const { view } = pen;
  if (view.depth(start) <= 0 || view.depth(end) <= 0) return;
  const ends = [view.project(start), view.project(end)] as const;
  pen.line(...ends, pen.paper, 3.5);
  pen.line(...ends, pen.ink, 1.5);
  for (const at of ends) pen.dot(at, 3);
}

function paintLabel(pen: Pen, { text, position }: TextLabel): void {
  const { view, context } = pen;
  if (!position || view.depth(position) <= 0) return;
  const [x, y] = view.project(position);
  pen.setFont(12, 500);
  const width = pen.widthOf(text) + 14;
  const side = x + 16 + width > view.width ? -1 : 1;
  const [left, middle] = [x + side * 16 - (side < 0 ? width : 0), y - 26];
  pen.line([x, y], [x + side * 20, middle + 6], pen.ink);
  pen.dot([x, y], 3.5);
  Object.assign(context, { fillStyle: pen.paper, strokeStyle: pen.faint, lineWidth: 1 });
  context.beginPath();
  context.roundRect(left, middle - 11, width, 22, 5);
  context.fill();
  context.stroke();
  pen.text(text, [left + width / 2, middle + 0.5], pen.ink);
}
