/** An actor's options for its levels of detail. */
import { type GivenLevel, LOD_RULES } from '../components/lod.ts';
import { createEntity, destroyEntity, markChanged, toggleComponent } from '../components/world.ts';
import { checkOptions, type OptionKinds, oneOf, wholeNumber } from '../src/options.ts';
import { startShowing, stopShowing } from '../systems/showing.ts';
import { Handle, type SceneContext } from './handle.ts';
import { holdProperty, Property, releaseProperty, WEIGHT } from './property.ts';
import { checkShowable, type Showable, showData } from './show-data.ts';
import { entityIn } from './view.ts';
import { writeColumns } from './write-columns.ts';

/** A coarser stand-in for an actor's data, in the same coordinates and within the same bounds. */
export interface LevelOptions {
  /** A dataset or a node. */
  data: Showable;
  /** Default: the actor's. */
  property?: Property;
  /** How far from the camera it takes over. Default: 4 diagonals of the actor, then 8, 16 and so on. */
  distance?: number;
  /** How far it is from the actor's data, in its units. Default: a guess from its size and facets. */
  error?: number;
}

export interface LodActorOptions {
  /**
   * Levels of detail: yours from fine to coarse, `true` for automatic ones, or `'auto'` to have those
   * made only for a large mesh whose frames prove too slow. Default: false.
   */
  lod?: boolean | 'auto' | readonly LevelOptions[];
  /** What chooses among them: frame time, error in pixels, or distance. Default: `'budget'`. */
  lodBy?: 'budget' | 'error' | 'distance';
  /** Forces a level, or the coarsest if there are fewer. Full detail is 0. Default: none. */
  level?: number;
}

export const LOD_ACTOR_KINDS: OptionKinds<LodActorOptions> = {
  lod: {
    kind: {
      expected: "true, false, 'auto' or a list of levels",
      accepts: (value) => typeof value === 'boolean' || value === 'auto' || Array.isArray(value),
    },
  },
  lodBy: { kind: oneOf(...LOD_RULES) },
  level: { kind: wholeNumber(0) },
};

export const LEVEL_KINDS: OptionKinds<LevelOptions> = {
  data: { kind: { expected: 'a dataset or a node', accepts: () => true } },
  property: { kind: { expected: 'a property', accepts: (value) => value instanceof Property } },
  distance: { kind: WEIGHT },
  error: { kind: WEIGHT },
};

export function checkLevels(context: SceneContext, lod: LodActorOptions['lod']): void {
  for (const level of typeof lod === 'object' ? lod : []) {
    const { data, property } = checkOptions('a level', LEVEL_KINDS, level);
    checkShowable(context, data, 'A level');
    if (property) entityIn(context.world, property);
  }
}

/** It takes a node's result as an actor does, so the pipeline keeps it up to date. */
class Level extends Handle implements GivenLevel {
  readonly distance: number | undefined;
  readonly error: number | undefined;
  readonly #actor: number;
  readonly #onDisposed: (() => void) | undefined;

  constructor(actor: Handle, node: Handle, options: LevelOptions, onDisposed?: () => void) {
    const { context } = actor;
    const { world } = context;
    const { Mapper, Visibility } = world.components;
    super(context, createEntity(world, Mapper, Visibility));
    const { entity } = this;
    this.distance = options.distance;
    this.error = options.error;
    this.#actor = actor.entity;
    this.#onDisposed = onDisposed;
    startShowing(world, entity, node.entity);
    if (options.property) Mapper.property[entity] = holdProperty(world, options.property.entity);
    Visibility.visible[entity] = Visibility.visible[actor.entity];
  }

  dispose(): void {
    if (this.disposed) return;
    const { context, entity } = this;
    const { world, handles } = context;
    const { Lod, Mapper } = world.components;
    Lod.levels[this.#actor] = Lod.levels[this.#actor]?.filter((level) => level !== this);
    stopShowing(context, entity);
    releaseProperty(context, Mapper.property[entity]);
    destroyEntity(world, entity);
    handles.delete(entity);
    this.#onDisposed?.();
  }
}

/** Takes checked options, and ignores those that are not about levels. */
export function writeLod(actor: Handle, options: LodActorOptions): void {
  if (!('lod' in options || 'lodBy' in options || 'level' in options)) return;
  const { context, entity } = actor;
  const { world } = context;
  const { Lod, LodChoice, LodRule } = world.components;
  const { lod, lodBy } = options;
  toggleComponent(world, LodRule, entity, true);
  const rule = 'lodBy' in options && { lodBy: lodBy && LOD_RULES.indexOf(lodBy) };
  writeColumns(world, LodRule, entity, { ...options, ...rule });
  if (!('lod' in options)) return;
  // Made before the old ones go, which may show the same datasets.
  const levels =
    typeof lod === 'object'
      ? lod.map((level) =>
          showData(context, level.data, (node, gone) => new Level(actor, node, level, gone)),
        )
      : undefined;
  dropLevels(actor);
  for (const component of [Lod, LodChoice]) toggleComponent(world, component, entity, Boolean(lod));
  const isLazy = Number(lod === 'auto');
  if (!lod || (levels === Lod.levels[entity] && isLazy === Lod.isLazy[entity])) return;
  Lod.levels[entity] = levels;
  Lod.isLazy[entity] = isLazy;
  markChanged(world, Lod, entity);
}

export function dropLevels(actor: Handle): void {
  const { context, entity } = actor;
  for (const level of context.world.components.Lod.levels[entity] ?? []) (level as Level).dispose();
}
