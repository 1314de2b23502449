import { BLOCK_SIZE, PRIMITIVE_KINDS, type Primitives } from './draw-mesh.ts';
import type { DrawItem } from './frame.ts';

/** Consecutive primitives that one call draws. */
export interface Run {
  first: number;
  count: number;
}

/** The primitives in visible blocks, with adjacent blocks merged. */
export function visibleRuns({ cellIds, firstBlock }: Primitives, visibleBlocks: Uint8Array): Run[] {
  const runs: Run[] = [];
  for (let first = 0, block = firstBlock; first < cellIds.length; first += BLOCK_SIZE, block++) {
    if (!visibleBlocks[block]) continue;
    const count = Math.min(BLOCK_SIZE, cellIds.length - first);
    if (first > 0 && visibleBlocks[block - 1]) runs[runs.length - 1].count += count;
    else runs.push({ first, count });
  }
  return runs;
}

/** The calls that the renderer makes for these items, and the triangles of their surfaces. */
export function countDraws(items: readonly DrawItem[]): { drawCalls: number; triangles: number } {
  let drawCalls = 0;
  let triangles = 0;
  for (const { mesh, visibleBlocks } of items) {
    for (const kind of PRIMITIVE_KINDS) {
      for (const run of visibleRuns(mesh[kind], visibleBlocks)) {
        drawCalls++;
        if (kind === 'triangles') triangles += run.count;
      }
    }
  }
  return { drawCalls, triangles };
}
