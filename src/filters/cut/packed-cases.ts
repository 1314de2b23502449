/**
 * The plain cases that this thread has met, packed into one list that hot loops read without
 * touching an object. A plain case has neither centres nor polyhedra, as nearly all do.
 *
 * A record is a header of four counts, a byte each, and then: the corners that are kept; the cut
 * edges, as two corners in two bytes; the slots of the cells' points; and the cells, as a type and
 * a size in two bytes.
 */
import type { CutCase } from '../../cells/cut/cut-case.ts';

/** It never grows, so that the compiler can treat its address as a constant. */
export const RECORDS = new Int32Array(2 ** 18);

/** No record is at 0, which stands for a case that is not packed. */
let used = 1;

export const cornerCountIn = (header: number): number => header & 0xff;
export const edgeCountIn = (header: number): number => (header >> 8) & 0xff;
export const idCountIn = (header: number): number => (header >> 16) & 0xff;
export const cellCountIn = (header: number): number => header >>> 24;

/** The place of the new record, or 0 if the case is not plain or there is no room. */
export function packCase(found: CutCase): number {
  const { corners, edges, connectivity, types, sizes } = found;
  const record = [
    corners.length | (edges.length << 7) | (connectivity.length << 16) | (types.length << 24),
    ...corners,
    ...Array.from({ length: edges.length / 2 }, (_, k) => edges[2 * k] | (edges[2 * k + 1] << 8)),
    ...connectivity,
    ...types.map((type, k) => type | (sizes[k] << 8)),
  ];
  const isPlain = found.faceCount + found.centerIdCount === 0 && record.length < 256;
  if (!isPlain || used + record.length > RECORDS.length) return 0;
  RECORDS.set(record, used);
  used += record.length;
  return used - record.length;
}
