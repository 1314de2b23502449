import { CellwrightError, quote } from '../../src/errors.ts';
import { droppedFiles } from '../../src/io/sources/dropped-files.ts';
import { findEntries } from '../../src/io/sources/entries.ts';
import { FileSet } from '../../src/io/sources/file-set.ts';
import { type NamedFile, portableSource } from '../../src/io/sources/source.ts';
import { parseScene } from '../saving/parse-scene.ts';
import { SCENE_FORMAT } from '../saving/saved-scene.ts';
import { html } from './dom.ts';
import { type FindFile, isScenePath, nameOfPath, type Presentation } from './recipe.ts';
import type { Workspace } from './workspace.ts';

export interface Choosing {
  readonly folder?: boolean;
  /** Whether the files join those that are open. */
  readonly adds?: boolean;
}

export type ChooseFiles = (choosing?: Choosing) => void;

interface Intake {
  isOn(): boolean;
  onFiles(files: Promise<NamedFile[]>, adds: boolean): void;
}

const MOST_FILES = 64;
/** A saved scene names its format this near its start. */
const SCENE_HEAD_BYTES = 4096;

/**
 * Takes the files and folders that are dropped on an element, which has the class `dropping` while
 * they hover. Returns a function that opens the system's file chooser.
 */
export function takeFiles(target: HTMLElement, { isOn, onFiles }: Intake): ChooseFiles {
  const hover = (event: DragEvent, isOver: boolean): boolean => {
    if (!isOn() || !event.dataTransfer?.types.includes('Files')) return false;
    event.preventDefault();
    target.classList.toggle('dropping', isOver);
    return true;
  };
  target.addEventListener('dragover', (event) => hover(event, true));
  target.addEventListener('dragleave', (event) => {
    hover(event, target.contains(event.relatedTarget as Node | null));
  });
  target.addEventListener('drop', (event) => {
    if (hover(event, false))
      onFiles(droppedFiles(event.dataTransfer as DataTransfer), event.shiftKey);
  });

  const input = html('input', { type: 'file', multiple: true, hidden: true });
  let isAdding = false;
  input.addEventListener('change', () => {
    const files = portableSource(input.files ?? []) as NamedFile[];
    if (files.length > 0) onFiles(Promise.resolve(files), isAdding);
    // Or else choosing the same file again would be no change.
    input.value = '';
  });
  target.append(input);
  return ({ folder = false, adds = false } = {}) => {
    isAdding = adds;
    input.webkitdirectory = folder;
    input.click();
  };
}

/** Opens a set's saved scene if it has one, or else each of its files that no other refers to. */
export async function openSet(
  workspace: Workspace,
  files: readonly NamedFile[],
  { adds = false, ...presentation }: Presentation & Choosing = {},
): Promise<boolean> {
  const scenes: NamedFile[] = [];
  for (const file of files.filter(({ path }) => isScenePath(path))) {
    if (files.length === 1 || (await textOf(file, SCENE_HEAD_BYTES)).includes(SCENE_FORMAT)) {
      scenes.push(file);
    }
  }
  if (scenes.length === 1) {
    const [{ path }] = scenes;
    const scene = parseScene(await textOf(scenes[0]), nameOfPath(path));
    return workspace.opener.open({ ...presentation, scene }, besideScene(workspace, files, path));
  }
  const entries = await findEntries(files);
  if (entries.length === 0 || entries.length > MOST_FILES) {
    throw new CellwrightError(
      'bad-option',
      entries.length === 0
        ? `None of these ${files.length} files is a VTK, STL, PLY or OBJ file`
        : `These are ${entries.length} separate files; open at most ${MOST_FILES}, or a .pvd or .series file that lists them`,
    );
  }
  // A dropped folder's own name is no part of the paths that a scene saved into it would need.
  const [folder] = /^[^/]+\//.exec(entries[0]) ?? [''];
  const top = entries.every((entry) => entry.startsWith(folder)) ? folder : '';
  const recipe = { ...presentation, files: entries.map((at) => ({ path: at.slice(top.length) })) };
  return workspace.opener.open(recipe, (path) => ({ source: files, entry: top + path }), { adds });
}

function textOf({ data }: NamedFile, bytes?: number): Promise<string> {
  return new Blob([data as BlobPart]).slice(0, bytes).text();
}

/** A scene's files came with it, or are open already. */
function besideScene(workspace: Workspace, files: readonly NamedFile[], at: string): FindFile {
  const set = new FileSet(files);
  return (path) => {
    const { id } = set.entry(at).resolve(path, undefined as never);
    if (set.paths.includes(id)) return { source: files, entry: id };
    const open = workspace.stages.flatMap(({ file }) => file ?? []);
    const found =
      open.find((file) => file.path === path) ??
      open.find((file) => nameOfPath(file.path) === nameOfPath(path));
    if (found) return found;
    throw new CellwrightError(
      'unreadable',
      `The scene needs the file ${quote(path)}; open the two together, or that file first`,
    );
  };
}
