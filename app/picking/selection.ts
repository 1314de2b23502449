import { toggleComponent } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import type { Dataset } from '../../src/data/dataset.ts';
import { CellwrightError } from '../../src/errors.ts';
import type { Color } from '../../src/gpu/color.ts';
import { checkOptions } from '../../src/options.ts';
import { Actor } from '../actor.ts';
import type { PipelineNode } from '../pipeline-node.ts';
import { COLOR } from '../property.ts';
import type { SceneCore } from '../scene/core.ts';
import { cellsFrom, counterpart, targetOf } from './lineage.ts';
import type { Picked, PickedCells, SelectOptions } from './pick-types.ts';

const HIGHLIGHT: Color = '#ff2fb3';
const LOOK = {
  overlay: true,
  pickable: false,
  edges: true,
  edgeColor: 'white',
  ambient: 0.45,
  diffuse: 0.6,
  lineWidth: 1.5,
  pointSize: 9,
} as const;

/** Selected cells, and the pipeline that draws them. */
interface Entry {
  cells: PickedCells;
  /** The actor's result, of which `cells.shown.dataset` is the whole or a block. */
  data: DataObject;
  readonly source: PipelineNode<{ dataset: Dataset }>;
  readonly extract: PipelineNode<{ ids?: ArrayLike<number> | number }>;
}

function toPickedCells(picked: Picked): PickedCells {
  if (!(picked?.actor instanceof Actor && picked.shown)) {
    throw new CellwrightError('bad-option', 'select takes results of pick or pickBox');
  }
  if ('cellIds' in picked) return picked;
  const { actor, node, dataset, cellId, shown } = picked;
  const own = { dataset: shown.dataset, cellIds: Int32Array.of(shown.cellId) };
  return { actor, node, dataset, cellIds: Int32Array.of(cellId), shown: own };
}

/** What a scene has selected. It is the original cells that stay selected as a pipeline changes. */
export class Selection {
  readonly #scene: SceneCore;
  #entries: Entry[] = [];

  constructor(scene: SceneCore) {
    this.#scene = scene;
    scene.on('frame', () => this.#keep(() => true));
    scene.on('output', (node) =>
      this.#keep((entry) => entry.cells.actor.node !== node || this.#follow(entry, true)),
    );
  }

  get items(): PickedCells[] {
    this.#keep(() => true);
    return this.#entries.map(({ cells }) => cells);
  }

  set(picks: Picked | readonly Picked[] | undefined, options: SelectOptions): void {
    const { color = HIGHLIGHT } = checkOptions('select', { color: { kind: COLOR } }, options);
    const { context } = this.#scene;
    const wanted = [picks ?? []]
      .flat()
      .map(toPickedCells)
      .filter(({ actor }) => !actor.disposed);
    if (wanted.some(({ actor }) => actor.context !== context)) {
      throw new CellwrightError('bad-option', 'select takes picks of the same scene');
    }
    this.#keep(() => false);
    this.#entries = wanted.map((cells) => this.#highlight(cells, color));
    this.#keep((entry) => this.#follow(entry, false));
  }

  #highlight(cells: PickedCells, color: Color): Entry {
    const { world } = this.#scene;
    const { Geometry, Highlight, Mapper } = world.components;
    const { actor, shown } = cells;
    const source = this.#scene.source(shown.dataset);
    const extract = source.extractCells({ ids: shown.cellIds });
    const { entity } = new Actor(extract, { ...LOOK, color, matrix: actor.worldMatrix });
    toggleComponent(world, Highlight, entity, true);
    Highlight.actor[entity] = actor.entity;
    Highlight.birth[entity] = world.births[actor.entity];
    const data = Geometry.dataset[Mapper.dataset[actor.entity]];
    return { cells, source, extract, data: data?.kind === 'multiblock' ? data : shown.dataset };
  }

  /** Finds the selected cells in the actor's latest result. False if they are no longer there. */
  #follow(entry: Entry, isNew: boolean): boolean {
    const { actor, shown } = entry.cells;
    const target = targetOf(this.#scene.context, actor.entity, 'latest');
    const data = target.stages[0]?.data;
    const dataset = counterpart(shown.dataset, entry.data, data);
    const found = dataset && cellsFrom(target, dataset, entry.cells);
    if (!dataset || !found) return false;
    entry.data = data;
    entry.cells = {
      ...entry.cells,
      dataset: found.dataset,
      shown: { dataset, cellIds: found.shownIds },
    };
    entry.source.set({ dataset });
    // The same dataset comes again when it has been rewritten in place.
    if (isNew && dataset === shown.dataset) entry.source.markModified();
    entry.extract.set({ ids: found.shownIds });
    return true;
  }

  #keep(stays: (entry: Entry) => boolean): void {
    this.#entries = this.#entries.filter((entry) => {
      if (!entry.cells.actor.disposed && !entry.source.disposed && stays(entry)) return true;
      entry.source.dispose();
      return false;
    });
  }
}
