/** Destroys and forgets the resources whose keys are not wanted. */
export function freeUnwanted<Key>(
  resources: Map<Key, { destroy(): void }>,
  wanted: { has(key: Key): boolean },
): void {
  for (const [key, resource] of resources) {
    if (wanted.has(key)) continue;
    resource.destroy();
    resources.delete(key);
  }
}
