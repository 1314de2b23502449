import type { ActorOptions } from '../../actor-options.ts';
import { DEFAULT_ANNOTATIONS } from '../annotations.ts';
import type { TakeFile } from '../opener.ts';
import type { Stage } from '../stage.ts';
import { addStep, findFilter, labelOf, mapInputs } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { decodeEnds, type SavedScene } from './saved-scene.ts';

/**
 * Rebuilds a scene that has been checked, from files that have been read.
 * @param overrides Options that take the place of those of each actor.
 */
export function restoreScene(
  workspace: Workspace,
  saved: SavedScene,
  take: TakeFile,
  overrides: ActorOptions = {},
): void {
  const given = Object.entries(overrides).filter(([, value]) => value !== undefined);
  const stale = overrides.colorBy && {
    association: undefined,
    component: undefined,
    range: undefined,
  };
  const looks = new Map(saved.actors.map(({ node, options = {} }) => [node, options]));
  const stages = new Map<string | undefined, Stage>();
  const stageOf = (id: string): Stage => stages.get(id) as Stage;
  for (const entry of saved.nodes) {
    const own = looks.get(entry.id) ?? { visible: false };
    const look: ActorOptions = { ...own, ...(stale || {}), ...Object.fromEntries(given) };
    if ('file' in entry) {
      const { file, node } = take(entry.file);
      stages.set(entry.id, workspace.addFile(file, node, look));
      continue;
    }
    const { filter } = entry;
    const parent = stageOf(entry.input);
    const decoded = decodeEnds(entry.options ?? {}, findFilter(filter).options);
    const options = mapInputs({ filter, options: decoded }, (id) => stageOf(id).node);
    const node = addStep(parent.node, { filter, options });
    stages.set(entry.id, workspace.addStage({ node, label: labelOf(filter), look, parent }));
  }
  workspace.annotate({ ...DEFAULT_ANNOTATIONS, ...saved.annotations });
  workspace.select(stages.get(saved.selected) ?? workspace.selected);
  if (saved.camera) workspace.scene.camera.set(saved.camera);
}
