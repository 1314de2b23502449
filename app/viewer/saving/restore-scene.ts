import { CellwrightError } from '../../../src/errors.ts';
import type { ActorOptions } from '../../actor-options.ts';
import { addComputed, applySettings } from '../../saving/load-scene.ts';
import type { SavedScene } from '../../saving/saved-scene.ts';
import { DEFAULT_ANNOTATIONS } from '../annotations.ts';
import type { TakeFile } from '../opener.ts';
import type { Stage } from '../stage.ts';
import { labelOf } from '../steps.ts';
import type { Workspace } from '../workspace.ts';

/** The list has a row for each node, and no place for the rest. */
const MOST_ROWS = 1000;

/** Refuses a scene that the viewer could not show as it was saved. */
export function checkListable(saved: SavedScene): void {
  const { nodes, actors } = saved;
  const beyond = Object.entries({
    assemblies: saved.assemblies?.length,
    views: saved.views?.length,
    lights: saved.lights?.length,
    'shared or back-face properties': saved.properties?.length,
    'given levels of detail': actors.some(({ options }) => Array.isArray(options?.lod)),
    'two actors of one node': new Set(actors.map(({ node }) => node)).size < actors.length,
    'options for reading a file': nodes.some(
      (node) => 'file' in node && Object.keys(node.options ?? {}).some((key) => key !== 'name'),
    ),
    [`more than ${MOST_ROWS} nodes`]: nodes.length > MOST_ROWS,
  }).find(([, isThere]) => isThere);
  if (!beyond) return;
  const message = `The viewer cannot show a scene with ${beyond[0]}; open it with loadScene`;
  throw new CellwrightError('unsupported', message);
}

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
    const node = addComputed(workspace.scene, entry, (id) => stageOf(id).node);
    const parent = 'input' in entry ? stageOf(entry.input) : undefined;
    stages.set(entry.id, workspace.addStage({ node, label: labelOf(node.kind), look, parent }));
  }
  applySettings(workspace.scene, saved);
  workspace.annotate({ ...DEFAULT_ANNOTATIONS, ...saved.annotations });
  workspace.select(stages.get(saved.selected) ?? workspace.selected);
  if (saved.camera) workspace.scene.camera.set(saved.camera);
}
