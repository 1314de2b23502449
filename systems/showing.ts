import type { World } from '../components/world.ts';
import type { Runtime } from './system.ts';

/** Points the `Mapper` of an actor, or of one of its levels, at a node. */
export function startShowing(world: World, entity: number, node: number): void {
  const { Algorithm, Mapper } = world.components;
  Algorithm.consumers[node]?.add(entity);
  Algorithm.mapperCount[node]++;
  Mapper.node[entity] = node;
  Mapper.dataset[entity] = Algorithm.output[node];
}

/** The last to leave a node frees its GPU buffers. Its meshes stay. */
export function stopShowing({ world, renderer }: Runtime, entity: number): void {
  const { Algorithm, Geometry, Mapper } = world.components;
  const node = Mapper.node[entity];
  Algorithm.consumers[node]?.delete(entity);
  if (--Algorithm.mapperCount[node] > 0) return;
  for (const { mesh } of Geometry.parts[Algorithm.output[node]] ?? []) renderer?.release(mesh);
}
