import type { FrameStats } from '../../../systems/system.ts';
import { html, type Part } from '../dom.ts';
import { formatCount } from '../number-text.ts';
import { type Binding, type Row, table } from '../panels/controls.ts';
import type { Workspace } from '../workspace.ts';

/** The panel, and whether it shows. */
export interface Statistics extends Part, Binding<boolean> {}

/** What the last frame that drew anything did, with its time by system. */
export function frameStatistics(workspace: Workspace): Statistics {
  const element = html('div', { class: 'card statistics', hidden: true });
  let last: FrameStats | undefined;
  const sync = (): void => {
    if (!element.hidden && last) element.replaceChildren(...tablesOf(last));
  };
  workspace.scene.on('frame', (stats) => {
    if (stats.drawCalls === 0) return;
    last = { ...stats, systemMs: { ...stats.systemMs } };
    sync();
  });
  const set = (isShown: boolean): void => {
    element.hidden = !isShown;
    workspace.changed();
  };
  return { element, sync, label: 'Statistics', get: () => !element.hidden, set };
}

function tablesOf({
  actorsVisible,
  actorsCulled,
  drawCalls,
  triangles,
  systemMs,
}: FrameStats): Node[] {
  const total = Object.values(systemMs).reduce((sum, ms) => sum + ms, 0);
  const times = Object.entries({ ...systemMs, Frame: total });
  return [
    table([
      ['Triangles', formatCount(triangles)],
      ['Draw calls', formatCount(drawCalls)],
      ['Actors', `${actorsVisible} in view, ${actorsCulled} culled`],
    ]),
    table(times.map(([name, ms]): Row => [name, `${ms.toFixed(2)} ms`])),
  ];
}
