/** One of `pieces` parts that the pieces or blocks of a file are dealt into. */
export interface Share {
  readonly piece: number;
  readonly pieces: number;
}

export const WHOLE: Share = { piece: 0, pieces: 1 };

/** The run of `count` items that falls to a share. The first share is empty only if all are. */
export function rangeOfShare(
  { piece, pieces }: Share,
  count: number,
): [start: number, end: number] {
  return [Math.ceil((piece * count) / pieces), Math.ceil(((piece + 1) * count) / pieces)];
}
