/**
 * The plain cases that this thread has met, packed into one list that hot loops read without
 * touching an object. A plain case has no polyhedra and at most one centre, as nearly all do.
 *
 * A record is a header of four counts, a byte each, and then: the corners that are kept; the cut
 * edges, as two corners in two bytes; the slots of the cells' points; and the cells, as a type and
 * a size in two bytes. Before the header are the slots that the centre is the mean of, and their
 * number. Slot 0 is the centre, and then come the corners and the edges.
 */
import type { CutCase } from '../../cells/cut/cut-case.ts';

/** It never grows, so that the compiler can treat its address as a constant. */
export const RECORDS = new Int32Array(2 ** 18);

/** In words. Every count in a header fits its byte. */
export const LONGEST_RECORD = 256;

/** No record is at 0, which stands for a case that is not packed. */
let used = 1;

export const cornerCountIn = (header: number): number => header & 0xff;
export const edgeCountIn = (header: number): number => (header >> 8) & 0xff;
export const idCountIn = (header: number): number => (header >> 16) & 0xff;
export const cellCountIn = (header: number): number => header >>> 24;

/** The place of the new record's header, or 0 if the case is not plain or there is no room. */
export function packCase(found: CutCase): number {
  const { corners, edges, centers, connectivity, types, sizes } = found;
  const toSlot = (slot: number): number =>
    slot < corners.length + edges.length / 2 ? slot + 1 : 0;
  const members = (centers[0] ?? []).map(toSlot);
  const record = [
    ...members,
    members.length,
    corners.length | (edges.length << 7) | (connectivity.length << 16) | (types.length << 24),
    ...corners,
    ...Array.from({ length: edges.length / 2 }, (_, k) => edges[2 * k] | (edges[2 * k + 1] << 8)),
    ...connectivity.map(toSlot),
    ...types.map((type, k) => type | (sizes[k] << 8)),
  ];
  const isPlain = found.faceCount === 0 && centers.length < 2 && record.length < LONGEST_RECORD;
  if (!isPlain || used + record.length > RECORDS.length) return 0;
  RECORDS.set(record, used);
  used += record.length;
  return used - record.length + members.length + 1;
}

/** The words that are in use, from `start` on. */
export function packedRecords(start: number): Int32Array {
  return RECORDS.subarray(start, used);
}
