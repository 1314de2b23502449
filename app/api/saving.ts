export { type LoadedScene, type LoadSceneOptions, loadScene } from '../saving/load-scene.ts';
export { type SaveSceneOptions, saveScene } from '../saving/save-scene.ts';
export type { SavedScene } from '../saving/saved-scene.ts';
