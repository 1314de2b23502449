import { hasComponent } from 'bitecs';
import type { Dataset } from '../../src/data/dataset.ts';
import { CellwrightError, toCellwrightError } from '../../src/errors.ts';
import type { Actor } from '../actor.ts';
import { NodeLocator } from '../picking/node-locator.ts';
import type {
  PickBoxOptions,
  Picked,
  PickedCells,
  PickOptions,
  PickResult,
  Rectangle,
  SelectOptions,
} from '../picking/pick-types.ts';
import type { Selection } from '../picking/selection.ts';
import { PipelineNode } from '../pipeline-node.ts';
import type { SceneOptions } from '../scene-options.ts';
import { ActorScene } from './actors.ts';
import type { SceneEvents } from './core.ts';

type Picker = typeof import('../picking/picker.ts');

let picker: Picker | undefined;

async function loadPicker(): Promise<Picker> {
  picker ??= await import('../picking/picker.ts');
  return picker;
}

const POINTER_EVENTS: readonly string[] = ['hover', 'pointerdown', 'click'];

/** The part of a scene that answers what lies under the pointer. */
export abstract class PickingScene extends ActorScene {
  /** Until its pointer is watched. */
  #canvas: SceneOptions['canvas'];
  #selection: Selection | undefined;

  /** @internal */
  constructor(options: SceneOptions) {
    super(options);
    this.#canvas = options.canvas;
  }

  /**
   * The nearest visible, pickable thing at a pixel, if there is one. It waits only if a worker has
   * yet to build the locator of what is on screen.
   * @param x CSS pixels from the left of the picture.
   * @param y CSS pixels from its top.
   */
  async pick(x: number, y: number, options: PickOptions = {}): Promise<PickResult | undefined> {
    return (picker ?? (await loadPicker())).pick(this, x, y, options);
  }

  /** The cells behind a rectangle, at any depth, for each visible, pickable actor that has some. */
  async pickBox(rectangle: Rectangle, options: PickBoxOptions = {}): Promise<PickedCells[]> {
    return (picker ?? (await loadPicker())).pickBox(this, rectangle, options);
  }

  /** Highlights what was picked, in place of any earlier selection. With nothing, it clears that. */
  select(picks?: Picked | readonly Picked[], options: SelectOptions = {}): this {
    // Whoever has a pick has loaded its code.
    if (picker) this.#selection ??= new picker.Selection(this);
    else if ([picks ?? []].flat().length > 0) {
      throw new CellwrightError('bad-option', 'select takes results of pick or pickBox');
    }
    this.#selection?.set(picks, options);
    return this;
  }

  /** The selected cells, as they are in each actor's latest result. */
  get selection(): PickedCells[] {
    return this.#selection?.items ?? [];
  }

  /** The actors, in the order that they were added, without those of the selection's highlight. */
  override get actors(): Actor[] {
    const { world } = this;
    return super.actors.filter(
      ({ entity }) => !hasComponent(world, entity, world.components.Highlight),
    );
  }

  /** Queries by position on a node's result, which follow it as it changes. */
  locator(node: PipelineNode<object, Dataset>): NodeLocator {
    if (node instanceof PipelineNode && node.context === this.context) return new NodeLocator(node);
    throw new CellwrightError('bad-option', 'locator takes a node of the same scene');
  }

  override on<Name extends keyof SceneEvents>(
    name: Name,
    listener: (...args: SceneEvents[Name]) => void,
  ): () => void {
    const canvas = this.#canvas;
    if (canvas && 'style' in canvas && POINTER_EVENTS.includes(name)) {
      this.#canvas = undefined;
      const { pending, report } = this.context;
      let isGone = false;
      this.cleanups.push(() => {
        isGone = true;
      });
      const work: Promise<void> = loadPicker()
        .then(({ watchPointer }) => isGone || watchPointer(this, canvas))
        .catch((thrown) => report.error(toCellwrightError(thrown)))
        .then(() => void pending.delete(work));
      pending.add(work);
    }
    return super.on(name, listener);
  }
}
