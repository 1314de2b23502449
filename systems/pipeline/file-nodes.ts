import { query } from 'bitecs';
import type { World } from '../../components/world.ts';

export function clockOf(world: World): { time: number; direction: number; prefetchBytes: number } {
  const { Clock } = world.components;
  const [clock] = query(world, [Clock]);
  const { time, direction, prefetchBytes } = Clock;
  return { time: time[clock], direction: direction[clock], prefetchBytes: prefetchBytes[clock] };
}

export function fileNodesOf(world: World): number[] {
  const { Algorithm } = world.components;
  return [...query(world, [Algorithm])].filter((node) => Algorithm.step[node]?.type === 'file');
}
