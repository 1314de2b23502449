import { html, type Part } from '../dom.ts';
import type { ChooseFiles } from '../file-intake.ts';
import type { Statistics } from '../overlays/statistics.ts';
import { listExports } from '../saving/exports.ts';
import type { Stage } from '../stage.ts';
import type { Workspace } from '../workspace.ts';
import { group, shownWhen } from './controls.ts';
import { dataPanel } from './data-panel.ts';
import { filterPanel } from './filter-panel.ts';
import { lookPanel } from './look-panel.ts';
import { pipelineList } from './pipeline-list.ts';
import { actionMenu } from './popover.ts';
import { scenePanel } from './scene-panel.ts';

export interface SidebarInit {
  readonly chooseFiles: ChooseFiles;
  readonly statistics: Statistics;
  takePicture(): Promise<Blob>;
}

/** The pipeline, and the panels of its selected stage. */
export function sidebar(
  workspace: Workspace,
  { chooseFiles, statistics, takePicture }: SidebarInit,
): Part {
  const isOpen = (): boolean => workspace.stages.length > 0;
  const open = actionMenu('Open', () => [
    { label: 'Files…', note: 'Data, or a saved scene', run: () => chooseFiles() },
    {
      label: 'Folder…',
      note: 'For a file that refers to others',
      run: () => chooseFiles({ folder: true }),
    },
    ...(isOpen()
      ? [
          {
            label: 'Add files…',
            note: 'Beside those that are open',
            run: () => chooseFiles({ adds: true }),
          },
        ]
      : []),
  ]);
  const save = actionMenu('Save', () => listExports(workspace, takePicture));
  const nothing = html('section', {}, html('p', { class: 'note' }, 'No file is open.'));
  const panels = group(
    html('div', { class: 'panels' }),
    pipelineList(workspace),
    inspector(workspace),
    scenePanel(workspace, statistics),
  );
  return group(
    html('aside', { 'aria-label': 'Controls' }),
    group(html('header'), html('h1', {}, 'Cellwright'), open, shownWhen(isOpen, group(save))),
    shownWhen(isOpen, panels),
    shownWhen(() => !isOpen(), group(nothing)),
  );
}

function inspector(workspace: Workspace): Part {
  const element = html('div');
  let shown: Stage | undefined;
  let panels: Part[] = [];
  const panelsOf = (stage: Stage): Part[] => [
    ...(stage.filter ? [filterPanel(stage, () => workspace.stages)] : []),
    shownWhen(() => stage.node.output?.kind !== 'field', lookPanel(stage, workspace.timeline)),
    dataPanel(stage),
  ];
  const sync = (): void => {
    const stage = workspace.selected;
    if (stage !== shown) {
      shown = stage;
      panels = stage ? panelsOf(stage) : [];
      element.replaceChildren(...panels.map((panel) => panel.element));
    }
    for (const panel of panels) panel.sync();
  };
  return { element, sync };
}
