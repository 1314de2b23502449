import { centerOfBounds, isEmptyBounds, type Vec3 } from '../../../src/data/bounds.ts';
import type { TextLabel } from '../annotations.ts';
import { button, html, icon, type Part } from '../dom.ts';
import { roundPoint } from '../number-text.ts';
import type { Statistics } from '../overlays/statistics.ts';
import type { Workspace } from '../workspace.ts';
import { checkbox, field, group, shownWhen, tupleBoxes, wordsBox } from './controls.ts';

/** What belongs to the whole picture: axes, labels and the frame's statistics. */
export function scenePanel(workspace: Workspace, statistics: Statistics): Part {
  const toggle = (name: 'orientationAxes' | 'boundsAxes', label: string, hint: string): Part => {
    const set = (isOn: boolean): void => workspace.annotate({ [name]: isOn });
    return field(label, hint, checkbox({ label, get: () => workspace.annotations[name], set }));
  };
  const { camera } = workspace.scene;
  const parallel = checkbox({
    label: 'Parallel projection',
    get: () => camera.pose.parallel,
    set: (isOn) => void camera.set({ parallel: isOn }),
  });
  const add = (label: TextLabel): void =>
    workspace.annotate({ labels: [...workspace.annotations.labels, label] });
  const middle = (): Vec3 => {
    const { bounds } = workspace;
    return isEmptyBounds(bounds) ? [0, 0, 0] : roundPoint(centerOfBounds(bounds), bounds);
  };
  const fields = group(
    html('div', { class: 'fields' }),
    field('Parallel', 'Projects in parallel, without perspective', parallel),
    toggle('orientationAxes', 'Orientation', 'Shows the directions of x, y and z in a corner'),
    toggle('boundsAxes', 'Bounds axes', 'Shows scales along the box around the data'),
    field(
      'Statistics',
      'Shows what the last frame drew, and its time by system',
      checkbox(statistics),
    ),
    labelList(workspace),
    field(
      'Add text',
      'A label marks a point. A double click on the data adds one there',
      button({}, () => add({ text: 'Caption' }), 'Caption'),
      button({}, () => add({ text: 'Label', position: middle() }), 'Label'),
    ),
  );
  return group(html('details'), html('summary', {}, 'Scene'), fields);
}

function labelList(workspace: Workspace): Part {
  const element = html('div', { class: 'fields' });
  const rows: Part[] = [];
  const sync = (): void => {
    const { length } = workspace.annotations.labels;
    while (rows.length > length) rows.pop()?.element.remove();
    while (rows.length < length) {
      const row = labelRow(workspace, rows.length);
      rows.push(row);
      element.append(row.element);
    }
    element.hidden = length === 0;
    for (const row of rows) row.sync();
  };
  return { element, sync };
}

function labelRow(workspace: Workspace, index: number): Part {
  const name = `Text ${index + 1}`;
  const labels = (): readonly TextLabel[] => workspace.annotations.labels;
  const edit = (changes: Partial<TextLabel>): void =>
    workspace.annotate({ labels: labels().with(index, { ...labels()[index], ...changes }) });
  const remove = (): void => workspace.annotate({ labels: labels().toSpliced(index, 1) });
  const position = tupleBoxes(['x', 'y', 'z'], {
    label: name,
    get: () => labels()[index]?.position,
    set: ([x, y, z]) => edit({ position: [x, y, z] }),
  });
  return field(
    name,
    'Its words, and the point that it marks',
    wordsBox({ label: name, get: () => labels()[index]?.text, set: (text) => edit({ text }) }),
    button({ class: 'quiet', 'aria-label': `Remove ${name.toLowerCase()}` }, remove, icon('cross')),
    shownWhen(
      () => labels()[index].position !== undefined,
      group(html('div', { class: 'controls line' }), ...position),
    ),
  );
}
