import type { Vec3 } from '../src/data/bounds.ts';
import { checkOptions, OPTION_KINDS, type OptionKinds } from '../src/options.ts';
import { LOOK_KINDS, type LookOptions } from './look-options.ts';

/** Where an actor stands and how it looks. `undefined` restores an option's default. */
export interface ActorOptions extends LookOptions {
  /** Default: `[0, 0, 0]`. */
  position?: Vec3;
  /** The point that scaling and rotation leave in place. Default: `[0, 0, 0]`. */
  origin?: Vec3;
  /** Default: 1. */
  scale?: Vec3 | number;
  /** Degrees about x, y and z, applied in the order y, x, z. Default: `[0, 0, 0]`. */
  orientation?: Vec3;
  /** A hidden actor's pipeline does not run. Default: true. */
  visible?: boolean;
}

const KINDS: OptionKinds<ActorOptions> = {
  position: { kind: 'point' },
  origin: { kind: 'point' },
  scale: {
    kind: {
      expected: 'one or three finite numbers',
      accepts: (value) => Number.isFinite(value) || OPTION_KINDS.point.accepts(value),
    },
  },
  orientation: { kind: 'point' },
  visible: { kind: 'boolean' },
  ...LOOK_KINDS,
};

/** Checks an actor's options, and gives each the name and the form of its component's column. */
export function toColumnValues(options: ActorOptions): object {
  const values = checkOptions('an actor', KINDS, options);
  if (typeof values.scale === 'number') values.scale = [values.scale, values.scale, values.scale];
  return values;
}
