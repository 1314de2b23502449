import { toUrl } from '#to-url';
import type { Source } from '../../src/io/sources/source.ts';
import type { Actor } from '../actor.ts';
import type { Assembly } from '../assembly.ts';
import type { CameraOptions } from '../camera.ts';
import type { Handle } from '../handle.ts';
import type { PipelineNode } from '../pipeline-node.ts';
import type { Scene } from '../scene.ts';
import type { View } from '../view.ts';
import { rulesOf, takesData } from './definitions.ts';
import { parseScene } from './parse-scene.ts';
import type { AnyNode } from './save-nodes.ts';
import {
  decodeEnds,
  type SavedFile,
  type SavedFilter,
  type SavedOptions,
  type SavedScene,
  type SavedSource,
} from './saved-scene.ts';

export interface LoadSceneOptions {
  /** Where the JSON lies, which its paths start from. Default: the page's address, or in Node the working folder. */
  base?: string | URL;
  /** What to read in place of some of the files that it names, by name. Default: none. */
  files?: Readonly<Record<string, Source>>;
}

/** What `loadScene` has added: actors in their saved order, and the rest by their saved ids. */
export interface LoadedScene {
  readonly nodes: Readonly<Record<string, PipelineNode>>;
  readonly actors: readonly Actor[];
  readonly assemblies: Readonly<Record<string, Assembly>>;
  readonly views: Readonly<Record<string, View>>;
}

/**
 * Adds what was saved, as an object or as JSON text, to a scene, and sets its camera, time and
 * background. Nothing is read yet. A damaged or newer scene throws, and changes nothing.
 */
export function loadScene(
  scene: Scene,
  saved: SavedScene | string,
  options: LoadSceneOptions = {},
): LoadedScene {
  const checked = parseScene(saved, 'that was given');
  const before = new Set(scene.handles.values());
  try {
    return build(scene, checked, options);
  } catch (thrown) {
    for (const handle of scene.handles.values()) if (!before.has(handle)) handle.dispose();
    throw thrown;
  }
}

/** Adds a saved source or filter. */
export function addComputed(
  scene: Scene,
  entry: SavedFilter | SavedSource,
  nodeOf: (id: string) => AnyNode,
): AnyNode {
  const rules = rulesOf(entry);
  const link = (id: unknown): unknown => (Array.isArray(id) ? id.map(link) : nodeOf(id as string));
  const options = Object.entries(decodeEnds(entry.options ?? {}, rules)).map(([name, value]) => [
    name,
    takesData(rules[name]) ? link(value) : value,
  ]);
  const [owner, method] =
    'filter' in entry ? [nodeOf(entry.input), entry.filter] : [scene, entry.source];
  return (owner as unknown as Record<string, (options: object) => AnyNode>)[method](
    Object.fromEntries(options),
  );
}

/** Applies the settings that do not depend on what is in the scene. */
export function applySettings(scene: Scene, { culling, lod, tessellation }: SavedScene): void {
  scene.culling.set(culling ?? {});
  scene.lod.set(lod ?? {});
  scene.tessellation.set(tessellation ?? {});
}

function addFile(
  scene: Scene,
  { file, options }: SavedFile,
  { base = './', files = {} }: LoadSceneOptions,
): AnyNode {
  if (Object.hasOwn(files, file)) {
    const source = files[file];
    return scene.load(source, {
      ...options,
      ...(Array.isArray(source) && source.length > 1 && { entry: file }),
    });
  }
  const address = /^(https?|file):\/\//i.test(file)
    ? file
    : file.split('/').map(encodeURIComponent).join('/');
  return scene.load(new URL(address, toUrl(String(base))), options);
}

function build(scene: Scene, saved: SavedScene, given: LoadSceneOptions): LoadedScene {
  const handles = new Map<unknown, Handle>();
  const find = (id: unknown): unknown =>
    Array.isArray(id) ? id.map(find) : (handles.get(id) ?? id);
  const nodeOf = (id: string): AnyNode => handles.get(id) as AnyNode;
  const link = (options: SavedOptions = {}): Record<string, unknown> => {
    const linked: Record<string, unknown> = { ...options };
    for (const name of ['parent', 'property', 'backface', 'view', 'data'])
      if (name in options) linked[name] = find(options[name]);
    if (Array.isArray(options.lod)) linked.lod = options.lod.map(link);
    return linked;
  };
  const make = <Entry extends { id: string }, Made extends Handle>(
    entries: readonly Entry[] = [],
    create: (entry: Entry, index: number) => Made,
  ): Record<string, Made> =>
    Object.fromEntries(
      entries.map((entry, i) => [
        entry.id,
        handles.set(entry.id, create(entry, i)).get(entry.id) as Made,
      ]),
    );

  const nodes = make(saved.nodes, (entry) =>
    'file' in entry ? addFile(scene, entry, given) : addComputed(scene, entry, nodeOf),
  );
  const views = make(saved.views, ({ options: { camera, ...rest } = {} }, index) => {
    if (index === 0) return scene.view;
    if (typeof camera === 'string')
      return scene.addView({ ...rest, camera: (find(camera) as View).camera });
    const view = scene.addView(rest);
    view.camera.set((camera ?? {}) as CameraOptions);
    return view;
  });
  const properties = make(saved.properties, ({ options }) => scene.createProperty(options));
  const assemblies = make(saved.assemblies, ({ options }) => scene.addAssembly(link(options)));
  for (const light of saved.lights ?? []) scene.addLight(link(light));
  const actors = saved.actors.map(({ node, options = {} }) => {
    const actor = scene.add(nodeOf(node), link(options));
    // A plain colour turns the active scalars off, but they may have been turned on again since.
    return options.colorBy === undefined && options.color === undefined
      ? actor.set({ colorBy: undefined })
      : actor;
  });
  for (const property of Object.values(properties)) property.dispose();

  applySettings(scene, saved);
  scene.view.set(saved.views?.[0]?.options ?? {});
  scene.set({ background: saved.background, antialias: saved.antialias });
  scene.clock.set({ time: saved.time });
  if (saved.camera) scene.camera.set(saved.camera);
  return { nodes: nodes as LoadedScene['nodes'], actors, assemblies, views };
}
