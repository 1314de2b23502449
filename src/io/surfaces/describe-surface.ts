import type { PolyData } from '../../data/meshes.ts';
import { type FileInformation, informationOf } from '../information.ts';

/** For formats without a header, which have to be read to be described. */
export function describeSurface(surface: PolyData): FileInformation {
  const { kind, pointCount, cellCount, bounds, points, cells } = surface;
  const arrays = [surface.pointData, surface.cellData, surface.fieldData].flatMap((attributes) =>
    Array.from(attributes, ({ name, type, components }) => ({
      name,
      association: attributes.association,
      type,
      components,
    })),
  );
  const pointType = points instanceof Float32Array ? 'float32' : 'float64';
  return informationOf({
    kind,
    pointCount,
    cellCount,
    bounds,
    arrays,
    pointType,
    idCount: cells.connectivity.length,
  });
}
