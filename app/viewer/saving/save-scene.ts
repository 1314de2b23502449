import { NodeList } from '../../saving/save-nodes.ts';
import { type SavedScene, SCENE_FORMAT, SCENE_VERSION } from '../../saving/saved-scene.ts';
import type { Workspace } from '../workspace.ts';

export function saveScene({ stages, scene, annotations, selected }: Workspace): SavedScene {
  const list = new NodeList((node) => {
    const file = stages.find((stage) => stage.node === node)?.file;
    return file && { file: file.path };
  });
  const actors = stages.map(({ node, look, actor }) => {
    // A series keeps the range of the step that it was first shown at, which a new scene cannot know.
    const isSeries = scene.clock.time !== undefined && look.colorBy;
    const range = look.range ?? (isSeries ? actor.range : undefined);
    return { node: list.idOf(node), options: { ...look, range } };
  });
  const saved: SavedScene = {
    format: SCENE_FORMAT,
    version: SCENE_VERSION,
    nodes: list.nodes,
    actors,
    camera: { ...scene.camera.pose },
    time: scene.clock.time,
    annotations,
    selected: selected && list.idOf(selected.node),
  };
  return JSON.parse(JSON.stringify(saved));
}
