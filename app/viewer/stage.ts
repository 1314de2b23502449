import type { DataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { summarizeBlocks } from '../../src/data/summarize-blocks.ts';
import type { AnyFilter } from '../../src/filters/definition.ts';
import type { Actor } from '../actor.ts';
import type { ActorOptions } from '../actor-options.ts';
import type { Scene } from '../scene.ts';
import { followColors } from './first-look.ts';
import type { DataFile } from './recipe.ts';
import { type AnyNode, findFilter, findSource, type Options } from './steps.ts';

export interface StageInit {
  scene: Scene;
  node: AnyNode;
  label: string;
  parent?: Stage;
  file?: DataFile;
  look: ActorOptions;
  /** Whether its array was only inherited, and may give way to one that suits its result. */
  choosesColors?: boolean;
  onChange(): void;
}

/** A row of the viewer's pipeline: a file, a source or a filter, with the actor that shows it. */
export class Stage {
  readonly node: AnyNode;
  readonly actor: Actor;
  readonly label: string;
  readonly parent: Stage | undefined;
  /** Its filter or its source. None for a file. */
  readonly filter: AnyFilter<Options> | undefined;
  /** None for a filter or a source. */
  readonly file: DataFile | undefined;
  readonly #onChange: () => void;
  #look: ActorOptions;
  #choosesColors: boolean;
  #summarized: { output: DataObject; summary: Dataset } | undefined;

  constructor({ scene, node, label, parent, file, look, choosesColors, onChange }: StageInit) {
    this.file = file;
    this.#choosesColors = choosesColors === true;
    this.node = node;
    this.label = label;
    this.parent = parent;
    this.filter = parent ? findFilter(node.kind) : findSource(node.kind);
    this.actor = scene.add(node, { lod: 'auto', ...look });
    this.#look = look;
    this.#onChange = onChange;
  }

  /** The file at the head of its branch. */
  get root(): Stage {
    return this.parent?.root ?? this;
  }

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }

  /** Its last result's arrays and bounds. One dataset stands for all the blocks of a tree. */
  get summary(): Dataset | undefined {
    const { output } = this.node;
    if (!output) return undefined;
    if (this.#summarized?.output !== output) {
      this.#summarized = { output, summary: summarizeBlocks(output) };
    }
    return this.#summarized.summary;
  }

  /** The summary of what the filter works on, once that has been computed. */
  get input(): Dataset | undefined {
    return this.parent?.summary;
  }

  /** The filter's options with their defaults, or only those that are set if it refuses them. */
  get options(): Options {
    const given = this.node.options as Options;
    try {
      return this.filter && this.input ? this.filter.resolve(this.input, given) : given;
    } catch {
      // The run fails in the same way, and that is reported.
      return given;
    }
  }

  /** Of its last result. */
  get cellCount(): number | undefined {
    const { output } = this.node;
    return output?.kind === 'field' ? 0 : output?.cellCount;
  }

  get look(): ActorOptions {
    return this.#look;
  }

  setOptions(options: Options): void {
    this.node.set(options);
    this.#onChange();
  }

  /** Whether it is `other`, or a filter after it. */
  isWithin(other: Stage): boolean {
    return this === other || (this.parent?.isWithin(other) ?? false);
  }

  setLook(look: ActorOptions): void {
    if ('colorBy' in look) this.#choosesColors = false;
    this.#applyLook(look);
  }

  /** Call when it has a new result. */
  followOutput(): void {
    const { summary, input, parent } = this;
    if (!(this.#choosesColors && summary && input && parent)) return;
    const found = followColors(input, summary, parent.look);
    const [colorBy, association] = [found?.array.name ?? null, found?.association];
    if (colorBy === this.look.colorBy && association === this.look.association) return;
    const stale = colorBy === this.look.colorBy ? {} : { component: undefined, range: undefined };
    this.#applyLook({ colorBy, association, ...stale });
  }

  #applyLook(look: ActorOptions): void {
    this.actor.set(look);
    this.#look = { ...this.#look, ...look };
    this.#onChange();
  }
}
