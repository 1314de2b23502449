import type { PickResult } from '../../picking/pick-types.ts';
import { html } from '../dom.ts';
import { formatValues, roundPoint } from '../number-text.ts';
import { type Row, table } from '../panels/controls.ts';
import type { Workspace } from '../workspace.ts';

const MOST_VALUES = 16;
const GAP = 16;

export interface HoverCard {
  readonly element: HTMLElement;
  /** What is under the pointer. */
  readonly picked: PickResult | undefined;
}

/** The value under the pointer; with Shift, or under a tap, all values. A double click leaves a label there. */
export function hoverCard(workspace: Workspace, canvas: HTMLCanvasElement): HoverCard {
  const element = html('div', { class: 'card hover', hidden: true });
  const card = { element, picked: undefined as PickResult | undefined };
  const colorOf = ({ actor }: PickResult): string | null | undefined =>
    workspace.stages.find((stage) => stage.actor === actor)?.look.colorBy;
  const show = (pick: PickResult | undefined, event: PointerEvent): void => {
    const { clientX, clientY, shiftKey, pointerType } = event;
    card.picked = pick;
    element.hidden = !pick;
    if (!pick) return;
    const position = roundPoint(pick.position, workspace.bounds);
    const most = shiftKey || pointerType === 'touch' ? MOST_VALUES : 1;
    element.replaceChildren(
      ...[valueRows(pick, colorOf(pick)).slice(0, most)]
        .filter(({ length }) => length > 0)
        .map(table),
      table([
        ['Position', formatValues(position)],
        ['Cell', String(pick.cellId)],
      ]),
    );
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const beside = (at: number, size: number, room: number): string =>
      `${Math.max(at + GAP + size < room ? at + GAP : at - GAP - size, 0)}px`;
    element.style.left = beside(clientX - left, element.offsetWidth, width);
    element.style.top = beside(clientY - top, element.offsetHeight, height);
  };
  workspace.scene.on('hover', show);
  workspace.scene.on('click', (pick, event) => event.pointerType === 'touch' && show(pick, event));
  canvas.addEventListener('pointerdown', (event) => {
    if (event.pointerType === 'touch') show(undefined, event);
  });
  canvas.addEventListener('dblclick', ({ offsetX, offsetY }) => {
    void workspace.attempt(async () => {
      // Without the controls, nothing could remove a label again.
      const pick = canvas.closest('.bare')
        ? undefined
        : await workspace.scene.pick(offsetX, offsetY);
      if (!pick) return;
      const position = roundPoint(pick.position, workspace.bounds);
      const text = valueRows(pick, colorOf(pick))[0]?.join(' = ') ?? formatValues(position);
      workspace.annotate({ labels: [...workspace.annotations.labels, { text, position }] });
    });
  });
  return card;
}

/** The array that gives the colours comes first. */
function valueRows({ values }: PickResult, colorBy: string | null | undefined): Row[] {
  return Object.entries(values)
    .filter(([name]) => name === colorBy || !name.startsWith('vtk'))
    .sort(([a], [b]) => Number(b === colorBy) - Number(a === colorBy))
    .map(([name, value]) => [name, formatValues([value].flat(), 4)]);
}
