import { button, html, type Part } from '../dom.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import { group, shownWhen } from './controls.ts';
import { filterPanel } from './filter-panel.ts';
import { lookPanel } from './look-panel.ts';
import { pipelineList } from './pipeline-list.ts';

/** The pipeline, and the panels of its selected stage. */
export function sidebar(workspace: Workspace, chooseFiles: () => void): Part {
  const open = button({}, chooseFiles, 'Open…');
  const nothing = html('section', {}, html('p', { class: 'note' }, 'No file is open.'));
  const panels = group(
    html('div', { class: 'panels' }),
    pipelineList(workspace),
    inspector(workspace),
  );
  return group(
    html('aside', { 'aria-label': 'Controls' }),
    html('header', {}, html('h1', {}, 'Cellwright'), open),
    shownWhen(() => workspace.stages.length > 0, panels),
    shownWhen(() => workspace.stages.length === 0, group(nothing)),
  );
}

function inspector(workspace: Workspace): Part {
  const element = html('div');
  let shown: Stage | undefined;
  let panels: Part[] = [];
  const sync = (): void => {
    const stage = workspace.selected;
    if (stage !== shown) {
      shown = stage;
      panels = stage ? [...(stage.filter ? [filterPanel(stage)] : []), lookPanel(stage)] : [];
      element.replaceChildren(...panels.map((panel) => panel.element));
    }
    for (const panel of panels) panel.sync();
  };
  return { element, sync };
}
