/**
 * The format of a saved scene, which docs/saved-scenes.md describes. Every later release must open what
 * this one writes: see the files in test/unit/viewer/scenes. Whatever an older release could not
 * show raises the version, and `parseScene` then brings older scenes up to date before its checks.
 */
import type { Vec3 } from '../../src/data/bounds.ts';
import type { Color } from '../../src/gpu/color.ts';

export const SCENE_FORMAT = 'cellwright-scene';
export const SCENE_VERSION = 1;

/** Options by the names that the library gives them. Those that are left out have their default. */
export type SavedOptions = Readonly<Record<string, unknown>>;

/** Those that choose what is read. Permissions and limits are never taken from a saved scene. */
export const SAVED_READ_OPTIONS = ['name', 'arrays', 'time', 'step', 'piece', 'pieces'] as const;

export interface SavedFile {
  readonly id: string;
  /** A path from the scene's own folder, or a URL. */
  readonly file: string;
  readonly options?: SavedOptions;
}

export interface SavedSource {
  readonly id: string;
  readonly source: string;
  readonly options?: SavedOptions;
}

export interface SavedFilter {
  readonly id: string;
  readonly filter: string;
  /** The id of an earlier node. */
  readonly input: string;
  /** A second input is the id of an earlier node. An open end is `"Infinity"` or `"-Infinity"`. */
  readonly options?: SavedOptions;
}

export type SavedNode = SavedFile | SavedSource | SavedFilter;

/** A property, an assembly or a view. Options name any of these, and nodes, by their ids. */
export interface SavedPart {
  readonly id: string;
  readonly options?: SavedOptions;
}

export interface SavedActor {
  readonly node: string;
  readonly options?: SavedOptions;
}

/** What a scene or a viewer shows, as plain JSON. It names its files, and does not hold them. */
export interface SavedScene {
  readonly format: typeof SCENE_FORMAT;
  readonly version: number;
  readonly nodes: readonly SavedNode[];
  readonly properties?: readonly SavedPart[];
  readonly assemblies?: readonly SavedPart[];
  /** A node without one is hidden. */
  readonly actors: readonly SavedActor[];
  readonly camera?: SavedOptions;
  /** The first is `scene.view`. */
  readonly views?: readonly SavedPart[];
  readonly lights?: readonly SavedOptions[];
  readonly time?: number;
  readonly background?: Color;
  readonly antialias?: boolean;
  readonly culling?: SavedOptions;
  readonly lod?: SavedOptions;
  readonly tessellation?: SavedOptions;
  /** What only a viewer draws. */
  readonly annotations?: {
    readonly orientationAxes?: boolean;
    readonly boundsAxes?: boolean;
    readonly labels?: readonly { readonly text: string; readonly position?: Vec3 }[];
  };
  /** The id of the node whose controls show. */
  readonly selected?: string;
}

/** JSON has no infinity, which the ends of ranges and boxes may be. */
export function encodeEnds(options: SavedOptions): SavedOptions {
  return JSON.parse(
    JSON.stringify(options, (_, value) =>
      value === Infinity || value === -Infinity ? String(value) : value,
    ),
  );
}

export function decodeEnds(
  options: SavedOptions,
  kinds: Readonly<Record<string, { kind: unknown } | undefined>>,
): SavedOptions {
  const decode = (end: unknown): unknown =>
    end === 'Infinity' || end === '-Infinity' ? Number(end) : end;
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => {
      const kind = kinds[name]?.kind;
      const hasEnds = Array.isArray(value) && (kind === 'range' || kind === 'bounds');
      return [name, hasEnds ? value.map(decode) : value];
    }),
  );
}
