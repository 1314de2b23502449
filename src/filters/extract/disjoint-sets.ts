/** Union-find with path halving. `parents` starts as 0, 1, 2…, and a set's root is its least id. */

export function findRoot(parents: Int32Array, id: number): number {
  let at = id;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}

export function unite(parents: Int32Array, a: number, b: number): void {
  const rootA = findRoot(parents, a);
  const rootB = findRoot(parents, b);
  if (rootA < rootB) parents[rootB] = rootA;
  else parents[rootA] = rootB;
}
