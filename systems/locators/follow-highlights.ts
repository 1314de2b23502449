import { query } from 'bitecs';
import { markChanged, writeNumbers } from '../../components/world.ts';
import type { System } from '../system.ts';

/** Keeps each highlight where its actor is, and shown where and while that is. */
export const followHighlights: System = {
  name: 'highlights',
  reads: ['Highlight', 'WorldMatrix', 'Visibility', 'Shown'],
  writes: ['UserMatrix', 'Transform', 'Visibility', 'Shown'],
  run({ world }): void {
    const { Highlight, Shown, Transform, UserMatrix, Visibility, WorldMatrix } = world.components;
    for (const entity of query(world, [Highlight])) {
      const actor = Highlight.actor[entity];
      const isAlive = world.births[actor] === Highlight.birth[entity];
      const visible = isAlive ? Visibility.visible[actor] : 0;
      writeNumbers(world, Visibility, Visibility.visible, entity, [visible]);
      if (!visible) continue;
      writeNumbers(world, Shown, Shown.views, entity, [Shown.views[actor]]);
      const before = world.tick;
      const matrix = WorldMatrix.matrix.subarray(16 * actor, 16 * actor + 16);
      writeNumbers(world, UserMatrix, UserMatrix.matrix, entity, matrix);
      if (world.tick > before) markChanged(world, Transform, entity);
    }
  },
};
