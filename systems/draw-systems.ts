import { draw } from './draw.ts';
import { resolveColors } from './resolve-colors.ts';
import type { System } from './system.ts';

/** What a frame ends with. */
export const DRAW_SYSTEMS: readonly System[] = [resolveColors, draw];
