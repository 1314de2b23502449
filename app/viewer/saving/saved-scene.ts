/**
 * The format of a saved scene, which docs/viewer.md describes. Every later release must open what
 * this one writes: see the files in test/unit/viewer/scenes. Whatever an older release could not
 * show raises the version, and `parseScene` then brings older scenes up to date before its checks.
 */
import type { Vec3 } from '../../../src/data/bounds.ts';
import type { Recipe } from '../recipe.ts';
import { mapInputs } from '../steps.ts';

export const SCENE_FORMAT = 'cellwright-scene';
export const SCENE_VERSION = 1;

/** Options by the names that the library gives them. Those that are left out have their default. */
export type SavedOptions = Readonly<Record<string, unknown>>;

export interface SavedFile {
  readonly id: string;
  /** A path from the scene's own folder, or a URL. */
  readonly file: string;
}

export interface SavedFilter {
  readonly id: string;
  readonly filter: string;
  /** The id of an earlier node. */
  readonly input: string;
  /** A second input is the id of an earlier node. An open end is `"Infinity"` or `"-Infinity"`. */
  readonly options?: SavedOptions;
}

export interface SavedActor {
  readonly node: string;
  readonly options?: SavedOptions;
}

/** What a viewer shows, as plain JSON. It names its files, and does not hold them. */
export interface SavedScene {
  readonly format: typeof SCENE_FORMAT;
  readonly version: number;
  readonly nodes: readonly (SavedFile | SavedFilter)[];
  /** At most one for each node. A node without one is hidden. */
  readonly actors: readonly SavedActor[];
  readonly camera?: SavedOptions;
  readonly time?: number;
  readonly annotations?: {
    readonly orientationAxes?: boolean;
    readonly boundsAxes?: boolean;
    readonly labels?: readonly { readonly text: string; readonly position?: Vec3 }[];
  };
  /** The id of the node whose controls show. */
  readonly selected?: string;
}

export function isScenePath(path: string): boolean {
  return /\.json$/i.test(path);
}

/** Every file that a recipe names, as often as it does. */
export function pathsOf({ files = [], scene }: Recipe): string[] {
  const paths = scene?.nodes.flatMap((node) => ('file' in node ? node.file : [])) ?? [];
  for (const { path, steps = [] } of files) {
    paths.push(path);
    for (const step of steps) mapInputs(step, (other) => paths.push(other));
  }
  return paths;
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
