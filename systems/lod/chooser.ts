import { asBuffer, query } from 'bitecs';
import { Sight } from '../../components/actor.ts';
import { LOD_RULES, type Rung } from '../../components/lod.ts';
import { type World, writeNumbers } from '../../components/world.ts';
import { type Lens, pixelsAcross, pixelsPerUnitAt } from '../cull-kernel.ts';
import { listLenses } from '../lenses.ts';
import type { Runtime, SystemRun } from '../system.ts';
import { listViews } from '../views.ts';
import { setDrawn } from './drawn.ts';
import { FrameBudget } from './frame-budget.ts';
import { Ladders } from './ladders.ts';
import { findRate, levelByCost, levelByDistance, levelByError } from './rules.ts';
import { updateRungs } from './rungs.ts';

/** Chooses the levels of one world's actors. It holds what has been measured of the frames. */
export class Chooser {
  /** From a frame in which something moves, until all has been still for `restMs`. */
  isMoving = false;
  readonly #world: World;
  readonly #ladders: Ladders;
  readonly #budget = new FrameBudget();
  #isNew = true;
  /** When the last frame ran, if something moved in it, and the primitives that it was allowed. */
  #movedAt: number | undefined;
  #load = 0;
  #stillSince = 0;
  /** The time of the last frame in which an actor moved. */
  #actorsMovedAt = -Infinity;
  #rate = Infinity;
  /** The actors that share the budget, and the pixels that each covers. */
  #sharers = new Uint32Array(0);
  #coverage = new Float64Array(0);

  constructor(runtime: Runtime) {
    this.#world = runtime.world;
    this.#ladders = new Ladders(runtime);
  }

  dispose(): void {
    this.#ladders.update([]);
  }

  run({ since: lastRun, inFrame }: SystemRun): void {
    const world = this.#world;
    const { Detail, Geometry, Haste, Ladder, Lod, Mapper, Refined } = world.components;
    const since = this.#isNew ? 0 : lastRun;
    this.#isNew = false;
    const actors = query(world, [Lod], asBuffer) as Readonly<Uint32Array>;
    const settings = query(world, [Detail])[0];
    const budget = this.#budget;
    const { hasOverrun } = budget;
    budget.aimAt(Detail.movingMs[settings]);
    if (inFrame && actors.length > 0) this.#watchMotion(lastRun, Detail.restMs[settings]);
    else [this.isMoving, this.#movedAt] = [false, undefined];
    const hasNews = [Geometry, Ladder, Lod, Mapper, Refined].some(
      (store) => store.lastChanged > since,
    );
    if (hasNews || budget.hasOverrun !== hasOverrun) {
      this.#ladders.update(actors, budget.hasOverrun);
      updateRungs(world, actors, this.#ladders);
    }
    this.#choose(actors, settings);
    const isRough = this.isMoving && this.#load > 0 && budget.isRough;
    writeNumbers(world, Haste, Haste.isRough, settings, [Number(isRough)]);
  }

  /** A camera counts at once. Actors count from their second move, so one edit costs no detail. */
  #watchMotion(since: number, restMs: number): void {
    const { Camera, Transform, UserMatrix } = this.#world.components;
    const now = performance.now();
    const actorsMoved = Math.max(Transform.lastChanged, UserMatrix.lastChanged) > since;
    const actorsGoOn = actorsMoved && (this.isMoving || now - this.#actorsMovedAt < ONE_MOVE_MS);
    if (actorsMoved) this.#actorsMovedAt = now;
    const moves = actorsGoOn || Camera.lastChanged > since;
    if (this.#movedAt !== undefined) {
      this.#budget.record(this.#load, now - this.#movedAt);
      // Counted from here, since input has had no chance while a slow frame was drawn.
      this.#stillSince = now;
    }
    if (moves && !this.isMoving) this.#budget.interrupt();
    this.#movedAt = moves ? now : undefined;
    this.isMoving = moves || (this.isMoving && now - this.#stillSince < restMs);
  }

  #choose(actors: Readonly<Uint32Array>, settings: number): void {
    const world = this.#world;
    const { Detail, InView, LodChoice, LodRule } = world.components;
    const lenses = listLenses(world);
    const eyes = listEyes(world);
    const pixels = (this.isMoving ? Detail.movingError : Detail.stillError)[settings];
    if (this.#sharers.length < actors.length) {
      this.#sharers = new Uint32Array(2 * actors.length);
      this.#coverage = new Float64Array(2 * actors.length);
    }
    let count = 0;
    for (let i = 0; i < actors.length; i++) {
      const actor = actors[i];
      const rungs = LodChoice.rungs[actor] as Rung[];
      const rule = LOD_RULES[LodRule.lodBy[actor]];
      let level = Math.min(LodChoice.level[actor], rungs.length - 1);
      if (LodRule.level[actor] >= 0) {
        level = Math.min(LodRule.level[actor], rungs.length - 1);
      } else if (!Detail.enabled[settings]) {
        level = 0;
      } else if (InView.sight[actor] < Sight.Occluded) {
        // It keeps its level while nobody sees it.
      } else if (rule === 'error') {
        level = levelByError(rungs, level, pixels / pixelsPerOwnUnit(world, actor, lenses));
      } else if (rule === 'distance') {
        level = levelByDistance(
          rungs,
          level,
          distanceOf(world, actor, eyes),
          diagonalOf(world, actor),
        );
      } else {
        this.#coverage[count] = coverageOf(world, actor, lenses);
        this.#sharers[count++] = actor;
        continue;
      }
      setLevel(world, actor, level);
    }
    const budget = this.#budget;
    this.#share(
      count,
      this.isMoving ? budget.allowance : budget.allowanceFor(Detail.stillMs[settings]),
    );
  }

  #share(count: number, allowance: number): void {
    const { level, rungs } = this.#world.components.LodChoice;
    const [sharers, coverage] = [this.#sharers, this.#coverage];
    const levelAt = (i: number, rate: number): number =>
      levelByCost(rungs[sharers[i]] as Rung[], level[sharers[i]], rate * coverage[i]);
    const costAt = (rate: number): number => {
      let total = 0;
      for (let i = 0; i < count; i++) total += (rungs[sharers[i]] as Rung[])[levelAt(i, rate)].cost;
      return total;
    };
    const rate = allowance === Infinity ? Infinity : findRate(costAt, allowance, this.#rate);
    if (this.isMoving) this.#rate = rate;
    const load = costAt(rate);
    if (load > 2 * this.#load || 2 * load < this.#load) this.#budget.interrupt();
    this.#load = load;
    this.#budget.isBinding = rate !== Infinity;
    for (let i = 0; i < count; i++) setLevel(this.#world, sharers[i], levelAt(i, rate));
  }
}

/** Moves of actors that are closer together than this are one motion. It allows for slow frames. */
const ONE_MOVE_MS = 1000;

function setLevel(world: World, actor: number, level: number): void {
  const { LodChoice, Mapper } = world.components;
  const { dataset, property } = (LodChoice.rungs[actor] as Rung[])[level];
  LodChoice.level[actor] = level;
  setDrawn(world, actor, dataset, property || Mapper.property[actor]);
}

/** The CSS pixels that it may cover in all views together, and at least one. */
function coverageOf({ components }: World, actor: number, lenses: readonly Lens[]): number {
  let pixels = 1;
  for (const lens of lenses) {
    if (!(components.Shown.views[actor] & lens.bit)) continue;
    const across = pixelsAcross(lens, components.WorldBounds.box, 6 * actor) || 0;
    pixels += Math.min(across * across, lens.width * lens.height);
  }
  return pixels;
}

/** The most CSS pixels that a unit of its dataset can cover. */
function pixelsPerOwnUnit({ components }: World, actor: number, lenses: readonly Lens[]): number {
  const { matrix } = components.WorldMatrix;
  let [stretch, pixels] = [0, 0];
  for (let at = 16 * actor; at < 16 * actor + 12; at += 4) {
    stretch = Math.max(stretch, matrix[at] ** 2 + matrix[at + 1] ** 2 + matrix[at + 2] ** 2);
  }
  for (const lens of lenses) {
    if (!(components.Shown.views[actor] & lens.bit)) continue;
    pixels = Math.max(pixels, pixelsPerUnitAt(lens, components.WorldBounds.box, 6 * actor));
  }
  return Math.sqrt(stretch) * pixels;
}

interface Eye {
  readonly bit: number;
  readonly position: Float64Array;
}

function listEyes(world: World): Eye[] {
  const { Camera, View } = world.components;
  return listViews(world).map(({ entity, bit }) => ({
    bit,
    position: Camera.position.subarray(3 * View.camera[entity]),
  }));
}

/** From the nearest camera that sees it to the centre of its bounds. */
function distanceOf({ components }: World, actor: number, eyes: readonly Eye[]): number {
  const { box } = components.WorldBounds;
  let nearest = Infinity;
  for (const { bit, position } of eyes) {
    if (!(components.Shown.views[actor] & bit)) continue;
    let squares = 0;
    for (let axis = 0, at = 6 * actor; axis < 3; axis++, at += 2) {
      squares += ((box[at] + box[at + 1]) / 2 - position[axis]) ** 2;
    }
    nearest = Math.min(nearest, squares);
  }
  return Math.sqrt(nearest);
}

function diagonalOf({ components: { WorldBounds } }: World, actor: number): number {
  const { box } = WorldBounds;
  const at = 6 * actor;
  const x = box[at + 1] - box[at];
  const y = box[at + 3] - box[at + 2];
  const z = box[at + 5] - box[at + 4];
  return Math.sqrt(x * x + y * y + z * z);
}
