import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { formatCount } from '../number-text.ts';
import type { Stage } from '../stage.ts';
import { DEFINITIONS, labelOf } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { group } from './controls.ts';

/** The files and filters, with a button for each filter that can follow the selected one. */
export function pipelineList(workspace: Workspace): Part {
  const list = html('ul', { class: 'stages' });
  const rows = new Map<Stage, Part>();
  const sync = (): void => {
    const { stages } = workspace;
    for (const [stage, { element }] of rows) {
      if (stages.includes(stage)) continue;
      const hadFocus = element.matches(':focus-within');
      element.remove();
      rows.delete(stage);
      if (hadFocus)
        rows
          .get(workspace.selected as Stage)
          ?.element.querySelector('button')
          ?.focus();
    }
    for (const [index, stage] of stages.entries()) {
      const row = rows.get(stage) ?? stageRow(workspace, stage);
      if (!rows.has(stage)) list.insertBefore(row.element, list.children[index] ?? null);
      rows.set(stage, row);
      row.sync();
    }
  };
  const adders = DEFINITIONS.map(({ name, summary }) => {
    const add = (): void => {
      if (workspace.selected) workspace.addFilter(workspace.selected, { filter: name });
    };
    return button(
      { 'aria-label': `Add ${name}`, title: summary },
      add,
      icon('plus'),
      labelOf(name),
    );
  });
  return group(
    html('section', { 'aria-label': 'Pipeline' }),
    html('h2', {}, 'Pipeline'),
    { element: list, sync },
    html('div', { class: 'adders' }, ...adders),
  );
}

function stageRow(workspace: Workspace, stage: Stage): Part {
  const { label, actor } = stage;
  const detail = html('span', { class: 'detail' });
  const name = html('span', { class: 'name' }, label);
  const select = button(
    { class: 'select', title: label },
    () => workspace.select(stage),
    name,
    detail,
  );
  select.style.setProperty('--depth', String(stage.depth));
  const toggle = button(
    { class: 'quiet toggle', 'aria-label': `Show ${label}` },
    () => stage.setLook({ visible: !actor.visible }),
    icon('eye'),
    icon('shutEye'),
  );
  const remove = button(
    { class: 'quiet', 'aria-label': `Remove ${label}` },
    () => workspace.remove(stage),
    icon('cross'),
  );
  const element = html('li', {}, select, toggle, remove);
  const sync = (): void => {
    element.classList.toggle('failed', actor.error !== undefined);
    setAttributes(select, { 'aria-current': String(stage === workspace.selected) });
    setAttributes(toggle, { 'aria-pressed': String(actor.visible) });
    detail.textContent = describe(stage);
  };
  return { element, sync };
}

function describe({ node, cellCount }: Stage): string {
  if (node.error) return 'failed';
  if (cellCount === undefined) return '';
  return `${formatCount(cellCount)} ${cellCount === 1 ? 'cell' : 'cells'}`;
}
