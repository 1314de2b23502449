/** Makes the ranks agree on blocks, arrays and types, as the pieces of one dataset must. */
import type { Attributes } from '../../../src/data/attributes.ts';
import { shallowCopy } from '../../../src/data/copy.ts';
import { type DataObject, datasetsOf } from '../../../src/data/data-object.ts';
import type { Dataset } from '../../../src/data/dataset.ts';
import { GHOST_ARRAY } from '../../../src/data/ghosts.ts';
import { namesakeIn } from '../../../src/data/summarize-blocks.ts';
import { quote } from '../../../src/errors.ts';
import { meshLike } from '../../../src/filters/extract/copy-listed-cells.ts';
import { joinPieces } from '../../../systems/jobs/join-pieces.ts';
import { emptied } from '../../../systems/pipeline/information.ts';
import { mapDatasets, zipWith } from './map-datasets.ts';
import type { Rank } from './rank.ts';

/** A dataset's arrays, without values. One with cells outweighs one with points, and that nothing. */
interface Vote {
  readonly model: Dataset;
  readonly weight: number;
}

const SIDES = ['pointData', 'cellData'] as const;

/**
 * Every rank gets every block, if only empty. A dataset keeps the arrays that all its pieces have,
 * as doubles where their types differ, just as when the pieces are joined.
 */
export function conform(
  rank: Rank,
  data: DataObject | undefined,
  onLoss: (message: string) => void = () => {},
): DataObject {
  const { world } = rank;
  const join = <Data extends DataObject | undefined>(a: Data, b: Data): Data =>
    a && b ? (joinPieces([a, b], rank) as Data) : (a ?? b);
  const complete = join(data, world.allReduce(data && emptied(data), join)) as DataObject;
  const votes = datasetsOf(complete).map((dataset) => ({
    model: emptied(dataset) as Dataset,
    weight: Math.sign(dataset.pointCount) + Math.sign(dataset.cellCount),
  }));
  const agreed = world.allReduce(
    votes,
    zipWith((a, b) => meet(a, b, onLoss)),
  );
  return mapDatasets(complete, (dataset, index) => follow(dataset, agreed[index].model));
}

function meet(a: Vote, b: Vote, onLoss: (message: string) => void): Vote {
  if (a.weight !== b.weight || a.weight === 0) return b.weight > a.weight ? b : a;
  const model = withPointsOf(a.model, b.model);
  for (const side of SIDES) {
    const [own, other] = [model[side], b.model[side]];
    for (const name of new Set([...own.names, ...other.names])) {
      const array = own.get(name) ?? other.require(name);
      const namesake = own.has(name) ? namesakeIn(other, array) : undefined;
      if (name === GHOST_ARRAY) own.add(array);
      else if (!namesake) {
        own.delete(name);
        onLoss(
          `the ${own.association} array ${quote(name)} is left out, because not every piece has it in the same shape`,
        );
      } else if (namesake.type !== array.type) toDoubles(own, name);
    }
  }
  return { model, weight: a.weight };
}

function follow(dataset: Dataset, model: Dataset): Dataset {
  if (dataset.pointCount === 0) return model;
  const copy = withPointsOf(dataset, model);
  for (const side of SIDES) {
    const count = side === 'pointData' ? copy.pointCount : copy.cellCount;
    const [own, wanted] = [copy[side], model[side]];
    // Pieces are written with their arrays in one order.
    const arrays = [...wanted].map((array) => {
      const found = namesakeIn(own, array);
      if (!found) return count > 0 ? array.withValues(new Uint8Array(count)) : array;
      if (found.type !== array.type) toDoubles(own, array.name);
      return own.require(array.name);
    });
    for (const name of own.names) own.delete(name);
    for (const array of arrays) own.add(array);
    own.copyRoles(wanted);
  }
  return copy;
}

function toDoubles(attributes: Attributes, name: string): void {
  const array = attributes.require(name);
  const { components, componentNames } = array;
  attributes.add({ name, components, componentNames, values: new Float64Array(array.toNumbers()) });
}

/** A copy, whose points are as precise as those of `other`. */
function withPointsOf(dataset: Dataset, other: Dataset): Dataset {
  const isNarrower =
    'cells' in dataset && dataset.points.BYTES_PER_ELEMENT < other.points.BYTES_PER_ELEMENT;
  if (!isNarrower) return shallowCopy(dataset);
  return meshLike(dataset, { ...dataset, points: new Float64Array(dataset.points), trusted: true });
}
