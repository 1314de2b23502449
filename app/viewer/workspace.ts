import { isEmptyBounds } from '../../src/data/bounds.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { findArray, isDataset } from '../../src/data/dataset.ts';
import { summarizeBlocks } from '../../src/data/summarize-blocks.ts';
import { type CellwrightError, toCellwrightError } from '../../src/errors.ts';
import type { Actor } from '../actor.ts';
import type { ActorOptions } from '../actor-options.ts';
import { Emitter } from '../emitter.ts';
import type { Scene } from '../scene.ts';
import { chooseColorArray, chooseSteps } from './first-look.ts';
import type { FileRecipe, Presentation } from './recipe.ts';
import { Stage } from './stage.ts';
import { outlineOf, verticesOf } from './stand-ins.ts';
import { type AnyNode, addStep, labelOf, type Step } from './steps.ts';

interface WorkspaceEvents {
  /** Something that a panel shows may be different. */
  change: [];
  /** A file could not be opened as asked. Later failures are the scene's to report. */
  error: [error: CellwrightError];
  warning: [message: string];
}

interface Reading {
  readonly file: FileRecipe;
  readonly node: AnyNode;
  progress: number;
}

/** A grey that shows on light and dark alike. */
const OUTLINE_LOOK: ActorOptions = { color: '#8d96a3', lineWidth: 0.5, visible: false };

/** What the viewer has open, apart from any page: its files, their filters and the selection. */
export class Workspace {
  readonly scene: Scene;
  readonly events = new Emitter<WorkspaceEvents>();
  /** Depth first, as they are listed. */
  #stages: Stage[] = [];
  #selected: Stage | undefined;
  #readings: Reading[] = [];
  /** The box that stands for each file while only filters of it show. */
  readonly #outlines = new Map<Stage, Actor>();

  constructor(scene: Scene) {
    this.scene = scene;
    scene.on('output', () => this.#changed());
    scene.on('error', () => this.#changed());
    scene.on('progress', (fraction, node) => {
      const reading = this.#readings.find((candidate) => candidate.node === node);
      if (!reading) return;
      reading.progress = fraction;
      this.#changed();
    });
  }

  get stages(): readonly Stage[] {
    return this.#stages;
  }

  get selected(): Stage | undefined {
    return this.#selected;
  }

  /** The files that are being opened. */
  get readings(): readonly Readonly<Reading>[] {
    return this.#readings;
  }

  select(stage: Stage | undefined): void {
    this.#selected = stage;
    this.#changed();
  }

  /** Shows files in place of what is open, which stays if none of them can be read. */
  async open(files: readonly FileRecipe[], { look, camera }: Presentation = {}): Promise<void> {
    const { scene } = this;
    this.cancelOpening();
    const readings = files.map((file) => {
      return { file, node: scene.load<DataObject>(file.source, { name: file.name }), progress: 0 };
    });
    this.#readings = readings;
    this.#changed();
    await Promise.all(readings.map(({ node }) => this.#read(node)));
    if (this.#readings !== readings) return;
    this.#readings = [];
    this.#changed();

    const read = readings.filter(({ node }) => !node.disposed);
    if (read.length === 0) return;
    for (const stage of this.#stages.filter(({ parent }) => !parent)) this.remove(stage);
    // With nothing to show, this leaves the direction for the scene to choose from the new data.
    scene.camera.fit();
    for (const { file, node } of read) this.#show(file, node, look);
    if (camera?.from) scene.camera.fit(camera);
    await scene.settled();
    if (camera?.viewUp && !camera.from) scene.camera.fit(camera);
  }

  cancelOpening(): void {
    for (const { node } of this.#readings) node.dispose();
    this.#readings = [];
    this.#changed();
  }

  /** Filters a stage, and shows the result in its place. */
  addFilter(parent: Stage, step: Step): Stage {
    const node = addStep(parent.node, step);
    const label = labelOf(step.filter);
    const stage = this.#addStage(node, label, { ...parent.look, visible: true }, parent);
    parent.setLook({ visible: false });
    return stage;
  }

  /** Removes a stage with the filters after it. Its input shows again if nothing else of it does. */
  remove(stage: Stage): void {
    const { parent } = stage;
    stage.node.dispose();
    this.#outlines.get(stage)?.dispose();
    this.#outlines.delete(stage);
    this.#stages = this.#stages.filter(({ node }) => !node.disposed);
    if (parent && !this.#showsAnyOf(parent)) parent.setLook({ visible: true });
    this.select(this.#selected?.node.disposed ? (parent ?? this.#stages[0]) : this.#selected);
  }

  async #read(node: AnyNode): Promise<void> {
    try {
      await node.update();
    } catch (thrown) {
      if (!node.disposed) this.events.emit('error', toCellwrightError(thrown));
      node.dispose();
    }
  }

  #show({ name, steps = [] }: FileRecipe, loaded: AnyNode, look: ActorOptions = {}): void {
    const data = loaded.output as DataObject;
    const dataset = summarizeBlocks(data);
    const isCloud = isDataset(data) && data.cellCount === 0 && data.pointCount > 0;
    const node = isCloud ? this.scene.source(verticesOf(dataset)) : loaded;
    if (isCloud) loaded.dispose();

    let colored = chooseColorArray(dataset);
    try {
      if (look.colorBy && steps.length === 0) colored = findArray(dataset, look.colorBy);
    } catch (thrown) {
      this.events.emit('error', toCellwrightError(thrown));
      look = { ...look, colorBy: undefined };
    }
    const chosen = { colorBy: colored?.array.name ?? null, association: colored?.association };
    const root = this.#addStage(node, name, look.colorBy ? look : { ...look, ...chosen });
    if (isEmptyBounds(dataset.bounds)) {
      this.events.emit('warning', `${name} has no points to draw`);
    } else {
      this.#outlines.set(root, this.scene.add(outlineOf(dataset.bounds), OUTLINE_LOOK));
    }
    if (steps.length > 0) steps.reduce((parent, step) => this.addFilter(parent, step), root);
    else for (const step of chooseSteps(dataset, colored)) this.addFilter(root, step);
  }

  #addStage(node: AnyNode, label: string, look: ActorOptions, parent?: Stage): Stage {
    const onChange = (): void => this.#changed();
    const stage = new Stage({ scene: this.scene, node, label, parent, look, onChange });
    const before = this.#stages.findLastIndex((other) => !parent || isWithin(other, parent));
    this.#stages.splice(before + 1, 0, stage);
    this.select(stage);
    return stage;
  }

  #showsAnyOf(branch: Stage): boolean {
    return this.#stages.some((stage) => stage.actor.visible && isWithin(stage, branch));
  }

  #changed(): void {
    for (const [root, outline] of this.#outlines) {
      outline.set({ visible: !root.actor.visible && this.#showsAnyOf(root) });
    }
    this.events.emit('change');
  }
}

function isWithin(stage: Stage | undefined, branch: Stage): boolean {
  return stage !== undefined && (stage === branch || isWithin(stage.parent, branch));
}
