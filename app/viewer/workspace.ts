import { type Bounds, EMPTY_BOUNDS, isEmptyBounds, unionOfBounds } from '../../src/data/bounds.ts';
import { type CellwrightError, toCellwrightError } from '../../src/errors.ts';
import { type Color, toRgb } from '../../src/gpu/color.ts';
import { sameOption } from '../../src/options.ts';
import type { Actor } from '../actor.ts';
import type { ActorOptions } from '../actor-options.ts';
import { Emitter } from '../emitter.ts';
import { addComputed } from '../saving/load-scene.ts';
import type { Scene } from '../scene.ts';
import { type Annotations, DEFAULT_ANNOTATIONS } from './annotations.ts';
import { fitSource } from './fit-source.ts';
import { Opener } from './opener.ts';
import { type DataFile, nameOfPath } from './recipe.ts';
import { Stage, type StageInit } from './stage.ts';
import { OUTLINE_LOOK, outlineOf } from './stand-ins.ts';
import { ADDITIONS, type AnyNode, addStep, fileOptionsOf, labelOf, type Step } from './steps.ts';
import { Timeline } from './timeline.ts';

interface WorkspaceEvents {
  /** Something that a panel shows may be different. */
  change: [];
  /** Something that the user asked for has failed. A frame's failures are the scene's to report. */
  error: [error: CellwrightError];
  warning: [message: string];
  /** New files are on the screen. */
  opened: [];
}

/** A grey that shows on light and dark alike. */
/** What the viewer has open, apart from any page: its files, their filters and the selection. */
export class Workspace {
  readonly scene: Scene;
  readonly events = new Emitter<WorkspaceEvents>();
  readonly opener: Opener = new Opener(this);
  readonly timeline: Timeline;
  /** Depth first, as they are listed. */
  #stages: Stage[] = [];
  #selected: Stage | undefined;
  #isDark = false;
  #isDisposed = false;
  #annotations = DEFAULT_ANNOTATIONS;
  /** The box that stands for each file while only filters of it show. */
  readonly #outlines = new Map<Stage, Actor>();
  /** How far each running node has come, from 0 to 1. */
  readonly #progress = new WeakMap<object, number>();

  constructor(scene: Scene) {
    this.scene = scene;
    this.timeline = new Timeline(scene, () => this.changed());
    const note = (node: object, fraction?: number): void => {
      if (fraction === undefined) this.#progress.delete(node);
      else this.#progress.set(node, fraction);
      this.changed();
    };
    scene.on('start', (node) => note(node, 0));
    scene.on('progress', (fraction, node) => note(node, fraction));
    scene.on('end', (node) => note(node));
    scene.on('error', () => this.changed());
    scene.on('output', (node) => {
      const stage = this.#stages.find((candidate) => candidate.node === node);
      stage?.followOutput();
      if (stage?.file) this.#outline(stage);
      this.changed();
    });
  }

  get stages(): readonly Stage[] {
    return this.#stages;
  }

  get selected(): Stage | undefined {
    return this.#selected;
  }

  get annotations(): Annotations {
    return this.#annotations;
  }

  /** Whether the background is. */
  get isDark(): boolean {
    return this.#isDark;
  }

  get disposed(): boolean {
    return this.#isDisposed;
  }

  /** The box around all that shows, as of the last frame. */
  get bounds(): Bounds {
    return [...this.#stages.map(({ actor }) => actor), ...this.#outlines.values()]
      .filter(({ visible }) => visible)
      .map(({ bounds }) => bounds)
      .reduce(unionOfBounds, EMPTY_BOUNDS);
  }

  /** None unless the node is running. */
  progressOf(node: AnyNode): number | undefined {
    return this.#progress.get(node);
  }

  select(stage: Stage | undefined): void {
    this.#selected = stage;
    this.changed();
  }

  setBackground(background: Color = 'white'): void {
    const [red, green, blue] = toRgb(background);
    this.#isDark = 0.3 * red + 0.59 * green + 0.11 * blue < 0.5;
    this.scene.set({ background });
    this.changed();
  }

  annotate(changes: Partial<Annotations>): void {
    this.#annotations = { ...this.#annotations, ...changes };
    this.changed();
  }

  /** Runs something that the user asked for, and reports its failure. */
  async attempt(work: () => unknown): Promise<void> {
    try {
      await work();
    } catch (thrown) {
      this.events.emit('error', toCellwrightError(thrown));
    }
  }

  /** Lists a file that has been read. */
  addFile(file: DataFile, node: AnyNode, look: ActorOptions): Stage {
    const stage = this.addStage({ node, file, label: nameOfPath(file.path), look });
    this.#outline(stage);
    return stage;
  }

  /** Filters a stage, and shows the result in its place. */
  addFilter(parent: Stage, step: Step, choosesColors = true): Stage {
    const node = addStep(parent.node, step);
    const look = { ...parent.look, visible: true };
    const stage = this.addStage({ node, label: labelOf(step.filter), look, parent, choosesColors });
    if (!ADDITIONS.includes(step.filter)) parent.setLook({ visible: false });
    return stage;
  }

  /** Lists a shape, such as one to seed streamlines, sized to suit what is open. */
  addSource(source: string): Stage {
    const entry = { id: source, source, options: fitSource(source, this.bounds) };
    const node: AnyNode = addComputed(this.scene, entry, () => node);
    return this.addStage({ node, label: labelOf(source), look: {} });
  }

  addStage(init: Omit<StageInit, 'scene' | 'onChange'>): Stage {
    const { parent } = init;
    const stage = new Stage({ ...init, scene: this.scene, onChange: () => this.changed() });
    const before = this.#stages.findLastIndex((other) => !parent || other.isWithin(parent));
    this.#stages.splice(before + 1, 0, stage);
    this.select(stage);
    return stage;
  }

  /** Removes a stage with the filters after it. Its input shows again if nothing else of it does. */
  remove(stage: Stage): void {
    const { parent } = stage;
    this.#unlink(stage);
    // A stand-in for a file goes with the node that reads the file.
    ((stage.file && stage.node.input) || stage.node).dispose();
    this.#outlines.get(stage)?.dispose();
    this.#outlines.delete(stage);
    this.#stages = this.#stages.filter(({ node }) => !node.disposed);
    if (parent && !this.#showsAnyOf(parent)) parent.setLook({ visible: true });
    if (!parent) void this.attempt(() => this.timeline.refresh());
    this.select(this.#selected?.node.disposed ? (parent ?? this.#stages[0]) : this.#selected);
  }

  clear(): void {
    for (const stage of this.#stages.filter(({ parent }) => !parent)) this.remove(stage);
    this.annotate({ labels: [] });
  }

  dispose(): void {
    this.opener.cancel();
    this.timeline.setPlaying(false);
    this.#isDisposed = true;
    this.events.clear();
    this.scene.dispose();
  }

  changed(): void {
    if (this.#isDisposed) return;
    for (const [root, outline] of this.#outlines) {
      outline.set({ visible: !root.actor.visible && this.#showsAnyOf(root) });
    }
    this.events.emit('change');
  }

  /** Fits a file's box to its latest result, which in a series may move. */
  #outline(root: Stage): void {
    const bounds = root.summary?.bounds ?? EMPTY_BOUNDS;
    const actor = this.#outlines.get(root);
    if (isEmptyBounds(bounds) || sameOption(bounds, actor?.node.output?.bounds)) return;
    if (actor) actor.node.set({ dataset: outlineOf(bounds) });
    else
      this.#outlines.set(
        root,
        this.scene.add(outlineOf(bounds), { ...OUTLINE_LOOK, visible: false }),
      );
  }

  /** A filter that has part of a branch as a second input outlives the branch. */
  #unlink(branch: Stage): void {
    const going = new Set<unknown>(
      this.#stages.filter((stage) => stage.isWithin(branch)).map(({ node }) => node),
    );
    for (const { node, filter } of this.#stages) {
      if (!filter || going.has(node)) continue;
      for (const option of fileOptionsOf(filter.name)) {
        const value = (node.options as Record<string, unknown>)[option];
        if (Array.isArray(value)) node.set({ [option]: value.filter((item) => !going.has(item)) });
        else if (going.has(value)) node.set({ [option]: undefined });
      }
    }
  }

  #showsAnyOf(branch: Stage): boolean {
    return this.#stages.some((stage) => stage.actor.visible && stage.isWithin(branch));
  }
}
