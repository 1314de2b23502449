import { Column } from '../../data/column.ts';
import { EdgeTable } from '../../data/edge-table.ts';

/** Gives each cut edge one point, numbered in the order that the edges are met. */
export interface EdgeNumbers {
  /** For the edge from a point below the level to one that is not. */
  pointOn(a: number, b: number): number;
  /** The two points of each edge, as they were given. */
  readonly ends: Int32Array;
}

/** The reference for `PackedWriter`, which takes its place wherever WebAssembly runs. */
export function numberEdges(firstId: number): EdgeNumbers {
  const table = new EdgeTable();
  const ends = new Column(new Int32Array(0));
  return {
    pointOn(a, b): number {
      const edge = table.insert(a, b);
      if (2 * edge === ends.length) for (const end of [a, b]) ends.push(end);
      return firstId + edge;
    },
    get ends(): Int32Array {
      return ends.values;
    },
  };
}
