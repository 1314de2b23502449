import { button, html, icon, type Part, setAttributes } from '../dom.ts';
import { formatCount } from '../number-text.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import { group } from './controls.ts';
import { filterMenu } from './filter-menu.ts';

/** The files and filters, as a tree, with the menu of filters. */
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
  return group(
    html('section', { 'aria-label': 'Pipeline' }),
    html('h2', {}, 'Pipeline'),
    { element: list, sync },
    filterMenu(workspace),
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
  select.classList.toggle('branch', stage.depth > 0);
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
    const progress = workspace.progressOf(stage.node);
    element.classList.toggle('running', progress !== undefined);
    element.style.setProperty('--progress', String(progress ?? 0));
    detail.textContent = describe(stage);
  };
  return { element, sync };
}

function describe({ node, cellCount }: Stage): string {
  if (node.error) return 'failed';
  if (node.output?.kind === 'field') return 'field data';
  if (cellCount === undefined) return '';
  return `${formatCount(cellCount)} ${cellCount === 1 ? 'cell' : 'cells'}`;
}
