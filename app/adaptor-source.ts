import { Adaptor } from '../src/adaptors/adaptor.ts';
import type { PolyData, UnstructuredGrid } from '../src/data/meshes.ts';
import { CellwrightError } from '../src/errors.ts';
import type { CurveOptions } from '../src/filters/straighten.ts';
import { type CustomSource, defineSource } from './define.ts';

export interface AdaptorSourceOptions extends CurveOptions {
  /** Whether to make only the exterior, which is quicker and has boundary attributes. Default: false. */
  surface?: boolean;
}

/**
 * An adaptor's tessellation, as a source for `scene.source`. It runs on the calling thread, and the
 * filters after it in workers. Call the node's `markModified` when the solver's mesh has changed.
 */
export function adaptorSource(
  adaptor: Adaptor,
): CustomSource<AdaptorSourceOptions, UnstructuredGrid | PolyData> {
  if (!(adaptor instanceof Adaptor)) {
    throw new CellwrightError(
      'bad-option',
      'adaptorSource takes an Adaptor, as in new Adaptor(mesh)',
    );
  }
  return defineSource<AdaptorSourceOptions, UnstructuredGrid | PolyData>({
    name: 'adaptor',
    options: { tolerance: 'number', maxLevel: 'number', surface: 'boolean' },
    run: ({ surface, ...accuracy }) =>
      surface ? adaptor.surface(accuracy) : adaptor.tessellate(accuracy),
  });
}
