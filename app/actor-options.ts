import type { Vec3 } from '../src/data/bounds.ts';
import { CellwrightError } from '../src/errors.ts';
import { checkOptions, isNumbers, OPTION_KINDS, type OptionKinds } from '../src/options.ts';
import type { Assembly } from './assembly.ts';
import { Handle, type SceneContext } from './handle.ts';
import { checkLevels, LOD_ACTOR_KINDS, type LodActorOptions } from './levels.ts';
import { LOOK_KINDS, type LookOptions } from './look-options.ts';

/** Where an actor or an assembly stands in its parent, or else in the world. */
export interface PlacementOptions {
  /** Default: `[0, 0, 0]`. */
  position?: Vec3;
  /** The point that scaling and rotation leave in place. Default: `[0, 0, 0]`. */
  origin?: Vec3;
  /** Zero counts as 1. Default: 1. */
  scale?: Vec3 | number;
  /** Degrees about x, y and z, applied in the order y, x, z. Default: `[0, 0, 0]`. */
  orientation?: Vec3;
  /** An affine matrix, column by column, that is applied after all of the above. Default: none. */
  matrix?: ArrayLike<number>;
  /** The assembly that it is a part of. Default: none. */
  parent?: Assembly;
  /** A hidden actor's pipeline does not run. Default: true. */
  visible?: boolean;
  /** Whether picks can find it. Default: true. */
  pickable?: boolean;
  /** Whether the pointer can drag it, across the view. Default: false. */
  draggable?: boolean;
}

/** Where an assembly stands, and looks for all of its parts. */
export interface AssemblyOptions extends PlacementOptions, LookOptions {}

/** Where an actor stands and how it looks. `undefined` restores an option's default. */
export interface ActorOptions extends PlacementOptions, LookOptions, LodActorOptions {
  /** Whether it turns its +z to the camera and its +y up, as a vtkFollower does. Default: false. */
  faceCamera?: boolean;
}

export const ASSEMBLY_KINDS: OptionKinds<AssemblyOptions> = {
  position: { kind: 'point' },
  origin: { kind: 'point' },
  scale: {
    kind: {
      expected: 'one or three finite numbers',
      accepts: (value) => Number.isFinite(value) || OPTION_KINDS.point.accepts(value),
    },
  },
  orientation: { kind: 'point' },
  matrix: {
    kind: {
      expected: '16 finite numbers, column by column, whose last row is 0, 0, 0, 1',
      accepts: (value) =>
        isNumbers(value) &&
        value.length === 16 &&
        [value[3], value[7], value[11], value[15] - 1].every((entry) => Math.abs(entry) < 1e-6),
    },
  },
  parent: {
    kind: {
      expected: 'an assembly',
      accepts: (value) => value instanceof Handle && 'parts' in value,
    },
  },
  visible: { kind: 'boolean' },
  pickable: { kind: 'boolean' },
  draggable: { kind: 'boolean' },
  ...LOOK_KINDS,
};

export const ACTOR_KINDS: OptionKinds<ActorOptions> = {
  ...ASSEMBLY_KINDS,
  ...LOD_ACTOR_KINDS,
  faceCamera: { kind: 'boolean' },
};

/** Checks an actor's options, as far as that needs no scene. */
export function toColumnValues(options: ActorOptions): ActorOptions {
  return checkOptions('an actor', ACTOR_KINDS, options);
}

export function checkActorOptions(context: SceneContext, options: ActorOptions): ActorOptions {
  const values = checkParent(context, toColumnValues(options));
  checkLevels(context, values.lod);
  return values;
}

export function checkAssemblyOptions(
  context: SceneContext,
  options: AssemblyOptions,
): AssemblyOptions {
  return checkParent(context, checkOptions('an assembly', ASSEMBLY_KINDS, options));
}

function checkParent<Options extends PlacementOptions>(
  context: SceneContext,
  options: Options,
): Options {
  if (!options.parent || options.parent.context === context) return options;
  throw new CellwrightError('bad-option', 'A parent must be an assembly of the same scene');
}
