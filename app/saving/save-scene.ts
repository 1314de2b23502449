/** Everything is read from the world, so that what systems have written there is saved too. */
import { hasComponent, query } from 'bitecs';
import { toUrl } from '#to-url';
import { LOD_RULES } from '../../components/lod.ts';
import type { StoreBase } from '../../components/store.ts';
import { CULLED_FACES, REPRESENTATIONS } from '../../src/gpu/frame.ts';
import type { NamedFile } from '../../src/io/sources/source.ts';
import { hasOwnColor } from '../../systems/read-style.ts';
import type { Actor } from '../actor.ts';
import { Assembly } from '../assembly.ts';
import type { LoadOptions } from '../node-kinds.ts';
import { PipelineNode } from '../pipeline-node.ts';
import type { Scene } from '../scene.ts';
import { View } from '../view.ts';
import { readRow } from './read-row.ts';
import { type AnyNode, NodeList, refuseToSave } from './save-nodes.ts';
import {
  encodeEnds,
  SAVED_READ_OPTIONS,
  type SavedFile,
  type SavedOptions,
  type SavedPart,
  type SavedScene,
  SCENE_FORMAT,
  SCENE_VERSION,
} from './saved-scene.ts';

export interface SaveSceneOptions {
  /**
   * Where the JSON will lie. Files in that folder are named by their paths from it, and others by
   * their URLs. Default: the page's address, or in Node the working folder.
   */
  base?: string | URL;
}

/**
 * What a scene shows, as plain JSON for `loadScene`. It names files, and does not hold them. It
 * throws if the picture depends on a dataset in memory, a texture, a culler, or a filter of your own.
 */
export function saveScene(scene: Scene, { base = './' }: SaveSceneOptions = {}): SavedScene {
  return JSON.parse(JSON.stringify(new Saver(scene, new URL('.', toUrl(String(base)))).save()));
}

function fileOf(node: AnyNode, folder: URL): Omit<SavedFile, 'id'> | undefined {
  if (node.kind !== 'load' || node.input) return undefined;
  const all = node.options as LoadOptions;
  const { source, entry, name } = all;
  const given = SAVED_READ_OPTIONS.filter((option) => all[option] !== undefined);
  const options =
    given.length > 0 ? Object.fromEntries(given.map((key) => [key, all[key]])) : undefined;
  if (typeof source === 'string' && !/^(blob|data):/.test(source)) {
    const path = decodeURIComponent(source.slice(folder.href.length));
    const isPlain = source.startsWith(folder.href) && !/[?#%:\\]/.test(path);
    return { file: isPlain ? path : source, options };
  }
  const set = Array.isArray(source) ? (source as NamedFile[]) : [];
  const file = entry ?? (set.length === 1 ? set[0].path : name);
  return file
    ? { file, options }
    : refuseToSave('a file without a name', 'give load the option name or entry');
}

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

class Saver {
  readonly #scene: Scene;
  readonly #nodes: NodeList;
  readonly #views: View[];
  readonly #properties = new Map<number, SavedPart>();
  readonly #assemblies = new Map<Assembly, SavedPart>();

  constructor(scene: Scene, folder: URL) {
    this.#scene = scene;
    this.#nodes = new NodeList((node) => fileOf(node, folder));
    this.#views = [...scene.handles.values()].filter((handle) => handle instanceof View);
  }

  save(): SavedScene {
    const scene = this.#scene;
    const { world, handles } = scene.context;
    const { Culling, Detail, Highlight, Light, Screen, Tessellation } = world.components;
    const { cullers, ...culling } = readRow(Culling, scene.culling.entity);
    if ((cullers as Set<unknown>).size > 0) refuseToSave('a culler', 'remove it while you save');
    const shown = scene.actors.filter(({ entity }) => !hasComponent(world, entity, Highlight));
    const actors = shown.map((actor) => ({
      node: this.#nodes.idOf(actor.node),
      options: unlessEmpty(this.#actorOptions(actor)),
    }));
    for (const handle of handles.values()) {
      if (handle instanceof Assembly) this.#assemblyId(handle);
      // Nothing in the picture needs the remaining nodes, so those that cannot be saved are left out.
      if (handle instanceof PipelineNode) ignoreRefusal(() => this.#nodes.idOf(handle));
    }
    const { background, antialias } = readRow(Screen, query(world, [Screen])[0]);
    const lights = [...query(world, [Light])].map((light) => this.#withViews(Light, light));
    const views = this.#views.map((view) => this.#view(view));
    return {
      format: SCENE_FORMAT,
      version: SCENE_VERSION,
      nodes: this.#nodes.nodes,
      properties: unlessEmpty([...this.#properties.values()]),
      assemblies: unlessEmpty([...this.#assemblies.values()]),
      actors,
      views: views.length > 1 || views[0].options ? views : undefined,
      lights: unlessEmpty(lights),
      camera: { ...scene.camera.pose },
      time: scene.clock.time,
      background: background as SavedScene['background'],
      antialias: antialias as boolean | undefined,
      culling: unlessEmpty(culling),
      lod: unlessEmpty(readRow(Detail, scene.lod.entity)),
      tessellation: unlessEmpty(readRow(Tessellation, scene.tessellation.entity)),
    };
  }

  #viewId(view: View | undefined): string {
    return `view${this.#views.indexOf(view as View) + 1}`;
  }

  /** Of views that share a camera, the first has the pose, and the others name that view. */
  #view(view: View): SavedPart {
    const {
      bit: _,
      camera: __,
      ...options
    } = readRow(this.#scene.world.components.View, view.entity);
    const first = this.#views.find(({ camera }) => camera === view.camera);
    if (view !== this.#scene.view)
      options.camera = first === view ? view.camera.pose : this.#viewId(first);
    return { id: this.#viewId(view), options: unlessEmpty(options) };
  }

  #withViews(store: StoreBase, entity: number): Record<string, unknown> {
    const { bit } = this.#scene.world.components.View;
    const { views, ...options } = readRow(store, entity);
    if (views === undefined) return options;
    const within = this.#views.filter((view) => bit[view.entity] & (views as number));
    return { ...options, view: within.map((view) => this.#viewId(view)) };
  }

  #propertyOptions(entity: number): SavedOptions {
    const choices = { representation: REPRESENTATIONS, cull: CULLED_FACES };
    const options = readRow(this.#scene.world.components.Property, entity, choices);
    return options.texture ? refuseToSave('a texture', 'set it to null while you save') : options;
  }

  #propertyId(entity: number): string {
    const saved = this.#properties.get(entity) ?? {
      id: `property${this.#properties.size + 1}`,
      options: this.#propertyOptions(entity),
    };
    this.#properties.set(entity, saved);
    return saved.id;
  }

  /** An assembly's looks are saved with its actors. */
  #assemblyId(assembly: Assembly): string {
    let saved = this.#assemblies.get(assembly);
    if (!saved) {
      const options = this.#placement(assembly);
      saved = { id: `assembly${this.#assemblies.size + 1}`, options };
      this.#assemblies.set(assembly, saved);
    }
    return saved.id;
  }

  #placement({ entity, parent }: Actor | Assembly): SavedOptions {
    const { Nesting, Transform, UserMatrix } = this.#scene.world.components;
    const { parent: _, hasMatrix, ...switches } = readRow(Nesting, entity);
    return {
      ...readRow(Transform, entity),
      ...(hasMatrix ? readRow(UserMatrix, entity) : {}),
      ...(parent && { parent: this.#assemblyId(parent) }),
      ...switches,
    };
  }

  #actorOptions(actor: Actor): SavedOptions {
    const { world, clock } = this.#scene;
    const { ColorChoice, Follower, Held, Mapper, Shown } = world.components;
    const { entity } = actor;
    const property = Mapper.property[entity];
    const isShared = property !== entity && (Held.shared[property] || Held.holders[property] > 1);
    // Among an actor's own options, a colour would turn its active scalars off.
    const isOverruled = ColorChoice.colorBy[entity] === undefined && hasOwnColor(world, property);
    const look =
      isShared || isOverruled
        ? { property: this.#propertyId(property) }
        : this.#propertyOptions(property);
    const { backface, ...shown } = this.#withViews(Shown, entity);
    const { arrayComponent: component, ...colors } = readRow(ColorChoice, entity);
    // A series keeps the range of the step that it was first shown at, which a new scene cannot know.
    if (clock.time !== undefined) colors.range ??= actor.range;
    return encodeEnds({
      ...this.#placement(actor),
      ...look,
      ...colors,
      component,
      ...shown,
      backface: backface && this.#propertyId(backface as number),
      faceCamera: hasComponent(world, entity, Follower) || undefined,
      ...this.#levels(entity),
    });
  }

  #levels(actor: number): SavedOptions {
    const { world, handles } = this.#scene.context;
    const { Lod, LodRule, Mapper } = world.components;
    const levels = Lod.levels[actor]?.map(({ entity, distance, error }) => ({
      data: this.#nodes.idOf(handles.get(Mapper.node[entity]) as AnyNode),
      property: Mapper.property[entity] ? this.#propertyId(Mapper.property[entity]) : undefined,
      distance,
      error,
    }));
    return {
      ...(hasComponent(world, actor, Lod) && {
        lod: levels ?? (Lod.isLazy[actor] ? 'auto' : true),
      }),
      ...(hasComponent(world, actor, LodRule) && readRow(LodRule, actor, { lodBy: LOD_RULES })),
    };
  }
}

function ignoreRefusal(save: () => void): void {
  try {
    save();
  } catch (thrown) {
    if ((thrown as { code?: string }).code !== 'unsupported') throw thrown;
  }
}
