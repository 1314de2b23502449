import type { Stage } from '../stage.ts';
import { type AnyNode, mapInputs, type Options } from '../steps.ts';
import type { Workspace } from '../workspace.ts';
import { encodeEnds, type SavedScene, SCENE_FORMAT, SCENE_VERSION } from './saved-scene.ts';

export function saveScene({ stages, scene, annotations, selected }: Workspace): SavedScene {
  const nodes: SavedScene['nodes'][number][] = [];
  const ids = new Map<AnyNode | undefined, string>();
  /** Lists a node after all its inputs, and gives its id. */
  const list = (node: AnyNode): string => {
    const known = ids.get(node);
    if (known) return known;
    const { file, parent } = stages.find((stage) => stage.node === node) as Stage;
    const step = { filter: node.kind, options: node.options as Options };
    const body = file
      ? { file: file.path }
      : {
          filter: node.kind,
          input: list((parent as Stage).node),
          options: encodeEnds(mapInputs(step, list)),
        };
    const id = `${file ? 'file' : node.kind}${nodes.length + 1}`;
    nodes.push({ id, ...body });
    ids.set(node, id);
    return id;
  };
  const actors = stages.map(({ node, look, actor }) => {
    // A series keeps the range of the step that it was first shown at, which a new scene cannot know.
    const isSeries = scene.clock.time !== undefined && look.colorBy;
    const range = look.range ?? (isSeries ? actor.range : undefined);
    return { node: list(node), options: { ...look, range } };
  });
  const saved: SavedScene = {
    format: SCENE_FORMAT,
    version: SCENE_VERSION,
    nodes,
    actors,
    camera: { ...scene.camera.pose },
    time: scene.clock.time,
    annotations,
    selected: ids.get(selected?.node),
  };
  return JSON.parse(JSON.stringify(saved));
}
