import { Attributes } from '../data/attributes.ts';
import { withSameGeometry } from '../data/copy.ts';
import type { Dataset } from '../data/dataset.ts';
import { VALID_MASK } from '../filters/sampling/sample-field.ts';
import { tabulate } from './patches.ts';
import { type AdaptorPlace, isOnPoints, type SolverMesh } from './solver-mesh.ts';

/** @param places Where each point of `target` is, if anywhere. */
export function sampleAtPlaces<Points extends Dataset>(
  { attributes = [] }: SolverMesh,
  target: Points,
  places: readonly (AdaptorPlace | undefined)[],
): Points {
  const pointData = new Attributes('point', target.pointCount, target.pointData);
  const p = new Float64Array(3);
  // Of two attributes with one name, that on points comes last and wins, as in `probe`.
  const onCells = attributes.filter((attribute) => attribute.centering === 'cell');
  for (const attribute of [...onCells, ...attributes.filter(isOnPoints)]) {
    const array = tabulate(attribute, places.length, (id, tuple) => {
      const place = places[id];
      if (!place) return;
      p.set(place.parametricCoords);
      if (isOnPoints(attribute)) attribute.evaluate(place.cellId, p, tuple);
      else attribute.evaluate(place.cellId, tuple);
    });
    pointData.add(array, attribute.role === 'normals' ? undefined : attribute.role);
  }
  pointData.set(
    VALID_MASK,
    Uint8Array.from(places, (place) => Number(place !== undefined)),
  );
  return withSameGeometry(target, { pointData, sourceCellIds: undefined }) as Points;
}
