import type { World } from '../components/world.ts';

/** An entity and its parts at any depth, depth first and each assembly before its parts. */
export function entitiesWithin({ components: { Assembly } }: World, root: number): number[] {
  const found: number[] = [];
  for (const waiting = [root]; waiting.length > 0; ) {
    const entity = waiting.pop() as number;
    found.push(entity);
    const parts = Assembly.parts[entity];
    if (parts) for (const part of [...parts].reverse()) waiting.push(part);
  }
  return found;
}
