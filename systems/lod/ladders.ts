import type { Part } from '../../components/pipeline.ts';
import { createEntity, destroyEntity, markChanged } from '../../components/world.ts';
import type { DataObject } from '../../src/data/data-object.ts';
import { toCellwrightError } from '../../src/errors.ts';
import type { DrawMesh } from '../../src/gpu/draw-mesh.ts';
import { idsOf } from '../../src/gpu/gather-values.ts';
import { PRIMITIVE_KINDS } from '../../src/gpu/primitives.ts';
import { sameOption } from '../../src/options.ts';
import type { Runtime } from '../system.ts';
import { track } from '../tessellation/track.ts';
import { releaseMeshes, setMeshes } from '../update-pipeline.ts';
import type { CoarseLevel, CoarsenRequest } from './coarsen-meshes.ts';
import { costOf } from './rungs.ts';

/** A shape that replaces another must last this long before a worker is spent on it. */
const STEADY_MS = 300;

/** From this cost on, simplifying takes long enough for the quick levels to be worth sending first. */
const SLOW_COST = 50_000;

/** Even a software renderer draws a smaller mesh quickly, so it is not what makes a frame slow. */
const LARGE_COST = 20_000;

/** Keeps automatic levels for the datasets of the actors that ask for them, and for no others. */
export class Ladders {
  readonly #runtime: Runtime;
  /** The entity with each dataset entity's `Ladder`. */
  readonly #byOwner = new Map<number, number>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  levelsOf(dataset: number): readonly { entity: number; error: number }[] {
    return this.#runtime.world.components.Ladder.levels[this.#byOwner.get(dataset) ?? 0] ?? [];
  }

  /**
   * @param actors All that have `Lod`.
   * @param isSlow Whether frames have proved too slow.
   */
  update(actors: Iterable<number>, isSlow = false): void {
    const { world } = this.#runtime;
    const { Geometry, Ladder, Lod, Mapper } = world.components;
    const nodes = new Map<number, number>();
    for (const actor of actors) {
      const dataset = Mapper.dataset[actor];
      const parts = Geometry.parts[dataset];
      if (Lod.levels[actor] || !parts || nodes.has(dataset)) continue;
      const isWanted =
        !Lod.isLazy[actor] || (isSlow && costOf(parts.map(({ mesh }) => mesh)) >= LARGE_COST);
      if (isWanted) nodes.set(dataset, Mapper.node[actor]);
    }
    for (const [owner, ladder] of this.#byOwner) {
      if (nodes.has(owner)) continue;
      this.#clear(ladder);
      destroyEntity(world, ladder);
      this.#byOwner.delete(owner);
    }
    for (const [owner, node] of nodes) {
      const ladder = this.#byOwner.get(owner) ?? createEntity(world, Ladder);
      this.#byOwner.set(owner, ladder);
      const meshes = (Geometry.parts[owner] as Part[]).map(({ mesh }) => mesh);
      if (sameOption(meshes, Ladder.meshes[ladder])) {
        this.#takeValues(ladder, owner);
        continue;
      }
      const delay = Ladder.meshes[ladder] ? STEADY_MS : 0;
      this.#clear(ladder);
      Ladder.meshes[ladder] = meshes;
      track(this.#runtime, this.#make(ladder, owner, node, delay));
    }
  }

  #clear(ladder: number): void {
    const { world } = this.#runtime;
    world.components.Ladder.making[ladder]?.abort();
    this.#setLevels(ladder, 0, []);
  }

  async #make(ladder: number, owner: number, node: number, delay: number): Promise<void> {
    const { world, pool, report } = this.#runtime;
    const { Geometry, Ladder } = world.components;
    const meshes = Ladder.meshes[ladder] as DrawMesh[];
    if (meshes.some(({ glyphs }) => glyphs)) return;
    const controller = new AbortController();
    const { signal } = controller;
    Ladder.making[ladder] = controller;
    // The dataset can go, or change, before the next frame tells this class.
    const isWanted = (): boolean =>
      !signal.aborted &&
      sameOption(
        meshes,
        Geometry.parts[owner]?.map(({ mesh }) => mesh),
      );
    if (delay > 0) await new Promise((later) => setTimeout(later, delay));
    const parts = meshes.map(idsOf).map((ids) => PRIMITIVE_KINDS.map((kind) => ids[kind]));
    try {
      for (const simplify of costOf(meshes) < SLOW_COST ? [true] : [false, true]) {
        if (!isWanted()) return;
        const parameters: CoarsenRequest = { parts, simplify };
        const levels = await pool.run<CoarseLevel[]>({
          name: 'coarsenMeshes',
          label: 'the making of levels of detail',
          inputs: [Geometry.dataset[owner] as DataObject],
          parameters,
          signal,
        });
        if (isWanted()) this.#setLevels(ladder, owner, levels);
      }
    } catch (thrown) {
      if (isWanted()) report.error(toCellwrightError(thrown), node);
    }
  }

  #setLevels(ladder: number, owner: number, levels: readonly CoarseLevel[]): void {
    const { world } = this.#runtime;
    const { Bounds, Data, Geometry, Ladder } = world.components;
    const old = Ladder.levels[ladder] ?? [];
    Ladder.levels[ladder] = levels.map(({ meshes, error }) => {
      const entity = createEntity(world, Data, Geometry, Bounds);
      setMeshes(this.#runtime, entity, meshes, Geometry.dataset[owner] as DataObject);
      return { entity, error };
    });
    for (const { entity } of old) {
      releaseMeshes(this.#runtime, entity);
      destroyEntity(world, entity);
    }
    markChanged(world, Ladder, ladder);
  }

  /** Levels index the dataset's own points and cells, so new values on the same shape cost nothing. */
  #takeValues(ladder: number, owner: number): void {
    const { world } = this.#runtime;
    const { Geometry, Ladder } = world.components;
    for (const { entity } of Ladder.levels[ladder] ?? []) {
      if (Geometry.changed[entity] > Geometry.changed[owner]) continue;
      const meshes = (Geometry.parts[entity] as Part[]).map(({ mesh }) => mesh);
      Geometry.parts[entity] = Geometry.parts[owner]?.map((part, i) => ({
        ...part,
        mesh: meshes[i],
      }));
      Geometry.dataset[entity] = Geometry.dataset[owner];
      markChanged(world, Geometry, entity);
    }
  }
}
