import { query } from 'bitecs';
import { createEntity, destroyEntity } from '../components/world.ts';
import type { Vec3 } from '../src/data/bounds.ts';
import { CellwrightError } from '../src/errors.ts';
import { type Color, toRgb } from '../src/gpu/color.ts';
import { MOST_LIGHTS } from '../src/gpu/eye-space.ts';
import { checkOptions, type OptionKinds, oneOf } from '../src/options.ts';
import { Handle, type SceneContext } from './handle.ts';
import { COLOR, WEIGHT } from './property.ts';
import { maskOf, VIEWS, type View } from './view.ts';
import { writeColumns } from './write-columns.ts';

export interface LightOptions {
  /** Default: `'directional'`. */
  kind?: 'directional' | 'point' | 'ambient';
  /** Where a point light is, or the direction towards a directional one. Default: `[0, 0, 1]`. */
  position?: Vec3;
  /** Whether `position` is in the camera's frame: x right, y up, z backwards. Default: false. */
  followsCamera?: boolean;
  /** Default: white. */
  color?: Color;
  /** Default: 1. */
  intensity?: number;
  /** The view or views that it lights. Default: all. */
  view?: View | readonly View[];
}

export const LIGHT_KINDS: OptionKinds<LightOptions> = {
  kind: { kind: oneOf('directional', 'point', 'ambient') },
  position: { kind: 'point' },
  followsCamera: { kind: 'boolean' },
  color: { kind: COLOR },
  intensity: { kind: WEIGHT },
  view: { kind: VIEWS },
};

/** A light of the scene's. */
export class Light extends Handle {
  /** @internal */
  constructor(context: SceneContext, options: LightOptions) {
    const { world } = context;
    const values = toLightColumns(context, options);
    if (query(world, [world.components.Light]).length === MOST_LIGHTS) {
      throw new CellwrightError(
        'too-large',
        `A scene has at most ${MOST_LIGHTS} lights; dispose of one`,
      );
    }
    super(context, createEntity(world, world.components.Light));
    writeColumns(world, world.components.Light, this.entity, values);
  }

  /** Changes some options. `undefined` restores an option's default. */
  set(options: LightOptions): this {
    const { world } = this.context;
    writeColumns(world, world.components.Light, this.entity, toLightColumns(this.context, options));
    return this;
  }

  dispose(): void {
    if (this.disposed) return;
    const { world, handles } = this.context;
    destroyEntity(world, this.entity);
    handles.delete(this.entity);
  }
}

function toLightColumns({ world }: SceneContext, options: LightOptions): object {
  const values = checkOptions('a light', LIGHT_KINDS, options);
  if (values.color !== undefined) values.color = toRgb(values.color);
  return 'view' in values
    ? { ...values, views: values.view && maskOf(values.view, world) }
    : values;
}
