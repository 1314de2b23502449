const pairings = new WeakMap<Float32Array, Int32Array>();

/**
 * For the edge from each corner of a triangle to the next, the triangle that has the same edge the
 * other way round, or -1. Corners match by position, as they do for the GPU, and each edge is in
 * one pair at the most.
 */
export function pairEdges(positions: Float32Array): Int32Array {
  const known = pairings.get(positions);
  if (known) return known;
  const count = positions.length / 3;
  const places = new Map<string, number>();
  const ids = Int32Array.from({ length: count }, (_, corner) => {
    const key = `${positions[3 * corner]} ${positions[3 * corner + 1]} ${positions[3 * corner + 2]}`;
    if (!places.has(key)) places.set(key, corner);
    return places.get(key) as number;
  });
  const twins = new Int32Array(count).fill(-1);
  const open = new Map<number, number>();
  for (let corner = 0; corner < count; corner++) {
    const from = ids[corner];
    const to = ids[corner % 3 === 2 ? corner - 2 : corner + 1];
    const twin = open.get(to * count + from);
    if (twin === undefined) {
      open.set(from * count + to, corner);
      continue;
    }
    open.delete(to * count + from);
    twins[corner] = Math.floor(twin / 3);
    twins[twin] = Math.floor(corner / 3);
  }
  pairings.set(positions, twins);
  return twins;
}
