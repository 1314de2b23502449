import { isEmptyBounds } from '../../src/data/bounds.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { findArray, isDataset } from '../../src/data/dataset.ts';
import { summarizeBlocks } from '../../src/data/summarize-blocks.ts';
import { toCellwrightError } from '../../src/errors.ts';
import type { ActorOptions } from '../actor-options.ts';
import { chooseColorArray, chooseSteps } from './first-look.ts';
import {
  type DataFile,
  type FileRecipe,
  type FindFile,
  nameOfPath,
  pathsOf,
  type Recipe,
} from './recipe.ts';
import { checkListable, restoreScene } from './saving/restore-scene.ts';
import { vertices } from './stand-ins.ts';
import { type AnyNode, mapInputs, type Step } from './steps.ts';
import type { Workspace } from './workspace.ts';

export interface Reading {
  readonly file: DataFile;
  readonly node: AnyNode;
  /** What shows it, if its own result would not. */
  standIn?: AnyNode;
}

/** Hands out a file that has been read, once for each time that the recipe names it. */
export type TakeFile = (path: string) => Reading;

/** Reads the files of a recipe, and then puts them in the place of what is open. */
export class Opener {
  readonly #workspace: Workspace;
  #readings: readonly Reading[] = [];

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** The files that are being read. */
  get readings(): readonly Reading[] {
    return this.#readings;
  }

  /** How much of those has been read, from 0 to 1. */
  get progress(): number {
    const parts = this.#readings.map(({ node }) =>
      node.disposed || node.output ? 1 : (this.#workspace.progressOf(node) ?? 0),
    );
    return parts.reduce((sum, part) => sum + part / parts.length, 0);
  }

  /**
   * What is open stays if none of the files can be read, or if a saved scene lacks one.
   * Resolves to whether the recipe is showing, and reports its failures through the workspace.
   */
  async open(recipe: Recipe, find: FindFile, { adds = false } = {}): Promise<boolean> {
    let isShown = false;
    await this.#workspace.attempt(async () => {
      const { stages, timeline } = this.#workspace;
      if (recipe.scene) checkListable(recipe.scene);
      // With nothing open that this could disturb, a series is read at the right step at once.
      if (stages.length === 0) timeline.setTime(recipe.time ?? recipe.scene?.time);
      const readings = await this.#readAll(pathsOf(recipe), find);
      try {
        isShown = this.#show(recipe, readings, adds);
      } finally {
        for (const { node } of readings) node.dispose();
      }
      if (isShown) await this.#settle(recipe);
    });
    if (isShown) this.#workspace.events.emit('opened');
    return isShown;
  }

  cancel(): void {
    for (const { node } of this.#readings) node.dispose();
    this.#readings = [];
    this.#workspace.changed();
  }

  /** Gives those that could be read, and none if it is cancelled. */
  async #readAll(paths: readonly string[], find: FindFile): Promise<Reading[]> {
    const workspace = this.#workspace;
    const files = paths.map((path) => ({ ...find(path), path }));
    this.cancel();
    const readings = files.map((file) => {
      const options = { name: nameOfPath(file.path), entry: file.entry };
      return { file, node: workspace.scene.load<DataObject>(file.source, options) as AnyNode };
    });
    this.#readings = readings;
    const read = async (reading: Reading): Promise<void> => {
      const { node } = reading;
      try {
        const data = await node.update();
        if (isDataset(data) && data.cellCount === 0 && data.pointCount > 0) {
          reading.standIn = node.pipe(vertices);
          await reading.standIn.update();
        }
      } catch (thrown) {
        if (!node.disposed) workspace.events.emit('error', toCellwrightError(thrown));
        node.dispose();
      }
    };
    await Promise.all(readings.map(read));
    if (this.#readings !== readings) return [];
    this.#readings = [];
    workspace.changed();
    return readings.filter(({ node }) => !node.disposed);
  }

  /** Removes from `readings` those that it uses. */
  #show(recipe: Recipe, readings: Reading[], adds: boolean): boolean {
    const workspace = this.#workspace;
    const indexOf = (path: string): number => readings.findIndex(({ file }) => file.path === path);
    const isRead = (part: Recipe): boolean => pathsOf(part).every((path) => indexOf(path) >= 0);
    const take: TakeFile = (path) => {
      const [{ file, node, standIn }] = readings.splice(indexOf(path), 1);
      return { file, node: standIn ?? node };
    };
    const files = recipe.files?.filter((file) => isRead({ files: [file] })) ?? [];
    if (recipe.scene ? !isRead(recipe) : files.length === 0) return false;
    if (!adds) {
      workspace.clear();
      workspace.timeline.setTime(recipe.time ?? recipe.scene?.time);
      // With nothing to show, this leaves the direction for the scene to choose from the new data.
      workspace.scene.camera.fit();
    }
    if (recipe.scene) restoreScene(workspace, recipe.scene, take, recipe.look);
    for (const file of files) this.#showFile(file, take, recipe.look);
    return true;
  }

  async #settle({ camera, scene: saved }: Recipe): Promise<void> {
    const { scene, timeline } = this.#workspace;
    if (camera?.from && !saved) scene.camera.fit(camera);
    await Promise.all([timeline.refresh(), scene.settled()]);
    if (this.#workspace.disposed) return;
    if (saved ? camera?.from || camera?.viewUp : camera?.viewUp && !camera.from) {
      scene.camera.fit(camera);
    }
  }

  #showFile({ path, steps = [] }: FileRecipe, take: TakeFile, look: ActorOptions = {}): void {
    const workspace = this.#workspace;
    const { file, node } = take(path);
    const data = node.output as DataObject;
    const dataset = summarizeBlocks(data);
    let colored = chooseColorArray(dataset);
    try {
      if (look.colorBy && steps.length === 0) colored = findArray(dataset, look.colorBy);
    } catch (thrown) {
      workspace.events.emit('error', toCellwrightError(thrown));
      look = { ...look, colorBy: undefined };
    }
    const chosen = { colorBy: colored?.array.name ?? null, association: colored?.association };
    const root = workspace.addFile(file, node, look.colorBy ? look : { ...look, ...chosen });
    if (isEmptyBounds(dataset.bounds)) {
      const reason = data.kind === 'field' ? 'holds only field data, with' : 'has';
      workspace.events.emit('warning', `${root.label} ${reason} no points to draw`);
    }
    const linked = (step: Step): Step => ({
      ...step,
      options: mapInputs(step, (other) => {
        const second = take(other);
        return workspace.addFile(second.file, second.node, { visible: false }).node;
      }),
    });
    if (steps.length > 0) {
      steps.reduce(
        (parent, step) => workspace.addFilter(parent, linked(step), !look.colorBy),
        root,
      );
    } else for (const step of chooseSteps(dataset, colored)) workspace.addFilter(root, step);
  }
}
